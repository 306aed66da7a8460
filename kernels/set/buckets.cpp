#include "set/buckets.hpp"

#include <cmath>
#include <numeric>

#include "set/set_matcher.hpp"

namespace leapfind::detail {
namespace {

constexpr size_t bucket_count = 8;
// Even checks are for the low nibble of a position, and odd ones for the high.
constexpr size_t possible_checks = 2 * 16;
// For each check, a bit for each value that passes.
using NibbleSets = std::array<std::uint16_t, possible_checks>;

NibbleSets nibbles_of(const Dictionary& dictionary, size_t entry) {
  NibbleSets sets;
  sets.fill(0xFFFF);
  for (size_t i = 0; i < std::min(dictionary.length_of(entry), sets.size() / 2); ++i) {
    const Byte byte = dictionary.bytes_of(entry)[i];
    const Byte other = dictionary.caseless() && is_letter(byte) ? byte ^ case_bit : byte;
    sets[2 * i] = static_cast<std::uint16_t>(1U << byte % 16);
    sets[2 * i + 1] = static_cast<std::uint16_t>(1U << byte / 16 | 1U << other / 16);
  }
  return sets;
}

class NibbleModel {
 public:
  explicit NibbleModel(const TextModel& text)
      : dependence_(text.alphabet < few_symbols ? 0 : text.dependence / 2) {
    float total = 0;
    for (size_t byte = 0; byte <= 0xFF; ++byte)
      total += text.bytes.frequency(static_cast<Byte>(byte));
    for (size_t byte = 0; byte <= 0xFF; ++byte) {
      const float share = text.bytes.frequency(static_cast<Byte>(byte)) / total;
      shares_[0][byte % 16] += share;
      shares_[1][byte / 16] += share;
    }
  }

  float beyond_ascii() const { return std::reduce(shares_[1].begin() + 8, shares_[1].end()); }
  float chance(size_t check, uint64_t values) const {
    if (values == 0xFFFF) return 1;
    float sum = 1e-3F;
    for (; values != 0; values &= values - 1) sum += shares_[check % 2][lowest_bit(values)];
    return std::min(1.0F, sum + (1 - sum) * dependence_);
  }

