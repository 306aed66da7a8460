#include "exact/gram.hpp"

#include <cmath>
#include <utility>

namespace leapfind::detail {
namespace {

enum GramKey : size_t { q_key, gram_prefetch_key };

constexpr size_t shortest_gram = 4;
constexpr size_t longest_gram = 32;

// Only this much of a pattern goes into the table. More would raise the rate of false positives,
// and one load per page already costs almost nothing.
constexpr size_t longest_span = 4 * kib;

constexpr auto gram_parameters = std::to_array<Parameter>({
    {.name = "q",
     .min = shortest_gram,
     .max = longest_gram,
     .powers_of_two = true,
     .candidates =
         [](size_t m, const autotune::Limits& /*limits*/) {
           std::vector<size_t> lengths = {4, 8, 16, 32};
           std::erase_if(lengths, [m](size_t q) { return q > m; });
           return lengths;
         },
     .rescale =
         [](size_t q, size_t tuned_m, size_t m) {
           return m >= tuned_m ? q : std::min(q, std::bit_floor(m * 2 / 3 + 2));
         },
     .shortest_pattern = [](size_t q) { return q; }},
    prefetch_parameter,
    streams_parameter,
});

// From this stride on, a load costs a cache miss, so q-grams are aligned to touch one line only.
constexpr size_t aligned_from = 128;

size_t stride_for(size_t m, size_t q) {
  const size_t longest = std::min(m, longest_span) - q + 1;
  return longest < aligned_from ? longest : longest / q * q;
}

template <size_t q, bool caseless>
void enter_grams(const Byte* pattern, size_t count, std::span<Byte> slots) {
  const unsigned shift = gram_shift(slots.size());
  for (size_t i = 0; i < count; ++i) {
    const uint64_t bit = hash_gram<q, caseless>(pattern + i) >> shift;
    slots[bit / 8] |= static_cast<Byte>(1U << bit % 8);
  }
}

template <bool caseless>
constexpr std::array gram_enterers = {enter_grams<4, caseless>, enter_grams<8, caseless>,
                                      enter_grams<16, caseless>, enter_grams<32, caseless>};

void fill_table(const ExactPattern& pattern, size_t q, std::span<Byte> slots) {
  const size_t stride = stride_for(pattern.size, q);
  std::ranges::fill(slots, 0);
  const auto& enterers = pattern.caseless() ? gram_enterers<true> : gram_enterers<false>;
  enterers[lowest_bit(q / shortest_gram)](pattern.bytes, stride, slots);
  if (is_screened(q, stride))
    enterers[lowest_bit(screen_length / shortest_gram)](pattern.bytes, stride, slots);
}

// Enough slots for each q-gram to make false positives rare, but no more, because the text competes
// with the table for L1. A slot is a byte at short strides and a bit at long ones.
size_t table_size(size_t length, const autotune::Limits& limits) {
  const size_t m = std::min(length, longest_span);
  const size_t wanted = std::bit_ceil(std::max(64 * m, 256 * std::min(m, line_skipping_stride)));
  return std::min({wanted, std::bit_floor(limits.table), max_gram_table});
}

class Gram final : public Matcher {
 public:
  Gram(const Plan& plan, const Context& context, std::span<const Byte> slots)
      : table_{slots, plan[q_key], stride_for(pattern_of(context).size, plan[q_key]),
               Reading::of(plan, gram_prefetch_key)},
        next_hit_(gram_loop(*plan.target, plan[q_key], pattern_of(context).caseless())),
        probe_(context, *plan.target, table_.reading) {
    // The distance counts the bytes that are read, so a stride that skips lines reaches further.
    table_.reading.prefetch =
        table_.reading.prefetch / std::min(table_.stride, cache_line) * table_.stride;
  }

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override;
  LEAPFIND_COLD std::vector<std::string> describe(Text /*text*/) const override {
    return {"tables: " + std::to_string(table_.slots.size_bytes()) + " bytes",
            "stride: " + std::to_string(table_.stride)};
  }

