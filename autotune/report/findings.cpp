// What a comparison comes to, in a few sentences.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <sstream>
#include <utility>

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

std::string lead_sentence(const Comparison& comparison, Tier tier, const Lead& lead) {
  const char* const place = place_of(tier);
  const std::vector<std::string> labels = labels_of(comparison);
  if (!lead.clear())
    return fmt::format("With the text {}, {} and {} are level.", place, labels[lead.first],
                       labels[lead.second]);
  std::string sentence = fmt::format("With the text {}, {} leads, at {:.2f} times the speed of {}",
                                     place, labels[lead.first], lead.ratio, labels[lead.second]);
  std::map<size_t, std::set<size_t>> exceptions;  // the lengths at which another profile leads
  std::set<size_t> lengths;
  for (const SharedWorkload& shared : comparison.shared) lengths.insert(shared.workload.length);
  for (const size_t length : lengths) {
    const auto speeds = mean_speeds(
        comparison, [&](const Workload& it) { return it.tier == tier && it.length == length; });
    if (speeds.empty()) continue;
    if (const Lead here(speeds); here.clear() && here.first != lead.first)
      exceptions[here.first].insert(length);
  }
  for (const auto& [profile, its_lengths] : exceptions)
    sentence += fmt::format("; {} leads at m = {}", labels[profile], fmt::join(its_lengths, ", "));
  return sentence + ".";
}

// The commonest ways in which the winning kernels differ.
std::vector<std::string> kernel_sentences(const Comparison& comparison) {
  std::map<std::string, std::vector<const Workload*>> by_winners;
  const std::vector<std::string> labels = labels_of(comparison);
  size_t differing = 0;
  for (const auto& [workload, standings] : comparison.shared) {
    std::map<std::string_view, std::vector<std::string_view>> by_kernel;
    for (size_t i = 0; i < standings.size(); ++i)
      by_kernel[kernel_in(standings[i].plan)].push_back(labels[i]);
    if (by_kernel.size() == 1) continue;
    ++differing;
    // The commonest winner comes last, so that its profiles need not all be named.
    const auto usual =
        std::ranges::max_element(by_kernel, {}, [](const auto& it) { return it.second.size(); });
    std::string winners;
    for (const auto& [kernel, where] : by_kernel) {
      if (kernel != usual->first) winners += fmt::format("{} on {}, ", kernel, in_words(where));
    }
    winners += fmt::format("and {} on {}", usual->first,
                           usual->second.size() > 1 ? "the others" : usual->second[0]);
    by_winners[winners].push_back(&workload);
  }
  if (differing == 0) return {"The same kernel wins each workload in every profile."};
  std::vector<std::string> sentences = {fmt::format(
      "The winning kernels differ in {} of {} workloads.", differing, comparison.shared.size())};
  for (const char* short_search : {"Most often", "Next"}) {
    const auto most =
        std::ranges::max_element(by_winners, {}, [](const auto& it) { return it.second.size(); });
    if (most == by_winners.end()) break;
    std::set<size_t> lengths;
    std::set<std::string_view> texts;
    for (const Workload* workload : most->second) {
      lengths.insert(workload->length);
      texts.insert(workload->text);
    }
    sentences.back() +=
        fmt::format(" {} ({}) it is {}: at m = {}, on {}.", short_search, most->second.size(),
                    most->first, fmt::join(lengths, ", "),
                    texts.size() > 3 ? fmt::format("{} texts", texts.size()) : in_words(texts));
    by_winners.erase(most);
  }
  return sentences;
}

// Says which releases and kernels differ, and drops the workloads that such a kernel won.
std::vector<std::string> set_releases_aside(Comparison& comparison) {
  const std::vector<std::string> labels = labels_of(comparison);
  const std::vector<std::set<std::string_view>> missing = missing_kernels(comparison);
  std::map<std::string, std::vector<std::string_view>> by_release;
  std::map<std::set<std::string_view>, std::vector<std::string_view>> by_missing;
  for (size_t i = 0; i < labels.size(); ++i) {
    by_release[release_of(comparison.profiles[i].record)].push_back(labels[i]);
    if (!missing[i].empty()) by_missing[missing[i]].push_back(labels[i]);
  }
  std::vector<std::string> sentences;
  if (by_release.size() > 1) {
    std::string& sentence =
        sentences.emplace_back("The releases differ, so not every difference is the CPU's.");
    for (const auto& [release, where] : by_release)
      sentence += fmt::format(" leapfind {} measured {}.", release, in_words(where));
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
    const auto alike =
        std::ranges::count_if(comparison.profiles, [&own = record](const NamedProfile& other) {
          return other.record.target == own.target &&
                 cpu_in_words(other.record.cpu) == cpu_in_words(own.cpu);
        });
    labels.push_back(fmt::format("{} ({}{}{})", cpu_in_words(record.cpu), record.target,
                                 alike > 1 ? ", " : "", alike > 1 ? name : ""));
  }
  return labels;
}

std::vector<std::string> findings(const Comparison& comparison) {
  if (comparison.profiles.size() < 2) return {};
  Comparison fair = comparison;
  std::vector<std::string> sentences = set_releases_aside(fair);
  if (fair.shared.empty()) return sentences;
  for (const Tier tier : {Tier::core, Tier::cache, Tier::memory}) {
    const auto speeds = mean_speeds(fair, [&](const Workload& it) { return it.tier == tier; });
    if (!speeds.empty()) sentences.push_back(lead_sentence(fair, tier, Lead(speeds)));
  }
  std::ranges::copy(kernel_sentences(fair), std::back_inserter(sentences));
  return sentences;
}

}  // namespace leapfind::autotune