 private:
  std::array<std::array<float, 16>, 2> shares_{};
  float dependence_;
};

// Each entry goes into the bucket whose pass rate it raises least, judged by the low nibbles of the
// first positions.
std::array<NibbleSets, bucket_count> fill_buckets(BucketTables& tables, size_t limit,
                                                  const NibbleModel& model) {
  std::array<NibbleSets, bucket_count> buckets{};
  std::array<float, bucket_count> chances{};
  size_t count = 0;
  for (uint32_t entry = 0; entry < tables.dictionary.size(); ++entry) {
    if (tables.dictionary.length_of(entry) >= limit) continue;
    const NibbleSets own = nibbles_of(tables.dictionary, entry);
    size_t best = 0;
    std::array<float, bucket_count> joined;
    for (size_t bucket = 0; bucket < bucket_count; ++bucket) {
      joined[bucket] = 1;
      for (size_t check = 0; check < 16; check += 2)
        joined[bucket] *= model.chance(check, buckets[bucket][check] | own[check]);
      if (joined[bucket] - chances[bucket] < joined[best] - chances[best]) best = bucket;
    }
    chances[best] = joined[best];
    for (size_t check = 0; check < own.size(); ++check) buckets[best][check] |= own[check];
    tables.members[best] |= uint64_t{1} << count;
    tables.entries[count++] = entry;
  }
  return buckets;
}

void add_bucket_check(BucketTables& tables, const std::array<NibbleSets, bucket_count>& buckets,
                      size_t check) {
  for (size_t value = 0; value < 16; ++value) {
    for (size_t bucket = 0; bucket < bucket_count; ++bucket)
      tables.tables[tables.checks][value] |=
          static_cast<Byte>((~buckets[bucket][check] >> value & 1) << bucket);
  }
  tables.positions[tables.checks++] = static_cast<Byte>(check / 2);
  tables.reach = std::max(tables.reach, check / 2);
}

}  // namespace

BucketTables::BucketTables(const Context& context, const Target& target, size_t limit,
                           std::optional<size_t> wanted)
    : dictionary(context.problem.as<SetProblem>().dictionary()) {
  const NibbleModel model(context.text);
  const std::array<NibbleSets, bucket_count> buckets = fill_buckets(*this, limit, model);
  ascii = context.text.sampled && model.beyond_ascii() < 0.01F;
  const VectorCosts& costs = context.costs.of(target);
  const double low_cost = costs.split_load + (ascii ? 0 : costs.operation);
  const std::array check_costs = {low_cost, costs.split_load + costs.operation + costs.shuffle};
  std::array<std::array<float, bucket_count>, possible_checks> chances;
  // By bucket, what the starts that pass it cost for each cache line.
  std::array<double, bucket_count> verifying;
  for (size_t bucket = 0; bucket < bucket_count; ++bucket) {
    const auto size = static_cast<double>(count_bits(members[bucket]));
    verifying[bucket] = size == 0 ? 0 : cache_line * context.costs.false_candidate * (1 + size / 8);
    for (size_t check = 0; check < possible_checks; ++check)
      chances[check][bucket] = model.chance(check, buckets[bucket][check]);
  }
  uint64_t chosen = 0;
  while (count_bits(chosen) < wanted.value_or(most_checks)) {
    size_t best = 0;
    double lowest = HUGE_VAL;
    for (size_t check = 0; check < possible_checks; ++check) {
      const double total = std::inner_product(verifying.begin(), verifying.end(),
                                              chances[check].begin(), check_costs[check % 2]);
      if ((chosen >> check & 1) != 0 || total >= lowest) continue;
      best = check;
      lowest = total;
    }
    if (!wanted && chosen != 0 && lowest >= std::reduce(verifying.begin(), verifying.end())) break;
    chosen |= uint64_t{1} << best;
    cost += check_costs[best % 2];
    for (size_t bucket = 0; bucket < bucket_count; ++bucket)
      verifying[bucket] *= chances[best][bucket];
  }
  cost += costs.mask / 4 + std::reduce(verifying.begin(), verifying.end());
  constexpr uint64_t even = 0x55555555;
  low_checks = count_bits(chosen & even);
  for (uint64_t left : {chosen & even, chosen & ~even}) {
    for (; left != 0; left &= left - 1) add_bucket_check(*this, buckets, lowest_bit(left));
  }
}

namespace {

constexpr auto buckets_parameters = std::to_array<Parameter>({
    {.name = "probes", .min = 1, .max = BucketTables::most_checks},
    prefetch_parameter,
});

void complete_buckets(Plan& plan, const Context& context) {
  if (!plan.values[0]) plan.set(0, BucketTables(context, *plan.target, npos, {}).checks);
  complete_prefetch(plan, context);
}

void vary_buckets(const Plan& leader, const Context& /*context*/, PlanList& plans) {
  if (leader[0] < BucketTables::most_checks) plans.add(leader.with(0, leader[0] + 1));
  if (leader[0] + 1 < BucketTables::most_checks) plans.add(leader.with(0, leader[0] + 2));
  if (leader[0] > 1) plans.add(leader.with(0, leader[0] - 1));
}

const Matcher* prepare_buckets(const Plan& plan, const Context& context, Arena& arena) {
  const auto* const tables = arena.make<BucketTables>(context, *plan.target, npos, plan[0]);
  if (tables == nullptr) return nullptr;
  return arena.make<SetMatcher>(context.problem,
                                SetFilters{.buckets = tables,
                                           .bucket_loop = bucket_loop(*plan.target),
                                           .prefetch = plan[set_prefetch_key]});
}

}  // namespace

extern constinit const Kernel buckets_kernel = {
    .name = "buckets",
    .summary = "small sets: looks a few nibbles of each start up in tables of eight buckets",
    .kind = &set_kind,
    .vectorised = true,
    .parameters = buckets_parameters,
    .declines = [](const Problem& problem, const Target& target) -> const char* {
      if (target.vector_bytes < 16) return "it needs a target with vectors";
      return problem.workload_size() <= BucketTables::most_entries ? nullptr
                                                                   : "it takes up to 64 patterns";
    },
    .complete = complete_buckets,
    .vary = vary_buckets,
    .estimate =
        [](const Plan& plan, const Context& context) {
          return context.time_per_byte(BucketTables(context, *plan.target, npos, plan[0]).cost);
        },
    .prepare = prepare_buckets,
};

}  // namespace leapfind::detail
