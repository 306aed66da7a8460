#include "plan/rules.hpp"

#include <cmath>

namespace leapfind::detail {
namespace {

struct Evidence {
  autotune::TextStatistics statistics;
  size_t bytes_seen;
};

// With no sample, the problem's own bytes stand for the text.
Evidence evidence_of(const Context& context) {
  if (context.text.sampled) return {context.text.bytes.statistics(), ByteModel::small_sample};
  const Text bytes = context.problem.typical_bytes();
  Evidence evidence{ByteModel::measure(bytes, ByteModel::small_sample).statistics(),
                    std::min(bytes.size, ByteModel::small_sample)};
  if (bytes.size < TextModel::shortest_sample) evidence.statistics.alphabet = context.text.alphabet;
  return evidence;
}

// Infinite for a kind of text that is quite unlike the evidence.
double distance_between(const autotune::TextStatistics& known, const Evidence& evidence) {
  const autotune::TextStatistics& seen = evidence.statistics;
  if (alphabet_class(known.alphabet) != alphabet_class(seen.alphabet)) return HUGE_VAL;
  // Few bytes say little about the shares, and still less about the alphabet.
  const double doubt = 1 / std::sqrt(static_cast<double>(evidence.bytes_seen));
  const double most_moved = 0.3 + doubt;
  const double widest_ratio = 2.5 + 16 * doubt;
  const auto [smaller, larger] = std::minmax(known.alphabet, seen.alphabet);
  double moved = 0;  // the share of the bytes that lie in other ranges
  for (size_t row = 0; row < known.shares.size(); ++row) {
    moved += std::abs(known.shares[row] - seen.shares[row]) / 2;
  }
  // Small alphabets behave alike whatever their symbols.
  const bool unlike =
      larger / smaller > widest_ratio || (moved > most_moved && larger >= few_symbols);
  return unlike ? HUGE_VAL : moved / most_moved + (larger / smaller - 1) / widest_ratio;
}

}  // namespace

const TunedRule* nearest_rule(const Tuning& tuning, const Context& context,
                              const autotune::TextStatistics* statistics) noexcept {
  if (tuning.rules.empty() || context.problem.typical_bytes().size == 0) return nullptr;
  const Evidence evidence =
      statistics != nullptr ? Evidence{*statistics, ByteModel::small_sample} : evidence_of(context);
  const TunedRule* nearest = nullptr;
  std::tuple<double, size_t, double, int> shortest;
  size_t text = npos;
  double unlikeness = 0;
  for (const TunedRule& rule : tuning.rules) {
    if (rule.plan.kernel->kind != &context.problem.kind()) continue;
    if (std::exchange(text, rule.text) != rule.text)
      unlikeness = distance_between(tuning.texts[text].statistics, evidence);
    if (unlikeness == HUGE_VAL) continue;
    const auto [shorter, longer] = std::minmax({rule.length, context.problem.workload_size()});
    // Of equally like texts, the one tuned last.
    const std::tuple distance(
        unlikeness, tuning.texts.size() - text,
        static_cast<double>(longer) / static_cast<double>(shorter),
        std::abs(static_cast<int>(rule.tier) - static_cast<int>(context.tier)));
    if (nearest != nullptr && distance >= shortest) continue;
    nearest = &rule;
    shortest = distance;
  }
  return nearest;
}

Plan adapted(Plan tuned, size_t tuned_length, size_t length) noexcept {
  for (size_t i = 0; i < tuned.kernel->parameters.size(); ++i) {
    const Parameter& parameter = tuned.kernel->parameters[i];
    if (!tuned.values[i] || parameter.rescale == nullptr || length == tuned_length) continue;
    tuned.set(i, std::clamp(parameter.rescale(tuned[i], tuned_length, length), parameter.min,
                            parameter.max));
  }
  if (tuned.target != nullptr && !is_usable(*tuned.target)) tuned.target = nullptr;
  return tuned;
}

}  // namespace leapfind::detail
