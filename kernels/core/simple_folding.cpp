#include "core/simple_folding.hpp"

#include <algorithm>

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

}  // namespace

char32_t simply_folded(char32_t code) noexcept {
  const auto number = static_cast<int>(code);
  const auto* const range = std::ranges::lower_bound(folded_ranges, number, {}, &FoldedRange::last);
  return range != std::end(folded_ranges) && range->has(number)
             ? static_cast<char32_t>(number + range->shift)
             : code;
}

std::u32string simple_cases_of(char32_t code) {
  std::u32string cases(1, simply_folded(code));
  const auto folded = static_cast<int>(cases[0]);
  for (const FoldedRange& range : folded_ranges) {
    if (range.has(folded - range.shift)) cases += static_cast<char32_t>(folded - range.shift);
  }
  std::ranges::sort(cases);
  return cases;
}

}  // namespace leapfind::detail
