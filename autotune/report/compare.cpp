#include <leapfind/compare.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>

#include "core/costs.hpp"
#include "core/messages.hpp"
#include "report/results.hpp"
#include "report/units.hpp"
#include "tuner/profile_store.hpp"

namespace leapfind::autotune {
namespace {

using std::size_t;
using Key = std::tuple<std::string_view, std::string_view, size_t, Tier, size_t>;

Key key_of(std::string_view text, const Workload& it) {
  return {text, it.search, it.call_size, it.tier, it.length};
}

// The same bytes may go by different names. A text with no digest has only its name to go by.
std::string_view identity_of(const TextKind& text) {
  return text.digest.empty() ? text.name : text.digest;
}

Key key_of(const Result& result) {
  return key_of(identity_of(*result.text), result.measurement->workload);
}

// Why `other` has no equal of `result`, or nothing.
std::string_view obstacle(const Result& result, const ProfileRecord& other,
                          const std::map<Key, Result>& others) {
  if (const auto same = others.find(key_of(result)); same != others.end()) {
    return same->second.measurement->patterns == result.measurement->patterns
               ? ""
               : "used other patterns";
  }
  if (std::ranges::count(other.texts, identity_of(*result.text), identity_of) > 0)
    return "lacks these searches or sizes";
  return std::ranges::count(other.texts, result.text->name, &TextKind::name) > 0
             ? "has other bytes under this name"
             : "lacks this text";
}

Standing standing_of(const Result& result, const Measurement& first, double between_runs) {
  const Measurement& ours = *result.measurement;
  const double ratio = ours.speed / first.speed;
  const double noise = between_runs + 2 * std::hypot(ours.noise, first.noise);
  return {std::string(result.plan), ours.speed, ratio, std::abs(std::log(ratio)) <= noise,
          std::exp(noise)};
}

// What no repeat within a run can show, as a logarithm.
double noise_between(const ProfileRecord& one, const ProfileRecord& other) {
  // Each process finds its tables at other addresses.
  constexpr double least = 0.03;
  const bool has_one_reference = one.cpu == other.cpu && one.target == other.target &&
                                 one.reference_speed > 0 && other.reference_speed > 0;
  return least +
         (has_one_reference ? std::abs(std::log(one.reference_speed / other.reference_speed)) : 0);
}

}  // namespace

std::vector<Result> results_of(const ProfileRecord& record) {
  const auto key = [](const Workload& it) { return key_of(it.text, it); };
  std::map<Key, Result> measured;
  for (const Measurement& it : record.measurements) {
    const auto text = std::ranges::find(record.texts, it.workload.text, &TextKind::name);
    if (it.speed > 0 && text != record.texts.end())
      measured[key(it.workload)] = {&*text, it.plan, &it};
  }
  for (const Rule& rule : record.rules) {
    if (const auto same = measured.find(key(rule.workload)); same != measured.end())
      same->second.plan = rule.plan;
  }
  std::vector<Result> results;
  for (const auto& [workload, result] : measured) {
    if (!result.plan.empty()) results.push_back(result);
  }
  std::ranges::sort(results, {}, [](const Result& it) {
    return std::tuple(!is_in_grid(it.measurement->workload), it.text, key_of(it));
  });
  return results;
}

std::string search_of(const Workload& workload) {
  return workload.search.empty() ? fmt::format("m = {}", workload.length) : workload.search;
}

std::string size_of(const Workload& workload) {
  if (workload.call_size == 0) return std::string(detail::to_string(workload.tier));
  return workload.call_size < 4096 ? fmt::format("{} B", workload.call_size)
                                   : size_text(static_cast<double>(workload.call_size));
}

std::string name_of(const Workload& workload) {
  return fmt::format("{} in {}, {}", search_of(workload), workload.text, size_of(workload));
}

std::string release_of(const ProfileRecord& record) {
  return record.release.empty() ? std::string(unrecorded_release) : record.release;
}

std::vector<std::set<std::string_view>> missing_kernels(const Comparison& comparison) {
  const auto identity_in = [](const ProfileRecord& record, const Workload& workload) {
    const auto text = std::ranges::find(record.texts, workload.text, &TextKind::name);
    return text == record.texts.end() ? std::string_view() : identity_of(*text);
  };
  std::set<std::pair<std::string_view, std::string_view>> shared_searches;
  for (const SharedWorkload& shared : comparison.shared)
    shared_searches.emplace(identity_in(comparison.profiles[0].record, shared.workload),
                            shared.workload.search);
  std::set<std::string_view> timed;
  std::vector<std::set<std::string_view>> missing;
  std::vector<std::set<std::string_view>> had;
  for (const auto& [name, record] : comparison.profiles) {
    // An older profile does not list its kernels, but has timed each.
    std::set<std::string_view>& own =
        had.emplace_back(record.kernels.begin(), record.kernels.end());
    for (const Measurement& measurement : record.measurements) {
      for (const Timing& timing : measurement.kernels) {
        if (shared_searches.contains(
                {identity_in(record, measurement.workload), measurement.workload.search}))
          timed.insert(kernel_in(timing.plan));
        own.insert(kernel_in(timing.plan));
      }
    }
  }
  for (const std::set<std::string_view>& own : had) {
    missing.emplace_back();
    std::ranges::set_difference(timed, own, std::inserter(missing.back(), missing.back().end()));
  }
  return missing;
}

std::vector<std::map<size_t, double>> call_speeds(const Comparison& comparison) {
  std::vector<std::map<size_t, double>> speeds(comparison.profiles.size());
  std::map<size_t, double> texts;
  for (const auto& [workload, standings] : comparison.shared) {
    if (workload.call_size == 0 || !workload.search.empty()) continue;
    ++texts[workload.call_size];
    for (size_t i = 0; i < speeds.size(); ++i)
      speeds[i][workload.call_size] += std::log(standings[i].speed);
  }
  for (std::map<size_t, double>& by_size : speeds) {
    for (auto& [size, speed] : by_size) speed = std::exp(speed / texts[size]);
  }
  return speeds;
}

Comparison compare(std::vector<NamedProfile> profiles) {
  if (profiles.empty() || profiles.size() > 26) {
    throw std::invalid_argument(
        fmt::format("give 1 to 26 profiles to compare (got {})", profiles.size()));
  }
  Comparison comparison{std::move(profiles), {}, {}};
  const size_t count = comparison.profiles.size();
  std::vector<std::map<Key, Result>> by_key(count);
  for (size_t i = 0; i < count; ++i) {
    for (const Result& result : results_of(comparison.profiles[i].record))
      by_key[i].emplace(key_of(result), result);
  }
  for (size_t i = 0; i < count; ++i) {
    for (const Result& result : results_of(comparison.profiles[i].record)) {
      std::string reason;
      for (size_t other = 0; other < count && reason.empty(); ++other) {
        const std::string_view why =
            obstacle(result, comparison.profiles[other].record, by_key[other]);
        if (!why.empty()) reason = fmt::format("{} {}", letter_of(other), why);
      }
      if (!reason.empty()) comparison.unshared.push_back({i, result.measurement->workload, reason});
      if (!reason.empty() || i > 0) continue;
      SharedWorkload& shared =
          comparison.shared.emplace_back(SharedWorkload{result.measurement->workload, {}});
      for (size_t other = 0; other < count; ++other) {
        shared.standings.push_back(standing_of(
            by_key[other].at(key_of(result)), *result.measurement,
            noise_between(comparison.profiles[0].record, comparison.profiles[other].record)));
      }
    }
  }
  return comparison;
}

Comparison compare_with_stored(NamedProfile profile) {
  std::vector<NamedProfile> profiles = {std::move(profile)};
  for (NamedProfile& stored : stored_profiles()) {
    if (!compare({profiles[0], stored}).shared.empty()) profiles.push_back(std::move(stored));
  }
  return compare(std::move(profiles));
}

std::vector<std::string> slower_than(const Comparison& comparison, double ratio) {
  std::vector<std::string> lines;
  for (const auto& [workload, standings] : comparison.shared) {
    for (size_t i = 1; i < standings.size(); ++i) {
      if (standings[i].ratio * standings[i].noise >= ratio) continue;
      lines.push_back(printable(fmt::format("{}: {} runs at {:.2f} of A", name_of(workload),
                                            letter_of(i), standings[i].ratio)));
    }
  }
  return lines;
}

}  // namespace leapfind::autotune
