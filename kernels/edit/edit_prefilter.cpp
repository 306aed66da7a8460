// The prefilter for edits, compiled once per target: Wu and Manber's automaton (1992) with a bit
// for each offset of the text, and a step for each position of the pattern's first part. So it
// needs no warm-up and no table, and a row is a word or two.

#define LEAPFIND_SHARED_TARGETS (LEAPFIND_SSE4_AS_SSSE3 | LEAPFIND_AVX512DL_AS_AVX512)

#include "core/per_target.hpp"
#include "edit/edit_problem.hpp"

#ifndef LEAPFIND_EDIT_PREFIX
#define LEAPFIND_EDIT_PREFIX
namespace leapfind::detail {

// The first positions of a pattern. A byte passes one if `(byte | fold) == value`.
struct EditPrefix {
  static constexpr size_t longest = 24;
  static constexpr size_t most_edits = 4;

  size_t size = 0;
  std::array<Byte, longest> test_at{};  // equal positions share a test
  size_t tests = 0;
  std::array<Byte, longest> values{};
  std::array<Byte, longest> folds{};
};

// As `Prefilter::first_possible`.
using EditPrefixLoop = size_t (*)(const EditPrefix&, const Text&, size_t begin,
                                  size_t end) noexcept;

}  // namespace leapfind::detail
#endif

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "edit/edit_prefilter.cpp"
#include <hwy/foreach_target.h>

#include "vector/stretch-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {
namespace {

// A word for each of two windows of the text, which compilers keep in one vector.
struct alignas(16) WordPair {
  uint64_t first;
  uint64_t second;
};

// The bytes from an offset on, up to a block of them. The text has at least a block.
class Window {
 public:
  HWY_INLINE Window(const Byte* text, size_t size, size_t offset)
      : loaded_(text + std::min(offset, size - block)),
        shift_(std::min(minus_or_zero(offset, size - block), block - 1)) {}

  HWY_INLINE uint64_t passing(Byte value, Byte fold) const {
    return bits_of_block<1>([&](size_t i) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
             return equals(bit_or(load_vector(loaded_ + i), splat(fold)), splat(value));
           }) >>
           shift_;
  }

 private:
  // Near the text's end the loads start earlier, and the shift makes up for that.
  const Byte* loaded_;
  size_t shift_;
};

#if LEAPFIND_WORD_VECTORS
using Words = WordPair;
HWY_INLINE Words load_words(const WordPair& pair) { return pair; }
HWY_INLINE WordPair to_pair(Words words) { return words; }
HWY_INLINE Words step(Words same, Words passing, Words edited, Words skipped) {
  return {((same.first & passing.first) | edited.first) << 1 | skipped.first,
          ((same.second & passing.second) | edited.second) << 1 | skipped.second};
}
HWY_INLINE Words either_word(Words one, Words other) {
  return {one.first | other.first, one.second | other.second};
}
#else
using WordsTag = hn::FixedTag<uint64_t, 2>;
using Words = hn::Vec<WordsTag>;
HWY_INLINE Words load_words(const WordPair& pair) { return hn::Load(WordsTag(), &pair.first); }
HWY_INLINE WordPair to_pair(Words words) {
  WordPair pair;
  hn::Store(words, WordsTag(), &pair.first);
  return pair;
}
HWY_INLINE Words step(Words same, Words passing, Words edited, Words skipped) {
  return hn::Or(hn::ShiftLeft<1>(hn::Or(hn::And(same, passing), edited)), skipped);
}
HWY_INLINE Words either_word(Words one, Words other) { return hn::Or(one, other); }
#endif

// For two windows: a bit for each offset at which the prefix can end within k edits.
template <size_t k>
HWY_INLINE WordPair ends_in(const EditPrefix& prefix, const Window& first, const Window& second) {
  std::array<WordPair, EditPrefix::longest> passing;
  LEAPFIND_UNROLL(1)
  for (size_t i = 0; i < prefix.tests; ++i)
    passing[i] = {first.passing(prefix.values[i], prefix.folds[i]),
                  second.passing(prefix.values[i], prefix.folds[i])};
  // The ends of the positions so far with up to 0, 1, 2, 3 and 4 edits. SVE has no arrays of
  // vectors.
  const Words none = load_words({0, 0});
  Words e0 = load_words({UINT64_MAX, UINT64_MAX});
  Words e1 = e0;
  Words e2 = e0;
  Words e3 = e0;
  Words e4 = e0;
  LEAPFIND_UNROLL(1)
  for (size_t position = 0; position < prefix.size; ++position) {
    const Words own = load_words(passing[prefix.test_at[position]]);
    // The row with one edit fewer, before and after this position.
    Words before = e0;
    Words after = e0 = step(e0, own, none, none);
    const auto advance = [&](Words& row) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
      after = step(row, own, either_word(before, after), before);
      before = row;
      row = after;
    };
    advance(e1);
    if constexpr (k >= 2) advance(e2);
    if constexpr (k >= 3) advance(e3);
    if constexpr (k >= 4) advance(e4);
  }
  if constexpr (k <= 2) return to_pair(k == 1 ? e1 : e2);
  return to_pair(k == 3 ? e3 : e4);
}

