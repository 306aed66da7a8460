#include <leapfind/compare.hpp>

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <stdexcept>

#include "report/results.hpp"
#include "tuner/profile_store.hpp"

namespace leapfind::autotune {
namespace {

using std::size_t;
using Key = std::tuple<std::string_view, size_t, Tier>;

// The same bytes may go by different names. A text with no digest has only its name to go by.
std::string_view identity_of(const TextKind& text) {
  return text.digest.empty() ? text.name : text.digest;
}

Key key_of(const Result& result) {
  return {identity_of(*result.text), result.measurement->workload.length,
          result.measurement->workload.tier};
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
    return "lacks these lengths or tiers";
  return std::ranges::count(other.texts, result.text->name, &TextKind::name) > 0
             ? "has other bytes under this name"
             : "lacks this text";
}

Standing standing_of(const Result& result, const Measurement& first) {
  // Two tunings of one machine differ by this much even where each seems steady.
  constexpr double least_noise = 0.03;
  const Measurement& ours = *result.measurement;
  const double ratio = ours.speed / first.speed;
  const double noise = std::max(least_noise, 2 * std::hypot(ours.noise, first.noise));
  return {std::string(result.plan), ours.speed, ratio, std::abs(std::log(ratio)) <= noise};
}

}  // namespace

std::vector<Result> results_of(const ProfileRecord& record) {
  const auto key = [](const Workload& it) { return Key(it.text, it.length, it.tier); };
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
    return std::tuple(it.text, it.measurement->workload.tier, it.measurement->workload.length);
  });
  return results;
}

std::string release_of(const ProfileRecord& record) {
  return record.release.empty() ? std::string(unrecorded_release) : record.release;
}

std::vector<std::set<std::string_view>> missing_kernels(const Comparison& comparison) {
  const auto identity_in = [](const ProfileRecord& record, const Workload& workload) {
    const auto text = std::ranges::find(record.texts, workload.text, &TextKind::name);
    return text == record.texts.end() ? std::string_view() : identity_of(*text);
  };
  std::set<std::string_view> shared_texts;
  for (const SharedWorkload& shared : comparison.shared)
    shared_texts.insert(identity_in(comparison.profiles[0].record, shared.workload));
  std::set<std::string_view> timed;
  std::vector<std::set<std::string_view>> missing;
  std::vector<std::set<std::string_view>> had;
  for (const auto& [name, record] : comparison.profiles) {
    // An older profile does not list its kernels, but has timed each.
    std::set<std::string_view>& own =
        had.emplace_back(record.kernels.begin(), record.kernels.end());
    for (const Measurement& measurement : record.measurements) {
      for (const Timing& timing : measurement.kernels) {
        if (shared_texts.contains(identity_in(record, measurement.workload)))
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
  // By size, text and patterns, and then by profile.
  std::map<std::tuple<size_t, std::string_view, std::string_view>, std::map<size_t, double>> cells;
  size_t with_calls = 0;
  for (size_t i = 0; i < comparison.profiles.size(); ++i) {
    const ProfileRecord& record = comparison.profiles[i].record;
    with_calls += record.calls.empty() ? 0U : 1U;
    for (const CallMeasurement& call : record.calls) {
      const auto text = std::ranges::find(record.texts, call.text, &TextKind::name);
      if (text != record.texts.end() && call.speed > 0)
        cells[{call.size, identity_of(*text), call.patterns}][i] = call.speed;
    }
  }
  std::vector<std::map<size_t, double>> speeds(comparison.profiles.size());
  std::map<size_t, double> texts;
  for (const auto& [key, by_profile] : cells) {
    if (by_profile.size() < with_calls) continue;
    ++texts[std::get<0>(key)];
    for (const auto& [profile, speed] : by_profile)
      speeds[profile][std::get<0>(key)] += std::log(speed);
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
      for (const auto& results : by_key)
        shared.standings.push_back(standing_of(results.at(key_of(result)), *result.measurement));
    }
  }
  return comparison;
}

}  // namespace leapfind::autotune
