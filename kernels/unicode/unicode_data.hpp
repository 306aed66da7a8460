// What the Unicode search needs to know of characters. The library `leapfind::unicode` supplies it.
#pragma once

#include <string>

#include "core/byte_set.hpp"

namespace leapfind::detail {

struct UnicodeData {
  unsigned (*combining_class)(char32_t) noexcept;
  // The first bytes of the characters whose class is not 0.
  ByteSet (*leads_of_marks)();
  // The full canonical decomposition, and the full case folding.
  std::u32string (*decomposed)(char32_t);
  std::u32string (*folded)(char32_t);
  // The other characters for which one of those two, or the simple folding, begins with this one.
  std::u32string (*sources_of)(char32_t);
  // Takes NFD, and gives NFC.
  std::u32string (*composed)(std::u32string);
};

}  // namespace leapfind::detail
