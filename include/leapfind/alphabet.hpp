// The digits in which a numeric search reads its windows.
#pragma once

#include <leapfind/standard.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace leapfind {

/// An ordered list of 2 to 256 distinct bytes. The first stands for 0, the next for 1, and so on.
class LEAPFIND_API Alphabet {
 public:
  /// With `ignore_case`, both cases of an ASCII letter stand for the same digit. Throws
  /// `std::invalid_argument` if there are too few symbols or one is repeated.
  explicit Alphabet(std::string_view symbols, bool ignore_case = false);

  static Alphabet binary() { return Alphabet("01"); }
  static Alphabet digits() { return Alphabet("0123456789"); }
  /// Takes the letters in either case.
  static Alphabet hex() { return Alphabet("0123456789abcdef", true); }
  static Alphabet dna() { return Alphabet("ACGT"); }
  /// Every byte, in ascending order.
  static Alphabet bytes();

  /// The base.
  std::size_t size() const noexcept { return symbols_.size(); }
  std::string_view symbols() const noexcept { return symbols_; }
  /// The digit that `symbol` stands for, or -1 if it is not in the alphabet.
  int digit(char symbol) const noexcept { return digits_[static_cast<unsigned char>(symbol)]; }

  /// The most symbols whose value always fits in `bits` bits, which is 1 to 128.
  std::size_t widest_window(unsigned bits) const noexcept;

 private:
  std::string symbols_;
  std::array<std::int16_t, 256> digits_{};
};

}  // namespace leapfind
