#include "simd/packed.hpp"

#include <cmath>

namespace leapfind::detail {
namespace {

constexpr size_t bits_key = 0;

constexpr auto packed_parameters = std::to_array<Parameter>({
    {.name = "bits",
     .min = 1,
     .max = 2,
     .candidates =
         [](size_t /*m*/, const autotune::Limits& /*limits*/) {
           return std::vector<size_t>{1, 2};
         }},
});

// The field that best tells the text's symbols apart. With no sample, the pattern's stand for them.
size_t best_shift(const Problem& problem, size_t width) {
  const Pattern& pattern = problem.pattern;
  std::array<double, 256> weights{};
  for (size_t i = 0; i < std::min(pattern.size, kib); ++i) weights[pattern.bytes[i]] += 1;
  for (size_t byte = 0; byte < weights.size() && problem.sampled; ++byte) {
    weights[byte] = problem.bytes.frequency(static_cast<Byte>(byte));
  }
  size_t best = 0;
  double lowest = HUGE_VAL;
  // Of equals the first wins: bits 1 and 2 tell A, C, G and T apart, and low bits vary the most.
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

PackedTables tables_for(const Problem& problem, size_t width) {
  // Fourteen bits let one start in 16,384 through, which costs less than another probe would.
  PackedTables tables{Verifier(problem.pattern),
                      width,
                      best_shift(problem, width),
                      std::min(problem.pattern.size, 14 / width),
                      {}};
  for (size_t i = 0; i < tables.probes; ++i) {
    const size_t field = problem.pattern.bytes[i] >> tables.shift & low_bits(width);
    tables.fields[i] = static_cast<Byte>(field * (width == 1 ? 0xFF : 0x55));
  }
  return tables;
}

class Packed final : public Matcher {
 public:
  Packed(const Plan& plan, const Problem& problem)
      : tables_(tables_for(problem, plan[bits_key])),
        loop_(packed_loop(*plan.target)),
        probe_(problem, *plan.target) {}

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    constexpr size_t longest_probed = 256 * kib;
    const size_t packable = std::min(end, minus_or_zero(scan.text.size, packed_overreach));
    size_t run = 2 * packed_granule;
    size_t probed = 0;
    while (begin < end && !scan.hits.full() &&
           scan.cursor.guard.allows(begin, tables_.verifier.pattern.size)) {
      const size_t length =
          std::min(run, minus_or_zero(packable, begin) / packed_granule * packed_granule);
      if (length == 0) return probe_.scan(scan, begin, end);
      const RunResult result = loop_(tables_, scan, begin, length);
      // Candidates this dense cost more to verify than the probe kernel takes.
      const bool dense = result.cut_short || 128 * (result.failures + result.matches) > length;
      probed = dense ? std::clamp(2 * probed, kib, longest_probed) : probed / 2;
      run = std::min(2 * run, longest_packed_run);
      // Probing also leads up to an aligned start.
      const size_t resume = result.decided + (dense ? probed : 0);
      const size_t stop = std::min(
          end, resume + (0 - (std::bit_cast<std::uintptr_t>(scan.text.data) + resume)) % 64);
      begin = result.decided < stop ? probe_.scan(scan, result.decided, stop) : stop;
    }
    return begin;
  }

  std::vector<std::string> describe(Text /*text*/) const override {
    return {"tables: none", "lowest bit of the field: " + std::to_string(tables_.shift)};
  }

 private:
  PackedTables tables_;
  PackedLoop loop_;
  Probe probe_;
};

}  // namespace

constinit const Kernel packed_kernel = {
    .name = "packed",
    .summary = "probes a text packed to 1 or 2 bits a symbol, for small alphabets",
    .vectorised = true,
    .parameters = packed_parameters,
    .complete =
        [](Plan& plan, const Problem& problem) {
          plan.set_default(bits_key, problem.alphabet < two_symbols ? 1 : 2);
        },
    .prepare = [](const Plan& plan, const Problem& problem) -> std::unique_ptr<Matcher> {
      return std::make_unique<Packed>(plan, problem);
    },
};

}  // namespace leapfind::detail
