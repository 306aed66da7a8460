// What a comparison comes to, in a few sentences.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "core/messages.hpp"
#include "report/results.hpp"

namespace leapfind::autotune {
namespace {

using std::size_t;

constexpr std::array places = {"in a core's own caches", "in the shared cache", "in main memory"};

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
  const char* const place = places[static_cast<size_t>(tier)];
  if (!lead.clear())
    return fmt::format("With the text {}, {} and {} are level.", place, letter_of(lead.first),
                       letter_of(lead.second));
  std::string sentence =
      fmt::format("With the text {}, {} leads, at {:.2f} times the speed of {}", place,
                  label_of(comparison, lead.first), lead.ratio, letter_of(lead.second));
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
    sentence +=
        fmt::format("; {} leads at m = {}", letter_of(profile), fmt::join(its_lengths, ", "));
  return sentence + ".";
}

// The commonest ways in which the winning kernels differ.
std::vector<std::string> kernel_sentences(const Comparison& comparison) {
  std::map<std::string, std::vector<const Workload*>> by_winners;
  size_t differing = 0;
  for (const auto& [workload, standings] : comparison.shared) {
    std::map<std::string_view, std::string> letters;
    for (size_t i = 0; i < standings.size(); ++i) {
      std::string& list = letters[kernel_in(standings[i].plan)];
      list.append(list.empty() ? "" : "/").append(letter_of(i));
    }
    if (letters.size() == 1) continue;
    ++differing;
    by_winners[detail::listed(letters, [](const auto& it) {
      return fmt::format("{} on {}", it.first, it.second);
    })].push_back(&workload);
  }
  if (differing == 0) return {"The same kernel wins each workload in every profile."};
  std::vector<std::string> sentences = {
      fmt::format("The winning kernels differ in {} of the {} shared workloads.", differing,
                  comparison.shared.size())};
  for (const char* opening : {"Most often", "Next"}) {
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
        fmt::format(" {} ({}) it is {}: at m = {}, on {}.", opening, most->second.size(),
                    most->first, fmt::join(lengths, ", "),
                    texts.size() > 3 ? fmt::format("{} texts", texts.size())
                                     : fmt::format("{}", fmt::join(texts, " and ")));
    by_winners.erase(most);
  }
  return sentences;
}

}  // namespace

std::string label_of(const Comparison& comparison, size_t profile) {
  const ProfileRecord& record = comparison.profiles[profile].record;
  return fmt::format("{} ({}, {})", letter_of(profile), short_cpu_name(record.cpu), record.target);
}

std::string short_cpu_name(std::string cpu) {
  for (const auto& [wordy, brief] : {std::pair<std::string_view, std::string_view>("(R)", ""),
                                     {"(TM)", ""},
                                     {" Processor", ""},
                                     {" CPU", ""},
                                     {"(family ", "f"},
                                     {", model ", " m"}}) {
    for (size_t at = cpu.find(wordy); at != std::string::npos;
         at = cpu.find(wordy, at + brief.size()))
      cpu = fmt::format("{}{}{}", cpu.substr(0, at), brief, cpu.substr(at + wordy.size()));
  }
  if (cpu.ends_with(')') && cpu.find('(') == std::string::npos) cpu.pop_back();
  return cpu;
}

std::vector<std::string> findings(const Comparison& comparison) {
  if (comparison.profiles.size() < 2 || comparison.shared.empty()) return {};
  std::vector<std::string> sentences;
  for (const Tier tier : {Tier::core, Tier::cache, Tier::memory}) {
    const auto speeds =
        mean_speeds(comparison, [&](const Workload& it) { return it.tier == tier; });
    if (!speeds.empty()) sentences.push_back(lead_sentence(comparison, tier, Lead(speeds)));
  }
  std::ranges::copy(kernel_sentences(comparison), std::back_inserter(sentences));
  return sentences;
}

}  // namespace leapfind::autotune
