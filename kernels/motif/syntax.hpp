// What the readers of the motif syntaxes share.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "core/byte_set.hpp"

namespace leapfind::detail {

// Receives `count` positions that allow this set. Returns false if they are too many.
using PositionSink = std::function<bool(const ByteSet& set, size_t count)>;

// Each throws `std::invalid_argument`, which names the position.
void read_hex(std::string_view text, const PositionSink& sink);
void read_classes(std::string_view text, const PositionSink& sink);
void read_iupac(std::string_view text, const PositionSink& sink);

// The complement of a nucleotide code, in its own case. Any other byte is its own.
Byte complement_of(Byte code);

inline std::optional<unsigned> hex_digit(char letter) {
  const int lower = letter | case_bit;
  const bool valid = (letter >= '0' && letter <= '9') || (lower >= 'a' && lower <= 'f');
  return valid ? std::optional<unsigned>(letter % 16 + letter / 64 * 9) : std::nullopt;
}

class SyntaxReader {
 protected:
  SyntaxReader(std::string_view syntax, std::string_view text, const PositionSink& sink)
      : syntax_(syntax), text_(text), sink_(sink) {}

  bool at_end() const { return at_ == text_.size(); }
  std::string_view rest() const { return text_.substr(at_); }
  bool next_is_one_of(std::string_view letters) const {
    return !at_end() && letters.find(text_[at_]) != std::string_view::npos;
  }
  // Passes `expected` if it comes next.
  bool take(std::string_view expected);
  // A decimal number, which stops growing once it is far past any limit.
  std::optional<size_t> take_number();

  // For what was read from `begin` on.
  void emit(const ByteSet& set, size_t count, size_t begin) const;
  [[noreturn]] void refuse(size_t begin, std::string_view why) const;

  std::string_view syntax_;
  std::string_view text_;
  size_t at_ = 0;

 private:
  const PositionSink& sink_;
};

}  // namespace leapfind::detail
