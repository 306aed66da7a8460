#include "set/buckets.hpp"

#include "set/set_matcher.hpp"

namespace leapfind::detail {
namespace {

NibbleSets nibbles_of(const Dictionary& dictionary, size_t entry) {
  NibbleSets sets = NibbleSets::all();
  for (size_t i = 0; i < std::min(dictionary.length_of(entry), NibbleSets::positions); ++i) {
    const Byte byte = dictionary.bytes_of(entry)[i];
    sets.clear(i);
    sets.allow(i, byte);
    if (dictionary.caseless() && is_letter(byte)) sets.allow(i, byte ^ case_bit);
  }
  return sets;
}

bool lets_others_through(const Context& context, const NibbleModel& model) {
  return context.text.sampled && model.beyond_ascii() < 0.01F;
}

}  // namespace

// Each entry goes into the bucket whose pass rate it raises least, judged by the low nibbles of the
// first positions.
BucketEntries::Buckets BucketEntries::fill(const Dictionary& dictionary, size_t limit,
                                           const NibbleModel& model, double verifying) {
  Buckets buckets{};
  std::array<float, NibbleFilter::buckets> chances{};
  const auto best_bucket_for = [&](const NibbleSets& own) {
    size_t best = 0;
    std::array<float, NibbleFilter::buckets> joined;
    for (size_t bucket = 0; bucket < buckets.size(); ++bucket) {
      joined[bucket] = 1;
      for (size_t check = 0; check < 16; check += 2)
        joined[bucket] *= model.chance(check, buckets[bucket].sets[check] | own[check]);
      if (joined[bucket] - chances[bucket] < joined[best] - chances[best]) best = bucket;
    }
    chances[best] = joined[best];
    return best;
  };
  size_t count = 0;
  for (uint32_t entry = 0; entry < dictionary.size(); ++entry) {
    if (dictionary.length_of(entry) >= limit) continue;
    const NibbleSets own = nibbles_of(dictionary, entry);
    const size_t best = dictionary.size() <= buckets.size() ? count : best_bucket_for(own);
    for (size_t check = 0; check < own.size(); ++check) buckets[best].sets[check] |= own[check];
    members[best] |= uint64_t{1} << count;
    buckets[best].verifying = verifying * (1 + static_cast<double>(count_bits(members[best])) / 8);
    entries[count++] = entry;
  }
  return buckets;
}

BucketTables::BucketTables(const Context& context, const Target& target, size_t limit,
                           std::optional<size_t> wanted, const NibbleModel& model)
    : NibbleFilter(fill(context.problem.as<SetProblem>().dictionary(), limit, model,
                        context.costs.false_candidate),
                   {.model = model,
                    .costs = context.costs.of(target),
                    .wanted = wanted,
                    .ascii = lets_others_through(context, model)}),
      dictionary(context.problem.as<SetProblem>().dictionary()),
      ascii(lets_others_through(context, model)),
      short_loop(nibble_loop(*this, target)) {}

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
    .prefilters = true,
    .parameters = buckets_parameters,
    .declines = [](const Problem& problem, const Target& target) -> const char* {
      if (target.vector_bytes < 16) return "it needs a target with vectors";
      return problem.workload_size() <= BucketEntries::most ? nullptr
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
