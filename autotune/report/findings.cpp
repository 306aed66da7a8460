// What a comparison comes to, in a few sentences.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <sstream>
#include <utility>

#include "core/costs.hpp"
#include "core/messages.hpp"
#include "platform/zen_generation.hpp"
#include "report/results.hpp"

namespace leapfind::autotune {
namespace {

using std::size_t;

// "a, b and c".
template <class Items>
std::string in_words(const Items& items, std::string_view last = "and") {
  if (items.size() < 2) return fmt::format("{}", fmt::join(items, ""));
  return fmt::format("{} {} {}", fmt::join(items.begin(), std::prev(items.end()), ", "), last,
                     *items.rbegin());
}

// Each profile's geometric mean speed over the workloads that `counts`. Empty if there are none.
template <class Counts>
std::vector<double> mean_speeds(const Comparison& comparison, const Counts& counts) {
  std::vector<double> means(comparison.profiles.size());
  double workloads = 0;
  for (const auto& [workload, standings] : comparison.shared) {
    if (!counts(workload)) continue;
    ++workloads;
    for (size_t i = 0; i < means.size(); ++i) means[i] += std::log(standings[i].speed);
  }
  for (double& mean : means) mean = std::exp(mean / workloads);
  return workloads > 0 ? means : std::vector<double>();
}

struct Lead {
  explicit Lead(std::vector<double> speeds) {
    first = static_cast<size_t>(std::ranges::max_element(speeds) - speeds.begin());
    const double best = std::exchange(speeds[first], -1);
    second = static_cast<size_t>(std::ranges::max_element(speeds) - speeds.begin());
    ratio = best / speeds[second];
  }
  // Two tunings of one machine differ by less.
  bool clear() const { return ratio >= 1.05; }

