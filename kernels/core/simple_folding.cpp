#include "core/simple_folding.hpp"

#include <algorithm>

#include "core/bytes.hpp"

namespace leapfind::detail {
namespace {

// Every `step`-th code point from `first` to `last` folds to the one `shift` further on.
struct FoldedRange {
  int first;
  int last;
  int step;
  int shift;

  bool has(int code) const {
    // The step is 1 or 2.
    return static_cast<unsigned>(code - first) <= static_cast<unsigned>(last - first) &&
           ((code - first) & (step - 1)) == 0;
  }
};

// In ascending order.
constexpr FoldedRange folded_ranges[] = {
#include "core/case_folding.inc"
};

// A bit for each ASCII letter, by its place in the alphabet, that a character beyond ASCII folds
// to.
constexpr uint64_t with_wide_cases = [] {
  uint64_t letters = 0;
  for (const FoldedRange& range : folded_ranges) {
    if (range.first >= 0x80 && range.first + range.shift < 0x80)
      letters |= uint64_t{1} << (range.first + range.shift) % 32;
  }
  return letters;
}();

}  // namespace

char32_t simply_folded(char32_t code) noexcept {
  if (code < 0x80) return is_letter(static_cast<Byte>(code)) ? code | case_bit : code;
  const auto number = static_cast<int>(code);
  const auto* const range = std::ranges::lower_bound(folded_ranges, number, {}, &FoldedRange::last);
  return range != std::end(folded_ranges) && range->has(number)
             ? static_cast<char32_t>(number + range->shift)
             : code;
}

bool has_wide_case(Byte ascii) noexcept {
  return is_letter(ascii) && (with_wide_cases >> ascii % 32 & 1) != 0;
}

SimpleCases::SimpleCases(char32_t code) noexcept {
  const auto folded = static_cast<int>(simply_folded(code));
  codes_[size_++] = static_cast<char32_t>(folded);
  for (const FoldedRange& range : folded_ranges) {
    if (range.has(folded - range.shift) && size_ < codes_.size())
      codes_[size_++] = static_cast<char32_t>(folded - range.shift);
  }
  for (size_t i = 1; i < size_ && codes_[i] < codes_[i - 1]; ++i)
    std::swap(codes_[i], codes_[i - 1]);
}

}  // namespace leapfind::detail
