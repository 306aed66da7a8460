#include "exact/word.hpp"

#include <cmath>

namespace leapfind::detail {
namespace {

enum WordKey : size_t { width_key, word_prefetch_key };

constexpr size_t stretch_length(size_t width) { return 2 * width - 1; }
constexpr size_t widest_word(size_t m) { return m >= stretch_length(8) ? 8 : 4; }

constexpr auto word_parameters = std::to_array<Parameter>({
    {.name = "w",
     .min = 4,
     .max = 8,
     .powers_of_two = true,
     .candidates =
         [](size_t m, const autotune::Limits& /*limits*/) {
           return widest_word(m) == 8 ? std::vector<size_t>{4, 8} : std::vector<size_t>{4};
         },
     .rescale = [](size_t width, size_t /*tuned_m*/,
                   size_t m) { return std::min(width, widest_word(m)); },
     .shortest_pattern = stretch_length},
    prefetch_parameter,
    streams_parameter,
});

struct Stretch {
  size_t begin;
  double chance;  // that a word of the text is one of its grams
};

// The stretch whose grams are rarest, within the pattern's first bytes.
Stretch rarest_stretch(const Context& context, size_t width) {
  constexpr size_t longest_considered = 96;
  const ExactPattern& pattern = pattern_of(context);
  const size_t length = std::min(pattern.size, longest_considered);
  // Text is more predictable than its byte counts show. So a byte is assumed to be likelier after
  // its predecessor in the pattern than it is alone, and likelier still in a run.
  const float likelier = context.text.alphabet < few_symbols ? 0 : context.text.dependence;
  std::array<float, longest_considered> alone;
  std::array<float, longest_considered> following;
  for (size_t i = 0; i < length; ++i) {
    alone[i] = context.text.bytes.match_chance(pattern, i);
    const bool in_run = likelier > 0.03F && i >= 2 && pattern.bytes[i] == pattern.bytes[i - 2];
    following[i] = alone[i] + (1 - alone[i]) * (in_run ? 0.7F : likelier);
  }
  std::array<float, longest_considered> grams;
  const size_t count = length - width + 1;
  std::copy_n(alone.begin(), count, grams.begin());
  for (size_t j = 1; j < width; ++j) {
    for (size_t i = 0; i < count; ++i) grams[i] *= following[i + j];
  }
  Stretch best{0, HUGE_VAL};
  double sum = 0;
  for (size_t i = 0; i < count; ++i) {
    sum += grams[i] - (i >= width ? grams[i - width] : 0);
    if (i + 1 >= width && sum < best.chance) best = {i + 1 - width, std::max(sum, 0.0)};
  }
  return best;
}

uint32_t perfect_multiplier(std::span<const uint32_t> grams, const WordLoop& loop) {
  const size_t per_way = grams.size() / loop.ways;
  // Equal grams share a slot anyway, so only one of them has to find it free.
  std::array<uint32_t, 8> distinct{};
  std::array<uint32_t, 8> way_bits{};
  size_t count = 0;
  for (size_t i = 0; i < grams.size(); ++i) {
    const auto earlier = grams.subspan(i / per_way * per_way, i % per_way);
    if (std::ranges::count(earlier, grams[i]) > 0) continue;
    way_bits[count] = 1U << (i / per_way << loop.slot_bits);
    distinct[count++] = grams[i];
  }
  return loop.find_multiplier(distinct, way_bits, loop.slot_bits);
}

WordScreen screen_for(const Plan& plan, const Context& context) {
  const ExactPattern& pattern = pattern_of(context);
  const size_t width = plan[width_key];
  const WordLoop loop = word_loop(*plan.target, width, pattern.caseless());
  const size_t begin = rarest_stretch(context, width).begin;
  // Setting the case bit of every byte, letter or not, only lets a few more words through.
  const auto half = [&](size_t at) {
    return load<uint32_t>(pattern.bytes + begin + at) |
           static_cast<uint32_t>(pattern.caseless() ? in_every_byte(case_bit) : 0);
  };
  std::array<uint32_t, 8> grams{};
  for (size_t i = 0; i < width; ++i)
    grams[i] = half(i) + (width == 8 ? half(i + 4) << word_fold_shift : 0);

  // The word that ends the stretch is the only one that begins with its middle byte. A multiplier
  // of 0 lets every word through.
  WordScreen screen{{begin + width - 1, loop.flag_groups},
                    perfect_multiplier(std::span(grams).first(width), loop)};
  // In any slot but its own, a gram's product equals none.
  screen.products.fill(grams[0] * screen.multiplier);
  for (size_t i = 0; i < width; ++i) {
    const uint32_t product = grams[i] * screen.multiplier;
    screen
        .products[(i * loop.ways / width << loop.slot_bits) + (product >> (32 - loop.slot_bits))] =
        product;
  }
  return screen;
}

class Word final : public Matcher {
 public:
  Word(const Plan& plan, const Context& context)
      : width_(plan[width_key]),
        screen_(screen_for(plan, context)),
        probe_(context, *plan.target, Reading::of(plan, word_prefetch_key), &screen_) {}

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    return probe_.scan(scan, begin, end);
  }

  LEAPFIND_COLD std::vector<std::string> describe(Text /*text*/) const override {
    return {"tables: none", "grams from position: " + std::to_string(screen_.anchor + 1 - width_)};
  }

 private:
  size_t width_;
  WordScreen screen_;
  Probe probe_;
};

void complete_word(Plan& plan, const Context& context) {
  plan.set_default(width_key, widest_word(pattern_of(context).size));
  Reading::complete(plan, word_prefetch_key, context);
}

double estimate_word(const Plan& plan, const Context& context) {
  const Target& target = *plan.target;
  const VectorCosts& costs = context.costs.of(target);
  const auto width = static_cast<double>(plan[width_key]);
  // Only x86's wider vectors have a permute of 32-bit lanes that takes one instruction.
  const double ways = target.vector_bytes <= 16 ? width / 4 : 1;
  const double hashing = costs.shuffle * (target.vector_bytes <= 16 ? 3 : 1) + 2 * costs.operation;
  double screening = costs.load + (width == 4 ? hashing : costs.shuffle + ways * hashing / 2);
  if (target.vector_bytes < 16) screening = 1.5 * context.costs.look_up * cache_line / width;
  const double chance = rarest_stretch(context, plan[width_key]).chance / width;
  const double hash_search = 1000 * context.costs.look_up;
  return context.time_per_byte(screening + cost_behind_screen(context, target, chance)) +
         hash_search / static_cast<double>(context.horizon);
}

}  // namespace

extern constinit const Kernel word_kernel = {
    .name = "word",
    .summary = "compares aligned words with the pattern's grams, by a perfect hash",
    .kind = &exact_kind,
    .min_length = stretch_length(4),
    .vectorised = true,
    .parameters = word_parameters,
    .complete = complete_word,
    .estimate = estimate_word,
    .prepare = prepare_in_arena<Word>,
};

}  // namespace leapfind::detail