 private:
  GramTable table_;
  GramLoop next_hit_;
  Probe probe_;
};

size_t Gram::scan(Scan& scan, size_t begin, size_t end) const noexcept {
  // A hit costs about as much as probing this many starts.
  constexpr size_t hit_cost = 2 * kib;
  constexpr size_t longest_stretch = 256 * kib;
  const size_t stride = table_.stride;
  const size_t expected = std::max(end - begin, scan.cursor.size_hint);
  if (expected > 8 * table_.slots.size() && scan.cursor.scratch.is_cold()) {
    // Other work may have pushed the table out of the caches, and reading it in order brings it
    // back faster.
    for (size_t i = 0; i < table_.slots.size(); i += 64)
      prefetch_line(std::bit_cast<std::uintptr_t>(&table_.slots[i]));
  }
  size_t stretch = stride;
  while (begin < end && !scan.output.full()) {
    // The q-gram at a grid point lies in the windows of the stride of starts that ends there.
    size_t point = begin + stride - 1;
    if (stride >= aligned_from)
      point -= std::bit_cast<std::uintptr_t>(scan.text.data + point) & (table_.q - 1);
    point = next_hit_(table_, scan.text.data, point, end + stride - 1);
    const size_t suspect = std::max(begin, minus_or_zero(point + 1, stride));
    if (suspect >= end) return end;
    // While hits come too close together to repay the filter, probe ever longer stretches.
    const bool dense = suspect - begin < hit_cost;
    stretch = dense ? std::min(2 * stretch, longest_stretch) : std::max(stride, stretch / 2);
    const size_t stop = std::min(end, suspect + (stretch + 63) / 64 * 64);
    begin = probe_.scan(scan, suspect, stop);
    if (begin < stop) break;
  }
  return begin;
}

// Nanoseconds for a cache line.
double cost_with_q(size_t q, const Context& context, const Target& target) {
  const Costs& costs = context.costs;
  const size_t m = pattern_of(context).size;
  const auto stride = static_cast<double>(stride_for(m, q));
  const auto slots = static_cast<double>(table_size(m, costs.limits));
  // Prose, logs and programs repeat whole phrases, which no byte count shows. So each doubling of q
  // is assumed to cut the false positives by at most this factor.
  constexpr std::array<double, 4> fewest_alike = {1e-3, 2e-5, 1e-6, 1e-7};
  double alike = 1 / context.text.alphabet;
  for (size_t length = 1; length < q; length *= 2) alike *= alike;
  const double hit_chance =
      std::min(1.0, stride * std::max(alike, fewest_alike[lowest_bit(q / shortest_gram)]) +
                        stride / slots / 8);
  const double alarm_chance = stride < line_skipping_stride ? 2 * stride / slots : 0;
  // The cost of one grid point includes its share of the prefetches, and from q = 16 on a second
  // word to hash.
  const double look_up = costs.look_up * (q <= 8 ? 1.7 : 2.5);
  const double filtering =
      (look_up + (alarm_chance / 2 + 3 * hit_chance) * costs.false_candidate) * cache_line / stride;
  return filtering + hit_chance * cost_of_probing(context, target);
}

void complete_gram(Plan& plan, const Context& context) {
  // The hardware does not prefetch for a stride that skips lines, so such a stride always
  // prefetches in software.
  if (pattern_of(context).size > line_skipping_stride)
    plan.set_default(gram_prefetch_key, context.costs.limits.prefetch);
  Reading::complete(plan, gram_prefetch_key, context);
  if (plan.values[q_key]) return;
  const size_t m = pattern_of(context).size;
  double lowest = HUGE_VAL;
  // A long pattern loses little stride to a long q-gram, so it takes one.
  for (size_t q = std::clamp(std::bit_floor(m / 6), shortest_gram, longest_gram);
       q <= std::min(m, longest_gram); q *= 2) {
    const double cost = cost_with_q(q, context, *plan.target);
    if (cost >= lowest) continue;
    plan.set(q_key, q);
    lowest = cost;
  }
}

void vary_gram(const Plan& leader, const Context& context, PlanList& plans) {
  const size_t q = leader[q_key];
  if (2 * q <= std::min(pattern_of(context).size, longest_gram))
    plans.add(leader.with(q_key, 2 * q));
  if (q > shortest_gram) plans.add(leader.with(q_key, q / 2));
}

double estimate_gram(const Plan& plan, const Context& context) {
  const Costs& costs = context.costs;
  const size_t m = pattern_of(context).size;
  const auto stride = static_cast<double>(stride_for(m, plan[q_key]));
  const double filling =
      3 * stride * costs.look_up +
      static_cast<double>(table_size(m, costs.limits)) / cache_line * costs.of(Tier::core).read;
  // The hardware fetches lines in pairs.
  const double share_read = std::min(1.0, 2 * cache_line / stride);
  return context.time_per_byte(cost_with_q(plan[q_key], context, *plan.target), share_read) +
         filling / static_cast<double>(context.horizon);
}

// Sets room aside for two values of q while the tables are small, since only then does the choice
// matter much.
size_t gram_room(const Problem& problem, const autotune::Limits& limits) {
  const size_t size = table_size(problem.shape().longest, limits);
  return size <= 16 * kib && problem.shape().longest >= 4 * shortest_gram ? 2 * size : size;
}

const Matcher* prepare_gram(const Plan& plan, const Context& context, Arena& arena) {
  static constexpr std::array<Byte, longest_gram + 1> table_keys{};
  const size_t q = plan[q_key];
  const size_t size = table_size(pattern_of(context).size, context.costs.limits);
  const Byte* const slots = arena.shared_table(&table_keys[q], size, [&](std::span<Byte> table) {
    fill_table(pattern_of(context), q, table);
  });
  return slots == nullptr ? nullptr : arena.make<Gram>(plan, context, std::span(slots, size));
}

}  // namespace

extern constinit const Kernel gram_kernel = {
    .name = "gram",
    .summary = "looks up q-grams at a fixed stride, for long patterns",
    .kind = &exact_kind,
    .min_length = shortest_gram,
    .vectorised = true,
    .parameters = gram_parameters,
    .complete = complete_gram,
    .vary = vary_gram,
    .estimate = estimate_gram,
    .table_room = gram_room,
    .prepare = prepare_gram,
};

}  // namespace leapfind::detail
