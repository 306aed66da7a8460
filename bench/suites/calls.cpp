// Whole calls of 64 bytes to 1 MiB, each with a new pattern and a new slice, and set-up timed.

#include <fmt/format.h>

#include <cmath>
#include <cstring>

#include <leapfind/set.hpp>

#include "call_source.hpp"
#include "core/bytes.hpp"
#include "peers.hpp"
#include "stringzilla.hpp"
#include "suite.hpp"

namespace leapfind::bench {
namespace {

using Batches = std::vector<std::vector<RawCall>>;

// `finds(text, pattern)` says whether there is a match.
template <class Finds>
auto each_call(const Batches& batches, Finds finds) {
  return [&batches, finds](size_t trial) {
    size_t found = 0;
    for (const RawCall& call : batches[trial])
      found += finds({call.text, call.text_size}, {call.pattern, call.pattern_size}) ? 1U : 0U;
    return found;
  };
}

Contest contest_for(std::string_view text, size_t size, uint64_t seed) {
  // So many calls that the branch predictor cannot learn them from one round to the next.
  constexpr size_t trials = 24;
  const size_t count = std::clamp<size_t>(detail::mib / size, 4, 1024);
  struct Kept {
    std::vector<std::vector<Call>> calls;
    Batches batches;
  };
  const auto kept = std::make_shared<Kept>();
  CallSource source(text, seed);
  for (size_t trial = 0; trial < trials; ++trial) {
    std::vector<RawCall>& batch = kept->batches.emplace_back();
    for (const auto& [slice, pattern] : kept->calls.emplace_back(source.next(size, count)))
      batch.push_back({slice.data(), slice.size(), pattern.data(), pattern.size()});
  }

  const Batches& batches = kept->batches;
  using View = std::string_view;
  const auto by_memmem = each_call(batches, [](View slice, View pattern) {
    return memmem(slice.data(), slice.size(), pattern.data(), pattern.size()) != nullptr;
  });
  std::vector<size_t> expected(trials);
  for (size_t trial = 0; trial < trials; ++trial) expected[trial] = by_memmem(trial);
  Contest contest{std::min(size, text.size()) * count, trials, {}, 21, {}, kept};
  const auto add = [&](const std::string& name, const std::function<size_t(size_t)>& run) {
    if (run) contest.contenders.push_back({name, run, expected});
  };
  add("leapfind",
      each_call(batches, [](View slice, View pattern) { return find(slice, pattern) != npos; }));
  add("Searcher", each_call(batches, [](View slice, View pattern) {
        return Searcher(pattern).find(slice) != npos;
      }));
  add("memmem", by_memmem);
  add("memchr", memchr_whole_calls(batches, /*new_finder=*/false));
  add("Finder", memchr_whole_calls(batches, /*new_finder=*/true));
#if LEAPFIND_HAVE_STRINGZILLA
  add("stringzilla", each_call(batches, [](View slice, View pattern) {
        return stringzilla_find(slice.data(), slice.size(), pattern.data(), pattern.size()) !=
               nullptr;
      }));
#endif
  return contest;
}

// A new motif, with a wildcard for the pattern's second byte, and a new set of four patterns.
Contest others_contest(std::string_view text, size_t size, uint64_t seed) {
  constexpr size_t trials = 64;
  struct Sought {
    std::string_view slice;
    Motif motif;
    std::vector<std::string> set;
  };
  const auto all = std::make_shared<std::vector<Sought>>();
  std::vector<size_t> by_motif;
  std::vector<size_t> by_set;
  CallSource source(text, seed);
  for (size_t trial = 0; trial < trials; ++trial) {
    const std::vector<Call> calls = source.next(size, 4);
    std::string hex;
    for (const char byte : calls[0].pattern)
      hex += fmt::format("{:02x}", static_cast<detail::Byte>(byte));
    hex[2] = hex[3] = '?';
    Sought& sought = all->emplace_back(Sought{calls[0].text, Motif::hex(hex), {}});
    for (const Call& call : calls) sought.set.push_back(call.pattern);
    by_motif.push_back(MotifSearcher(sought.motif, {.kernel = "shiftadd"}).count(sought.slice));
    by_set.push_back(SetSearcher(sought.set, {.kernel = "aho"}).count(sought.slice));
  }
  return {
      all->front().slice.size(),
      trials,
      {{"motif", [all](size_t i) { return MotifSearcher((*all)[i].motif).count((*all)[i].slice); },
        by_motif},
       {"set", [all](size_t i) { return SetSearcher((*all)[i].set).count((*all)[i].slice); },
        by_set}}};
}

}  // namespace

Report calls_suite(const Settings& settings) {
  const auto sheet = std::make_shared<Sheet>("calls");
  for (const Sample& text : settings.texts) {
    for (const size_t size : usual_call_sizes)
      sheet->add(text.name, std::to_string(size),
                 [=, &text, &settings] { return contest_for(text.text, size, settings.seed); });
  }
  const auto others = std::make_shared<Sheet>("other_calls");
  for (const size_t size : usual_call_sizes) {
    const Sample& prose = settings.text("english");
    others->add(prose.name, std::to_string(size), [size, &prose, &settings] {
      return others_contest(prose.text, size, settings.seed);
    });
  }
  return [sheet, others, &settings] {
    const auto over_peers = [](const std::string& contender) -> Figure {
      return [=](const Cell& cell) {
        return cell[contender] / std::fmax(best_peer(cell), cell["Finder"]);
      };
    };
    const std::vector<std::pair<std::string, Figure>> figures = {
        {"one-shot over the best peer", over_peers("leapfind")},
        {"a new Searcher over a new Finder", ratio_of("Searcher", "Finder")}};
    settings.show("Whole calls: one-shot, GB/s", sheet->matrix("text", speed_of("leapfind")));
    settings.show("Whole calls: a new Searcher, GB/s", sheet->matrix("text", speed_of("Searcher")));
    for (const auto& [title, figure] : figures)
      settings.show("Whole calls: " + title, sheet->matrix("text", figure));
    settings.show("Whole calls", sheet->summary(figures));
    settings.show(
        "Whole calls with a new motif, or a new set of four patterns: GB/s",
        others->list("text", "bytes", {{"motif", speed_of("motif")}, {"set", speed_of("set")}}));
  };
}

}  // namespace leapfind::bench
