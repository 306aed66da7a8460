// Hex with wildcards, as YARA, IDA, x64dbg, debuggers and C sources write it.

#include <algorithm>
#include <utility>

#include "motif/syntax.hpp"

namespace leapfind::detail {
namespace {

constexpr std::string_view hex_separators = " \t\r\n:,-{}";

class HexReader : SyntaxReader {
 public:
  HexReader(std::string_view text, const TokenSink& sink) : SyntaxReader("hex", text, sink) {}

  void read() {
    skip_separators();
    // The name of a YARA string.
    if (take("$")) {
      while (!at_end() && !next_is_one_of("={")) ++at_;
      if (!take("=")) refuse(0, "a YARA string is written as $name = { 48 8D }");
    }
    std::vector<size_t> open;  // where each ( is that is not closed yet
    bool has_just_opened = false;
    for (skip_separators(); !at_end(); skip_separators()) {
      const size_t begin = at_;
      if (std::exchange(has_just_opened, false) && next_is_one_of(")"))
        refuse(begin, "these brackets are empty");
      if (open.empty() && take_modifier()) continue;
      if (!open.empty() && next_is_one_of("|)")) {
        const bool closes = text_[at_++] == ')';
        if (closes) open.pop_back();
        emit({closes ? Token::Kind::close : Token::Kind::bar}, begin);
      } else if (take("[")) {
        emit(ByteSet::all(), read_range(begin, "-", "]", "write a jump as [4] or [2-4]"), begin);
      } else if (const std::optional<ByteSet> set =
                     take("(") ? read_one_byte_alternatives() : read_byte()) {
        emit(*set, {}, begin);
      } else {
        open.push_back(begin);
        has_just_opened = true;
        emit({Token::Kind::open}, begin);
      }
    }
    if (!open.empty()) refuse(open.back(), "this ( is not closed");
  }

 private:
  // YARA's only modifier for hex. It keeps a match out of YARA's output, and changes no match.
  bool take_modifier() {
    return rest().starts_with("private") && text_.rfind('}', at_) != std::string_view::npos &&
           take("private");
  }

  void skip_separators() {
    for (;;) {
      const size_t begin = at_;
      if (next_is_one_of(hex_separators)) {
        ++at_;
      } else if (take("//")) {
        at_ = std::min(text_.size(), text_.find_first_of("\r\n", at_));
      } else if (take("/*")) {
        const size_t end = text_.find("*/", at_);
        if (end == std::string_view::npos) refuse(begin, "this comment is not closed");
        at_ = end + 2;
      } else {
        return;
      }
    }
  }

  bool ends_token(size_t at) const {
    return at >= text_.size() || hex_separators.find(text_[at]) != std::string_view::npos ||
           std::string_view("|()[\\/~").find(text_[at]) != std::string_view::npos;
  }

  ByteSet read_byte() {
    const bool negated = take("~");
    const bool prefixed = take("0x") || take("0X") || take("\\x");
    if (prefixed) skip_separators();
    const size_t begin = at_;
    if (next_is_one_of("*+"))
      refuse(begin, "'*' and '+' are not supported; write ?? for any byte, or [N] for N of them");
    // IDA has a lone ? for any byte, and C a lone digit after 0x.
    const bool lone = !at_end() && ends_token(at_ + 1) && (prefixed || text_[at_] == '?');
    const std::string_view digits = rest().substr(0, lone ? 1 : 2);
    at_ += digits.size();
    const auto is_digit = [](char digit) { return digit == '?' || hex_digit(digit); };
    if ((digits.size() < 2 && !lone) || !std::ranges::all_of(digits, is_digit))
      refuse(begin, "give two of 0-9, a-f and ? for each byte, as in '7f ?? 4c 46'");
    const ByteSet set =
        digits == "?" ? ByteSet::all() : spelt_by(lone ? '0' : digits[0], digits.back());
    if (negated && set == ByteSet::all()) refuse(begin, "no byte is other than any byte");
    return negated ? ~set : set;
  }

  static ByteSet spelt_by(char high_digit, char low_digit) {
    const std::optional<unsigned> high = hex_digit(high_digit);
    const std::optional<unsigned> low = hex_digit(low_digit);
    ByteSet set;
    // The sixteen bytes that share a high digit are neighbouring bits of the set.
    const uint64_t lows = low ? uint64_t{1} << *low : 0xFFFF;
    for (unsigned row = high.value_or(0); row <= high.value_or(15); ++row)
      set.words[row / 4] |= lows << 16 * (row % 4);
    return set;
  }

  // These make one position. If they are of any other kind, it reads nothing.
  std::optional<ByteSet> read_one_byte_alternatives() {
    const size_t begin = at_;
    ByteSet set;
    for (skip_separators(); !at_end() && !next_is_one_of("([|)"); skip_separators()) {
      set |= read_byte();
      skip_separators();
      if (take(")")) return set;
      if (!take("|")) break;
    }
    at_ = begin;
    return {};
  }
};

}  // namespace

void read_hex(std::string_view text, const TokenSink& sink) { HexReader(text, sink).read(); }

}  // namespace leapfind::detail
