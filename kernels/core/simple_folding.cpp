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

  bool has(int code) const { return code >= first && code <= last && (code - first) % step == 0; }
};

// In ascending order.
constexpr FoldedRange folded_ranges[] = {
#include "core/case_folding.inc"
};

constexpr auto into_ascii = [] {
  std::pair<std::array<FoldedRange, 4>, size_t> found{};
  for (const FoldedRange& range : folded_ranges) {
    if (range.first + range.shift < 0x80) found.first.at(found.second++) = range;
  }
  return found;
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

SimpleCases::SimpleCases(char32_t code) noexcept {
  const auto folded = static_cast<int>(simply_folded(code));
  codes_[size_++] = static_cast<char32_t>(folded);
  const auto add_source = [&](const FoldedRange& range) {
    if (range.has(folded - range.shift) && size_ < codes_.size())
      codes_[size_++] = static_cast<char32_t>(folded - range.shift);
  };
  // Most characters that are asked for are ASCII, which few ranges fold to.
  if (folded < 0x80) {
    for (size_t i = 0; i < into_ascii.second; ++i) add_source(into_ascii.first[i]);
  } else {
    std::ranges::for_each(folded_ranges, add_source);
  }
  for (size_t i = 1; i < size_ && codes_[i] < codes_[i - 1]; ++i)
    std::swap(codes_[i], codes_[i - 1]);
}

}  // namespace leapfind::detail