  size_t first;
  size_t second;
  double ratio;
};

// Who leads in all, and then wherever that is another.
std::vector<std::string> lead_sentences(const Comparison& comparison) {
  const std::vector<std::string> labels = labels_of(comparison);
  const auto in_a_sentence = [&](std::string_view where, const Lead& lead) {
    if (!lead.clear()) {
      const auto [one, other] = std::minmax(lead.first, lead.second);
      return fmt::format("{}, {} and {} are level.", where, labels[one], labels[other]);
    }
    return fmt::format("{}, {} leads, at {:.2f} times the speed of {}.", where, labels[lead.first],
                       lead.ratio, labels[lead.second]);
  };
  const Lead overall(mean_speeds(comparison, [](const Workload& /*any*/) { return true; }));
  std::vector<std::string> sentences = {
      in_a_sentence(fmt::format("Over {} workloads", comparison.shared.size()), overall)};
  const auto add_exception = [&](const std::string& where, const auto& counts) {
    const std::vector<double> speeds = mean_speeds(comparison, counts);
    if (speeds.empty()) return;
    if (const Lead lead(speeds); lead.clear() && (lead.first != overall.first || !overall.clear()))
      sentences.push_back(in_a_sentence(where, lead));
  };
  add_exception("On rows and packets", [](const Workload& it) { return it.call_size > 0; });
  for (const Tier tier : detail::all_tiers)
    add_exception(fmt::format("With the text {}", place_of(tier)),
                  [&](const Workload& it) { return it.call_size == 0 && it.tier == tier; });
  return sentences;
}

// For two profiles, as before and after a change.
std::string difference_sentence(const Comparison& comparison) {
  size_t differing = 0;
  const SharedWorkload* most = nullptr;
  const auto distance = [](const SharedWorkload& it) {
    return std::abs(std::log(it.standings[1].ratio));
  };
  for (const SharedWorkload& shared : comparison.shared) {
    if (shared.standings[1].within_noise) continue;
    ++differing;
    if (most == nullptr || distance(shared) > distance(*most)) most = &shared;
  }
  if (most == nullptr) return "No workload differs beyond the noise.";
  const std::vector<std::string> labels = labels_of(comparison);
  return fmt::format(
      "{} of them {} beyond the noise, most of all {}: there {} runs at {:.2f} of {}.", differing,
      differing == 1 ? "differs" : "differ", name_of(most->workload), labels[1],
      most->standings[1].ratio, labels[0]);
}

// The commonest way in which the winning kernels differ.
std::string kernel_sentence(const Comparison& comparison) {
  std::map<std::tuple<size_t, std::string_view, std::string_view>, size_t> counts;
  size_t differing = 0;
  for (const auto& [workload, standings] : comparison.shared) {
    const std::string_view first = kernel_in(standings[0].plan);
    const auto other = std::ranges::find_if(
        standings, [&](const Standing& it) { return kernel_in(it.plan) != first; });
    if (other == standings.end()) continue;
    ++differing;
    ++counts[{static_cast<size_t>(other - standings.begin()), first, kernel_in(other->plan)}];
  }
  if (differing == 0) return "The same kernel wins each workload in every profile.";
  const auto [profile, first, other] =
      std::ranges::max_element(counts, {}, [](const auto& it) { return it.second; })->first;
  const std::vector<std::string> labels = labels_of(comparison);
  return fmt::format(
      "The winning kernels differ in {} of {} workloads, most often as {} on {} and {} on {}.",
      differing, comparison.shared.size(), first, labels[0], other, labels[profile]);
}

// Says which releases and kernels differ, and drops the workloads that such a kernel won.
std::vector<std::string> set_releases_aside(Comparison& comparison) {
  const std::vector<std::string> labels = labels_of(comparison);
  const std::vector<std::set<std::string_view>> missing = missing_kernels(comparison);
  std::set<std::string> releases;
  std::map<std::set<std::string_view>, std::vector<std::string_view>> by_missing;
  for (size_t i = 0; i < labels.size(); ++i) {
    releases.insert(release_of(comparison.profiles[i].record));
    if (!missing[i].empty()) by_missing[missing[i]].push_back(labels[i]);
  }
  std::vector<std::string> sentences;
  if (releases.size() > 1) {
    sentences.push_back(
        fmt::format("The profiles are by releases {}, so not every difference is the CPU's.",
                    in_words(releases)));
  }
  for (const auto& [kernels, where] : by_missing) {
    sentences.push_back(
        fmt::format("On {}, {} did not compete.", in_words(where), in_words(kernels)));
  }
  const size_t dropped = std::erase_if(comparison.shared, [&](const SharedWorkload& shared) {
    return std::ranges::any_of(shared.standings, [&](const Standing& standing) {
      return std::ranges::any_of(
          missing, [&](const auto& kernels) { return kernels.contains(kernel_in(standing.plan)); });
    });
  });
  if (dropped > 0) {
    sentences.back() +=
        fmt::format(" Such a kernel won {} workload{} elsewhere, which the findings leave out.",
                    dropped, dropped == 1 ? "" : "s");
  }
  return sentences;
}

// Virtual machines give their CPUs any name, so a design that is known goes by its own.
std::string cpu_in_words(std::string cpu) {
  unsigned family = 0;
  unsigned model = 0;
  std::string word;
  std::istringstream numbers(cpu.substr(std::min(cpu.size(), cpu.rfind("(family "))));
  numbers >> word >> family >> word >> word >> model;
  if (const unsigned zen = detail::zen_generation(family, model); zen != 0)
    return fmt::format("AMD Zen {}", zen);
  for (const std::string_view wordy : {"(R)", "(TM)", " Processor", " CPU", "(", ")", ","}) {
    for (size_t at = cpu.find(wordy); at != std::string::npos; at = cpu.find(wordy, at))
      cpu.erase(at, wordy.size());
  }
  return cpu;
}

}  // namespace

std::vector<std::string> labels_of(const Comparison& comparison) {
  std::vector<std::string> labels;
  for (const auto& [name, record] : comparison.profiles) {
    const std::string cpu = cpu_in_words(record.cpu);
    size_t same_cpu = 0;
    size_t same_target = 0;
    for (const NamedProfile& other : comparison.profiles) {
      if (cpu_in_words(other.record.cpu) != cpu) continue;
      ++same_cpu;
      same_target += other.record.target == record.target ? 1U : 0U;
    }
    labels.push_back(
        same_cpu == 1 ? cpu
                      : fmt::format("{} ({})", cpu,
                                    same_target == 1 ? record.target : letter_of(labels.size())));
  }
  return labels;
}

std::string busy_sentence(const ProfileRecord& record, std::string_view label) {
  if (record.busy < 0.2) return {};
  return fmt::format("{} was busy for {:.0f}% of the run, so its figures are less sure.", label,
                     100 * record.busy);
}

std::vector<std::string> findings(const Comparison& comparison) {
  if (comparison.profiles.size() < 2) return {};
  Comparison fair = comparison;
  const std::vector<std::string> caveats = set_releases_aside(fair);
  std::vector<std::string> sentences;
  if (!fair.shared.empty()) {
    sentences = lead_sentences(fair);
    if (fair.profiles.size() == 2)
      sentences.insert(sentences.begin() + 1, difference_sentence(fair));
    sentences.push_back(kernel_sentence(fair));
  }
  sentences.insert(sentences.end(), caveats.begin(), caveats.end());
  const std::vector<std::string> labels = labels_of(comparison);
  for (size_t i = 0; i < labels.size(); ++i)
    sentences.push_back(busy_sentence(comparison.profiles[i].record, labels[i]));
  std::erase(sentences, "");
  return sentences;
}

}  // namespace leapfind::autotune
