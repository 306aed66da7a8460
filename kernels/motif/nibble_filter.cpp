#include "motif/nibble_filter.hpp"

#include <cmath>
#include <numeric>

namespace leapfind::detail {

NibbleModel::NibbleModel(const TextModel& text)
    : dependence_(text.alphabet < few_symbols ? 0 : text.dependence / 2) {
  // The rows and the columns of the table of frequencies are summed side by side.
  for (size_t i = 0; i < 16; ++i) {
    for (size_t j = 0; j < 16; ++j) {
      shares_[0][j] += text.bytes.frequency(static_cast<Byte>(16 * i + j));
      shares_[1][j] += text.bytes.frequency(static_cast<Byte>(16 * j + i));
    }
  }
  const float scale = 1 / std::reduce(shares_[0].begin(), shares_[0].end());
  for (auto& shares : shares_) {
    for (float& share : shares) share *= scale;
  }
}

NibbleModel::NibbleModel(const Problem& problem, const ShortSearchOptions& options)
    : NibbleModel(options.sample != nullptr ? *options.sample : problem.expected_text()) {
  const Text own = problem.typical_bytes();
  // The expected text of a longer problem has been measured from its bytes.
  if (options.sample != nullptr || own.size == 0 || own.size > TextModel::shortest_sample) return;
  for (auto& shares : shares_) {
    for (float& share : shares) share /= 2;
  }
  const float share = 0.5F / static_cast<float>(own.size);
  for (const Byte byte : std::span(own.data, own.size)) {
    shares_[0][byte % 16] += share;
    shares_[1][byte / 16] += share;
  }
}

float NibbleModel::beyond_ascii() const {
  return std::reduce(shares_[1].begin() + 8, shares_[1].end());
}

float NibbleModel::chance(size_t check, uint64_t values) const {
  if (values == 0xFFFF) return 1;
  float sum = 1e-3F;
  for (; values != 0; values &= values - 1) sum += shares_[check % 2][lowest_bit(values)];
  return std::min(1.0F, sum + (1 - sum) * dependence_);
}

void NibbleFilter::add_check(std::span<const Bucket> used, size_t check) {
  std::array<Byte, 16>& table = tables[checks];
  table.fill(most_failures > 0 ? 1 : 0xFF);
  for (size_t bucket = 0; bucket < used.size(); ++bucket) {
    for (uint64_t values = used[bucket].sets[check]; values != 0; values &= values - 1)
      table[lowest_bit(values)] ^= static_cast<Byte>(1U << bucket);
  }
  positions[checks++] = static_cast<Byte>(check / 2);
  reach = std::max(reach, check / 2);
}

NibbleFilter::NibbleFilter(std::span<const Bucket> used, const Choice& choice) {
  const VectorCosts& costs = choice.costs;
  const std::array check_costs = {
      static_cast<float>(costs.split_load + (choice.ascii ? 0 : costs.operation)),
      static_cast<float>(costs.split_load + costs.operation + costs.shuffle)};
  const size_t possible = 2 * choice.span;
  using ByCheck = std::array<float, 2 * NibbleSets::positions>;
  std::array<ByCheck, buckets> chances;
  // By bucket, what the starts that pass it cost for each cache line.
  std::array<float, buckets> verifying{};
  for (size_t bucket = 0; bucket < used.size(); ++bucket) {
    verifying[bucket] = static_cast<float>(cache_line * used[bucket].verifying);
    chances[bucket].fill(1);
    for (size_t check = 0; check < possible; ++check)
      chances[bucket][check] = choice.model.chance(check, used[bucket].sets[check]);
  }
  ByCheck own_costs;
  for (size_t check = 0; check < own_costs.size(); ++check)
    own_costs[check] = check_costs[check % 2];
  uint64_t chosen = 0;
  while (count_bits(chosen) < std::min(possible, choice.wanted.value_or(most_checks))) {
    ByCheck totals = own_costs;
    for (size_t bucket = 0; bucket < used.size(); ++bucket) {
      for (size_t check = 0; check < totals.size(); ++check)
        totals[check] += verifying[bucket] * chances[bucket][check];
    }
    const auto best = static_cast<size_t>(
        std::min_element(totals.data(), totals.data() + possible) - totals.data());
    if (!choice.wanted && chosen != 0 &&
        totals[best] >= std::reduce(verifying.begin(), verifying.end()))
      break;
    chosen |= uint64_t{1} << best;
    cost += std::exchange(own_costs[best], HUGE_VALF);
    for (size_t bucket = 0; bucket < used.size(); ++bucket)
      verifying[bucket] *= chances[bucket][best];
  }
  cost += costs.mask / 4 + std::reduce(verifying.begin(), verifying.end());
  constexpr uint64_t even = 0x55555555;
  low_checks = count_bits(chosen & even);
  for (uint64_t left : {chosen & even, chosen & ~even}) {
    for (; left != 0; left &= left - 1) add_check(used, lowest_bit(left));
  }
}

// A position may be counted only once, so only its low nibble is checked.
NibbleFilter::NibbleFilter(const Bucket& motif, size_t mismatches, const Choice& choice)
    : most_failures(mismatches) {
  std::array<std::pair<float, size_t>, NibbleSets::positions> ranked;
  for (size_t position = 0; position < choice.span; ++position)
    ranked[position] = {choice.model.chance(2 * position, motif.sets[2 * position]), position};
  std::sort(ranked.data(), ranked.data() + choice.span);
  // The chance of each number of failures so far, up to the most that passes.
  std::array<double, most_checks + 1> with_failures{1};
  const size_t passing = std::min(mismatches + 1, with_failures.size());
  const double check_cost = choice.costs.split_load + choice.costs.operation;
  double verifying = cache_line * motif.verifying;
  for (size_t i = 0; i < choice.span && verifying > check_cost; ++i) {
    const auto [chance, position] = ranked[i];
    for (size_t failures = passing; failures-- > 0;)
      with_failures[failures] = with_failures[failures] * chance +
                                (failures > 0 ? with_failures[failures - 1] * (1 - chance) : 0);
    verifying = cache_line * motif.verifying *
                std::reduce(with_failures.data(), with_failures.data() + passing);
    add_check({&motif, 1}, 2 * position);
  }
  low_checks = checks;
  cost = static_cast<double>(checks) * check_cost + choice.costs.mask / 4 + verifying;
}

}  // namespace leapfind::detail