template <size_t k>
size_t first_near_prefix(const EditPrefix& prefix, const Text& text, size_t begin,
                         size_t end) noexcept {
  const size_t longest = prefix.size + k;
  // A window has bits for the ends after its first 63 bytes, so it decides this many starts.
  const size_t decided = block - longest;
  // Bytes that are added to a short text cannot make an alignment any dearer.
  std::array<Byte, block> padded;
  const Byte* bytes = text.data;
  const size_t size = std::max(text.size, block);
  if (text.size < block) {
    padded.fill(0);
    bytes = static_cast<const Byte*>(std::memcpy(padded.data(), bytes, text.size));
  }
  for (size_t from = begin; from < end; from += 2 * decided) {
    const WordPair ends = ends_in<k>(prefix, {bytes, size, from}, {bytes, size, from + decided});
    if ((ends.first | ends.second) == 0) continue;
    const size_t found =
        from + (ends.first != 0 ? lowest_bit(ends.first) : decided + lowest_bit(ends.second));
    return std::min(end, std::max(from, minus_or_zero(found, longest)));
  }
  return end;
}

}  // namespace

EditPrefixLoop choose_prefix_loop(size_t k) {
  constexpr std::array<EditPrefixLoop, EditPrefix::most_edits> loops = {
      first_near_prefix<1>, first_near_prefix<2>, first_near_prefix<3>, first_near_prefix<4>};
  return loops[k - 1];
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {
namespace {

class EditPrefilter final : public Prefilter {
 public:
  EditPrefilter(const EditPrefix& prefix, EditPrefixLoop loop, double cost)
      : Prefilter(cost), prefix_(prefix), loop_(loop) {}

  size_t first_possible(const Text& text, size_t begin, size_t end) const noexcept override {
    return loop_(prefix_, text, begin, end);
  }

 private:
  EditPrefix prefix_;
  EditPrefixLoop loop_;
};

}  // namespace

OwnedPrefilter EditProblem::make_prefilter(const ShortSearchOptions& options) const {
  // After each stretch that is skipped, a kernel has to warm up on as many bytes as the pattern
  // has. A limit on the pattern keeps a text that arrives in tiny chunks linear.
  constexpr size_t longest_pattern = 128;
  if (edits_ == 0 || edits_ > EditPrefix::most_edits || size() > longest_pattern) return nullptr;
  // Enough positions that about one start in 10,000 of an unrelated text passes.
  const bool has_few_symbols = (options.sample != nullptr ? options.sample->alphabet
                                                          : expected_text().alphabet) < few_symbols;
  EditPrefix prefix{.size = std::min({size(), EditPrefix::longest,
                                      has_few_symbols ? 8 + 3 * edits_ : 5 + 2 * edits_})};
  for (size_t position = 0; position < prefix.size; ++position) {
    const ByteSet allowed{positions_[position]};
    Byte fold = 0;
    allowed.for_each([&](Byte byte) { fold |= static_cast<Byte>(byte ^ allowed.lowest()); });
    const Byte value = allowed.lowest() | fold;
    size_t test = 0;
    while (test < prefix.tests && (prefix.values[test] != value || prefix.folds[test] != fold))
      ++test;
    prefix.values[test] = value;
    prefix.folds[test] = fold;
    prefix.tests = std::max(prefix.tests, test + 1);
    prefix.test_at[position] = static_cast<Byte>(test);
  }
  const VectorCosts& costs = options.costs.of(options.target);
  const double for_a_block =
      static_cast<double>(prefix.tests) * costs.mask +
      static_cast<double>(prefix.size * (1 + edits_)) * options.costs.look_up;
  return std::make_unique<const EditPrefilter>(
      prefix, LEAPFIND_FOR_TARGET(choose_prefix_loop, options.target)(edits_),
      for_a_block * cache_line / static_cast<double>(cache_line - prefix.size - edits_));
}

}  // namespace leapfind::detail
#endif
