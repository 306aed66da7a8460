#include "simd/gram.hpp"

#include <cmath>
#include <stdexcept>
#include <utility>

#include "core/messages.hpp"

namespace leapfind::detail {
namespace {

constexpr size_t shortest_gram = 4;
constexpr size_t longest_gram = 32;

// Only this much of a pattern goes into the table. A longer stride would crowd it, and one load
// per page is already next to nothing.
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
         }},
    prefetch_parameter,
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

GramTable fill_table(const Pattern& pattern, size_t q, size_t prefetch, std::span<Byte> slots) {
  const size_t stride = stride_for(pattern.size, q);
  std::ranges::fill(slots, 0);
  const auto& enterers = pattern.caseless() ? gram_enterers<true> : gram_enterers<false>;
  enterers[lowest_bit(q / shortest_gram)](pattern.bytes, stride, slots);
  if (is_screened(q, stride))
    enterers[lowest_bit(screen_length / shortest_gram)](pattern.bytes, stride, slots);
  // The distance counts the bytes that are read, so a stride that skips lines reaches further.
  const size_t strides_ahead = prefetch / std::min<size_t>(stride, 64);
  return {slots, q, stride, strides_ahead * stride, pattern.caseless()};
}

struct GramStorage {
  std::vector<Byte> slots;
};

// The storage is a base so that it is constructed first.
class OwningGram final : GramStorage, public Gram {
 public:
  OwningGram(const Plan& plan, const Problem& problem)
      : GramStorage{std::vector<Byte>(table_size(problem))},
        Gram(problem, *plan.target, plan[q], plan[prefetch], slots) {}
};

void complete_gram(Plan& plan, const Problem& problem) {
  plan.set_default(Gram::q, Gram::best_q(problem));
  plan.set_default(Gram::prefetch, problem.limits.prefetch);
  if (plan[Gram::q] > problem.pattern.size) {
    const std::string q = std::to_string(plan[Gram::q]);
    throw std::invalid_argument("gram: q=" + q + " takes patterns of " + q +
                                " bytes or more (got " + std::to_string(problem.pattern.size) +
                                ")");
  }
}

}  // namespace

size_t Gram::best_q(const Problem& problem) {
  const size_t m = problem.pattern.size;
  // Logs and programs repeat whole phrases, which no byte count shows. A long pattern loses little
  // stride to a long q-gram, so it takes one.
  const size_t shortest = std::clamp(std::bit_floor(m / 6), shortest_gram, longest_gram);
  const double alphabet = std::min(problem.alphabet, 4.5);
  size_t best = shortest;
  double lowest_cost = HUGE_VAL;
  for (size_t length = shortest; length <= std::min(m, longest_gram); length *= 2) {
    const auto stride = static_cast<double>(stride_for(m, length));
    const double hit_chance = std::min(1.0, stride / std::pow(alphabet, length));
    // In cycles: a look-up, and the mispredicted branch and probing that follow a hit.
    const double look_up = 1 + static_cast<double>(length) / 12;
    const double cost = (look_up + hit_chance * (100 + stride / 16)) / stride;
    if (cost >= lowest_cost) continue;
    best = length;
    lowest_cost = cost;
  }
  return best;
}

size_t Gram::table_size(const Problem& problem) {
  // Enough slots for each q-gram to make chance hits rare, but no more, because the text competes
  // with the table for L1. A slot is a byte at short strides and a bit at long ones.
  const size_t m = std::min(problem.pattern.size, longest_span);
  const size_t wanted = std::bit_ceil(std::max(64 * m, 256 * std::min(m, line_skipping_stride)));
  return std::min({wanted, std::bit_floor(problem.limits.table), max_gram_table});
}

Gram::Gram(const Problem& problem, const Target& target, size_t gram_length,
           size_t prefetch_distance, std::span<Byte> storage)
    : table_(fill_table(problem.pattern, gram_length, prefetch_distance, storage)),
      next_hit_(gram_loop(target, gram_length, problem.pattern.caseless())),
      probe_(problem, target) {}

size_t Gram::scan(Scan& scan, size_t begin, size_t end) const noexcept {
  // A hit costs about as much as probing this many starts.
  constexpr size_t hit_cost = 2 * kib;
  constexpr size_t longest_stretch = 256 * kib;
  const size_t stride = table_.stride;
  const size_t expected = std::max(end - begin, scan.cursor.size_hint);
  if (expected > 8 * table_.slots.size() && !std::exchange(scan.cursor.warmed, true)) {
    // Other work may have pushed the table out of the caches, and in order it comes back faster.
    for (size_t i = 0; i < table_.slots.size(); i += 64)
      prefetch_line(std::bit_cast<std::uintptr_t>(&table_.slots[i]));
  }
  size_t stretch = stride;
  while (begin < end && !scan.hits.full()) {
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

std::vector<std::string> Gram::describe(Text /*text*/) const {
  return {"tables: " + std::to_string(table_.slots.size_bytes()) + " bytes",
          "stride: " + std::to_string(table_.stride)};
}

constinit const Kernel gram_kernel = {
    .name = "gram",
    .summary = "looks up q-grams at a fixed stride, for long patterns",
    .min_length = shortest_gram,
    .vectorised = true,
    .parameters = gram_parameters,
    .complete = complete_gram,
    .prepare = [](const Plan& plan, const Problem& problem) -> std::unique_ptr<Matcher> {
      return std::make_unique<OwningGram>(plan, problem);
    },
};

}  // namespace leapfind::detail
