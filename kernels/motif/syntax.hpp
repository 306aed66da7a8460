// What the readers of the motif syntaxes share.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "core/byte_set.hpp"

namespace leapfind::detail {

// A step of a motif: some positions that allow one set, or a mark around or between alternatives.
struct Token {
  enum class Kind : Byte { positions, open, bar, close };

  Kind kind = Kind::positions;
  ByteSet set{};
  size_t least = 0;
  size_t most = 0;

  bool is_fixed() const { return kind == Kind::positions && least == most; }
};

// Returns why it refuses the token, or else nothing.
using TokenSink = std::function<std::optional<std::string>(const Token&)>;

// Each throws `std::invalid_argument`, which names the position.
using ReadSyntax = void (*)(std::string_view text, const TokenSink& sink);
void read_hex(std::string_view text, const TokenSink& sink);
void read_classes(std::string_view text, const TokenSink& sink);
void read_iupac(std::string_view text, const TokenSink& sink);

// The complement of a nucleotide code, in its own case. Any other byte is its own.
Byte complement_of(Byte code);

inline std::optional<unsigned> hex_digit(char letter) {
  const int lower = letter | case_bit;
  const bool valid = (letter >= '0' && letter <= '9') || (lower >= 'a' && lower <= 'f');
  return valid ? std::optional<unsigned>(letter % 16 + letter / 64 * 9) : std::nullopt;
}

class SyntaxReader {
 protected:
  SyntaxReader(std::string_view syntax, std::string_view text, const TokenSink& sink)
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

  struct Repeat {
    size_t least = 1;
    size_t most = 1;
  };
  // Reads "{4}" or "{2,4}", if that comes next.
  Repeat read_braces();
  // For a range whose opening has been read from `begin` on. `advice` says how to write one.
  Repeat read_range(size_t begin, std::string_view between, std::string_view closing,
                    std::string_view advice);

  // For what was read from `begin` on.
  void emit(const Token& token, size_t begin) const;
  void emit(const ByteSet& set, Repeat repeat, size_t begin) const {
    emit({Token::Kind::positions, set, repeat.least, repeat.most}, begin);
  }
  [[noreturn]] void refuse(size_t begin, std::string_view why) const;

  std::string_view syntax_;
  std::string_view text_;
  size_t at_ = 0;

 private:
  const TokenSink& sink_;
};

}  // namespace leapfind::detail
