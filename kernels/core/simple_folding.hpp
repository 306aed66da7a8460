// Unicode's simple case folding, which gives one character for one.
#pragma once

#include <leapfind/export.h>

#include <array>
#include <cstddef>

namespace leapfind::detail {

LEAPFIND_API char32_t simply_folded(char32_t code) noexcept;
// Whether an ASCII character has a case beyond ASCII, as k has the Kelvin sign.
bool has_wide_case(unsigned char ascii) noexcept;

// Every character that folds as a given one does, in ascending order.
class SimpleCases {
 public:
  explicit SimpleCases(char32_t code) noexcept;

  const char32_t* begin() const { return codes_.data(); }
  const char32_t* end() const { return begin() + size_; }

 private:
  std::array<char32_t, 4> codes_{};
  std::size_t size_ = 0;
};

}  // namespace leapfind::detail
