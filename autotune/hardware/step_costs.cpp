#include "hardware/step_costs.hpp"

#include <fmt/format.h>

#include <random>

#include <leapfind/leapfind.hpp>
#include <leapfind/motif.hpp>

#include "hardware/plain_read.hpp"
#include "hardware/vector_costs.hpp"

namespace leapfind::autotune {
namespace {

using detail::Byte;
using detail::kib;
using detail::mib;
using std::size_t;

// The least nanoseconds that `work` takes in about `seconds` of trying.
template <class Work>
double best_time(double seconds, const Clock& clock, const Work& work) {
  double best = HUGE_VAL;
  for (const double deadline = clock() + seconds; best == HUGE_VAL || clock() < deadline;)
    best = std::min(best, time_of(clock, work));
  return best * 1e9;
}

void add_scalar_costs(std::vector<Cost>& costs, double seconds, const Clock& clock) {
  constexpr size_t steps = 8 * kib;
  // Filled at run time, so that the compiler cannot know what the loads give.
  const std::vector<Byte> bytes(steps + 8, static_cast<Byte>(seconds >= 0));
  const Byte* const table = bytes.data();
  const double look_ups = best_time(seconds / 2, clock, [&] {
    Byte any = 0;
    LEAPFIND_UNROLL(4)
    for (size_t at = 0; at < steps; ++at) {
      any |= table[detail::load<uint64_t>(table + at) * detail::golden_multiplier >> 52];
      LEAPFIND_OPAQUE(any);  // or it might become vector code
    }
    keep(any);
  });
  const double chained = best_time(seconds / 2, clock, [&] {
    size_t at = 0;
    while (at < steps) at += table[table[at]];
    keep(at);
  });
  costs.push_back({"look_up", look_ups / steps});
  costs.push_back({"step", chained / steps});
}

// A filter's time on a text with a few false candidates, less its time with none. It probes a 'Z'.
template <class AnySearcher>
double cost_of_candidate(const AnySearcher& searcher, const Limits& limits, double seconds,
                         const Clock& clock) {
  constexpr size_t gap = 8 * kib;
  std::string text(std::min(limits.core_text / 2, 256 * kib), 'a');
  const auto search = [&] { keep(searcher.count(text, Overlap::yes)); };
  std::mt19937_64 random(1);
  std::vector<double> extra;
  std::vector<size_t> places(text.size() / gap);
  for (const double deadline = clock() + seconds; extra.size() < 3 || clock() < deadline;) {
    search();
    const double clean = time_of(clock, search);
    // New places each time, or the branch predictor would learn them.
    for (size_t& place : places) text[place = random() % text.size()] = 'Z';
    extra.push_back(time_of(clock, search) - clean);
    for (const size_t place : places) text[place] = 'a';
  }
  return std::max(5.0, median(extra) * 1e9 / static_cast<double>(places.size()));
}

// Tries a light filter in each way of reading.
void add_tier_costs(std::vector<Cost>& costs, Tier tier, std::string_view text,
                    const Limits& limits, double seconds, const Clock& clock) {
  struct Way {
    size_t streams;
    size_t prefetch;
    Searcher searcher;
    std::vector<double> times{};
  };
  std::vector<Way> ways;
  for (size_t streams = 1; streams <= (tier == Tier::memory ? 4 : 1); streams *= 2) {
    for (const size_t prefetch :
         {size_t{0}, limits.prefetch / 2, limits.prefetch, 2 * limits.prefetch}) {
      const std::string plan =
          fmt::format("probe:probes=2,streams={},prefetch={}", streams, prefetch);
      ways.push_back(
          {streams, prefetch, Searcher("x.....y....z", {.kernel = plan, .profile = Profile()})});
    }
  }
  // Successive slices of a text in main memory are cold.
  const size_t size = std::min(text.size(), 8 * mib);
  size_t position = 0;
  const auto time_per_line = [&](const auto& read) {
    position = position + 2 * size <= text.size() ? position + size : 0;
    return time_of(clock, [&] { keep(read(text.substr(position, size))); }) * 1e9 *
           detail::cache_line / static_cast<double>(size);
  };
  std::vector<double> reads;
  for (const double deadline = clock() + seconds; reads.empty() || clock() < deadline;) {
    reads.push_back(time_per_line(plain_read));
    for (Way& way : ways)
      way.times.push_back(time_per_line(
          [&](std::string_view slice) { return way.searcher.count(slice, Overlap::yes); }));
  }
  // A prefetch also pays after each mispredicted branch, of which this text has none. So one
  // that is shorter than usual has to show a clear gain, as do further streams.
  const Way& best = *std::ranges::min_element(ways, {}, [&](const Way& way) {
    return median(way.times) * (way.prefetch < limits.prefetch ? 1.04 : 1) *
           (way.streams > 1 ? 1.03 : 1);
  });
  const std::string name(detail::to_string(tier));
  costs.push_back({name + ".read", std::min(median(reads), median(best.times))});
  costs.push_back({name + ".streams", static_cast<double>(best.streams)});
  costs.push_back({name + ".prefetch", static_cast<double>(best.prefetch)});
}

std::vector<Cost> step_costs(const Limits& limits, double seconds, const Clock& clock) {
  std::vector<Cost> costs;
  for (const detail::Target* target : detail::usable_targets()) {
    const double share = 0.7 * seconds / static_cast<double>(detail::usable_targets().size());
    for (const auto& [name, value] :
         detail::named_costs(measure_vector_costs(*target, share, clock)))
      costs.push_back({fmt::format("{}.{}", target->name, name), value});
  }
  add_scalar_costs(costs, 0.1 * seconds, clock);
  const Searcher exact("zzzzaaaaZ", {.kernel = "probe:probes=1", .profile = Profile()});
  costs.push_back({"false_candidate", cost_of_candidate(exact, limits, 0.1 * seconds, clock)});
  if (detail::best_target().vector_bytes < 16) return costs;
  const MotifSearcher motif(Motif::classes("[et].Z"),
                            {.kernel = "lanes:probes=1,adapt=0", .profile = Profile()});
  costs.push_back({"second_look", cost_of_candidate(motif, limits, 0.1 * seconds, clock)});
  return costs;
}

}  // namespace

size_t text_size(Tier tier, const Limits& limits, size_t arena) {
  if (tier == Tier::core) return limits.core_text / 2;
  return tier == Tier::cache ? std::min({4 * limits.core_text, limits.cache_text, arena}) : arena;
}

std::vector<Cost> measure_costs(std::string_view arena, const Limits& limits, double seconds,
                                const Clock& clock) {
  // A neighbour on the host can slow a core for a while, so the steps are timed at several moments.
  std::vector<Cost> costs = step_costs(limits, 0.1 * seconds, clock);
  for (const Tier tier : detail::all_tiers) {
    add_tier_costs(costs, tier, arena.substr(0, text_size(tier, limits, arena.size())), limits,
                   (tier == Tier::memory ? 0.4 : 0.1) * seconds, clock);
    const std::vector<Cost> again = step_costs(limits, 0.1 * seconds, clock);
    for (size_t i = 0; i < again.size(); ++i)
      costs[i].value = std::min(costs[i].value, again[i].value);
  }
  return costs;
}

}  // namespace leapfind::autotune
