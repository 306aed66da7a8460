#include "exact/packed.hpp"

#include <cmath>

namespace leapfind::detail {
namespace {

enum PackedKey : size_t { bits_key, packed_prefetch_key };

constexpr auto packed_parameters = std::to_array<Parameter>({
    {.name = "bits",
     .min = 1,
     .max = 2,
     .candidates =
         [](size_t /*m*/, const autotune::Limits& /*limits*/) {
           return std::vector<size_t>{1, 2};
         }},
    prefetch_parameter,
    streams_parameter,
});

// The field that best tells the text's symbols apart. With no sample, the pattern's own symbols
// stand for the text's.
size_t best_shift(const Context& context, size_t width) {
  const ExactPattern& pattern = pattern_of(context);
  std::array<double, 256> weights{};
  for (size_t i = 0; i < std::min(pattern.size, kib); ++i) weights[pattern.bytes[i]] += 1;
  for (size_t byte = 0; byte < weights.size() && context.text.sampled; ++byte) {
    weights[byte] = context.text.bytes.frequency(static_cast<Byte>(byte));
  }
  size_t best = 0;
  double lowest = HUGE_VAL;
  // Among equally good fields the first wins: bits 1 and 2 tell A, C, G and T apart, and low bits
  // vary the most.
  for (const size_t shift : {1U, 0U, 2U, 3U, 4U, 5U, 6U}) {
    if (pattern.caseless() && (low_bits(width) << shift & case_bit) != 0) continue;
    std::array<double, 4> shares{};
    for (size_t byte = 0; byte < weights.size(); ++byte)
      shares[byte >> shift & low_bits(width)] += weights[byte];
    double collisions = 0;
    for (const double share : shares) collisions += share * share;
    if (collisions >= lowest) continue;
    best = shift;
    lowest = collisions;
  }
  return best;
}

// Fourteen bits let one start in 16,384 through, which costs less than another probe would.
size_t packed_probes(size_t m, size_t width) { return std::min(m, 14 / width); }

PackedTables packed_tables(const Plan& plan, const Context& context) {
  const ExactPattern& pattern = pattern_of(context);
  const size_t width = plan[bits_key];
  PackedTables tables{Verifier(pattern),
                      width,
                      best_shift(context, width),
                      packed_probes(pattern.size, width),
                      {},
                      Reading::of(plan, packed_prefetch_key)};
  // A run is packed all at once, so the shortest useful prefetch distance is one run.
  if (tables.reading.prefetch != 0)
    tables.reading.prefetch = std::max(tables.reading.prefetch, longest_packed_run);
  for (size_t i = 0; i < tables.probes; ++i) {
    const size_t field = pattern.bytes[i] >> tables.shift & low_bits(width);
    tables.fields[i] = static_cast<Byte>(field * (width == 1 ? 0xFF : 0x55));
  }
  return tables;
}

class Packed final : public Matcher {
 public:
  Packed(const Plan& plan, const Context& context)
      : tables_(packed_tables(plan, context)),
        loop_(packed_loop(*plan.target)),
        probe_(context, *plan.target,
               {std::min(tables_.reading.prefetch, context.costs.limits.prefetch), 1}) {}

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    constexpr size_t longest_probed = 256 * kib;
    const size_t packable = std::min(end, minus_or_zero(scan.text.size, packed_overreach));
    size_t run = 2 * packed_granule;
    size_t probed = 0;
    while (begin < end && !scan.output.full() &&
           scan.cursor.guard.allows(begin, tables_.verifier.pattern.size)) {
      const size_t length =
          std::min(run, minus_or_zero(packable, begin) / packed_granule * packed_granule);
      if (length == 0) return probe_.scan(scan, begin, end);
      const RunResult result = loop_(tables_, scan, begin, length);
      // Candidates this dense cost more to verify than the probe kernel takes.
      const bool dense = result.cut_short || 128 * (result.failures + result.matches) > length;
      probed = dense ? std::clamp(2 * probed, kib, longest_probed) : probed / 2;
      run = std::min(2 * run, longest_packed_run);
      // The probe kernel also takes the starts before the first aligned one.
      const size_t resume = result.decided + (dense ? probed : 0);
      const size_t stop = std::min(
          end, resume + (0 - (std::bit_cast<std::uintptr_t>(scan.text.data) + resume)) % 64);
      begin = result.decided < stop ? probe_.scan(scan, result.decided, stop) : stop;
    }
    return begin;
  }

  LEAPFIND_COLD std::vector<std::string> describe(Text /*text*/) const override {
    return {"tables: none", "lowest bit of the field: " + std::to_string(tables_.shift)};
  }

 private:
  PackedTables tables_;
  PackedLoop loop_;
  Probe probe_;
};

void complete_packed(Plan& plan, const Context& context) {
  plan.set_default(bits_key, context.text.alphabet < two_symbols ? 1 : 2);
  plan.set_default(packed_prefetch_key, longest_packed_run);
  Reading::complete(plan, packed_prefetch_key, context);
}

double estimate_packed(const Plan& plan, const Context& context) {
  const VectorCosts& costs = context.costs.of(*plan.target);
  const size_t width = plan[bits_key];
  const size_t probes = packed_probes(pattern_of(context).size, width);
  const double symbols = std::min(context.text.alphabet, width == 1 ? 2.0 : 4.0);
  double chance = 1;
  for (size_t i = 0; i < probes; ++i) chance /= symbols;
  const double probing = (static_cast<double>(probes) * costs.split_load + costs.mask) *
                         static_cast<double>(width) / 8;
  // The text arrives while the stack is probed, but not while it is packed.
  return context.time_per_byte(probing + 2 * cache_line * chance * context.costs.false_candidate) +
         (costs.load + 2 * costs.operation) / cache_line;
}

}  // namespace

extern constinit const Kernel packed_kernel = {
    .name = "packed",
    .summary = "probes a text packed to 1 or 2 bits a symbol, for small alphabets",
    .kind = &exact_kind,
    .vectorised = true,
    .parameters = packed_parameters,
    .complete = complete_packed,
    .estimate = estimate_packed,
    .prepare = prepare_in_arena<Packed>,
};

}  // namespace leapfind::detail
