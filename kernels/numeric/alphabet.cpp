#include <leapfind/alphabet.hpp>

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include <leapfind/frames.hpp>

#include "core/messages.hpp"

namespace leapfind {

Alphabet::Alphabet(std::string_view symbols, bool ignore_case) : symbols_(symbols) {
  if (symbols.size() < 2) {
    throw std::invalid_argument("an alphabet needs 2 to 256 symbols (got " + quote(symbols) + ")");
  }
  digits_.fill(-1);
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    const auto byte = static_cast<detail::Byte>(symbols[i]);
    const bool folded = ignore_case && detail::is_letter(byte);
    if (digits_[byte] >= 0) {
      throw std::invalid_argument("the alphabet repeats the symbol " + quote(symbols.substr(i, 1)) +
                                  (folded ? ", case being ignored" : "") + "; list each byte once");
    }
    digits_[byte] = static_cast<std::int16_t>(i);
    if (folded) digits_[byte ^ detail::case_bit] = digits_[byte];
  }
}

Alphabet Alphabet::bytes() {
  std::array<detail::Byte, 256> all{};
  std::iota(all.begin(), all.end(), 0);
  return Alphabet(as_text(all));
}

std::size_t Alphabet::widest_window(unsigned bits) const noexcept {
  const std::size_t top_digit = size() - 1;
  std::size_t width = 0;
  // `room` is the largest value that the symbols still to come may have.
  for (WideFrame room = ~WideFrame{0} >> (128 - std::clamp(bits, 1U, 128U)); room >= top_digit;
       ++width) {
    room = (room - top_digit) / size();
  }
  return width;
}

}  // namespace leapfind
