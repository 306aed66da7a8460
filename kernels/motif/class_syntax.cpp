// The regular expressions that have no groups, no anchors and no unbounded repeat.

#include "core/messages.hpp"
#include "motif/syntax.hpp"

namespace leapfind::detail {
namespace {

std::optional<ByteSet> named_class(char letter) {
  ByteSet set = ByteSet::range('0', '9');
  switch (letter | case_bit) {
    case 'd':
      break;
    case 'w':
      set |= ByteSet::range('a', 'z').with_both_cases();
      set.add('_');
      break;
    case 's':
      set = ByteSet::of(" \t\n\v\f\r");
      break;
    default:
      return {};
  }
  return (letter & case_bit) != 0 ? set : ~set;
}

class ClassReader : SyntaxReader {
 public:
  ClassReader(std::string_view text, const TokenSink& sink) : SyntaxReader("class", text, sink) {}

  void read() {
    while (!at_end()) {
      const size_t begin = at_;
      // A character of several bytes is repeated whole.
      const std::string_view character = rest().substr(0, utf8_length(rest()));
      if (character.size() > 1) {
        at_ += character.size();
        emit_character(character, read_repeat(), begin);
      } else {
        const ByteSet set = read_position();
        emit(set, read_repeat(), begin);
      }
    }
  }

 private:
  // Each optional copy is an alternative to nothing.
  void emit_character(std::string_view character, Repeat repeat, size_t begin) const {
    for (size_t copy = 0; copy < repeat.most; ++copy) {
      if (copy >= repeat.least) emit({Token::Kind::open}, begin);
      for (const char byte : character) emit(ByteSet::of(static_cast<Byte>(byte)), {}, begin);
      if (copy < repeat.least) continue;
      emit({Token::Kind::bar}, begin);
      emit({Token::Kind::close}, begin);
    }
  }

  ByteSet read_position() {
    const size_t begin = at_;
    if (next_is_one_of("*+"))
      refuse(
          at_,
          "a repeat with no upper bound is not supported; write {N,M}, or \\ before it for itself");
    if (next_is_one_of("(|)"))
      refuse(at_,
             "groups and alternatives are not supported; write [ab], or \\ before it for itself");
    if (next_is_one_of("^$"))
      refuse(at_, "anchors are not supported; write \\ before it for itself");
    if (next_is_one_of("{?"))
      refuse(at_, "there is nothing to repeat; write \\ before it for itself");
    if (take(".")) return ByteSet::all();
    return take("[") ? read_bracket(begin) : read_member();
  }

  ByteSet read_member() {
    const size_t begin = at_;
    if (!take("\\")) return ByteSet::of(static_cast<Byte>(text_[at_++]));
    if (at_end()) refuse(begin, "write \\\\ for a backslash");
    const char letter = text_[at_++];
    if (const auto named =
            is_letter(static_cast<Byte>(letter)) ? named_class(letter) : std::nullopt)
      return *named;
    if (const size_t control = std::string_view("tnvfr").find(letter);
        control != std::string_view::npos)
      return ByteSet::of(static_cast<Byte>('\t' + control));
    if (letter == 'x') {
      const std::string_view digits = rest().substr(0, 2);
      at_ += digits.size();
      if (digits.size() < 2 || !hex_digit(digits[0]) || !hex_digit(digits[1]))
        refuse(begin, "\\x takes two hex digits");
      return ByteSet::of(static_cast<Byte>(*hex_digit(digits[0]) << 4 | *hex_digit(digits[1])));
    }
    // GNU's \< and \> are anchors.
    if (named_class('w')->has(static_cast<Byte>(letter)) || (letter & 0x80) != 0 || letter == '<' ||
        letter == '>')
      refuse(begin,
             "the escapes are \\d \\w \\s \\D \\W \\S \\t \\n \\v \\f \\r \\xNN, and punctuation");
    return ByteSet::of(static_cast<Byte>(letter));
  }

  ByteSet read_bracketed_member() {
    if (rest().starts_with("[:") || rest().starts_with("[=") || rest().starts_with("[."))
      refuse(at_, "POSIX classes are not supported; write \\d, \\w, \\s or a range");
    if ((text_[at_] & 0x80) != 0) refuse(at_, "a class holds single bytes; write them as \\xNN");
    return read_member();
  }

  ByteSet read_bracket(size_t begin) {
    const bool negated = take("^");
    ByteSet set;
    // A ] that comes first is a member.
    do {
      if (at_end()) refuse(begin, "this [ is not closed");
      const size_t member = at_;
      const ByteSet first = read_bracketed_member();
      set |= first;
      if (rest().size() < 2 || rest().starts_with("-]") || !take("-")) continue;
      const ByteSet last = read_bracketed_member();
      if (first.size() != 1 || last.size() != 1 || first.lowest() > last.lowest())
        refuse(member, "a range runs from one byte up to another; write \\- for a hyphen");
      set |= ByteSet::range(first.lowest(), last.lowest());
    } while (!take("]"));
    return negated ? ~set : set;
  }

  Repeat read_repeat() { return take("?") ? Repeat{0, 1} : read_braces(); }
};

}  // namespace

void read_classes(std::string_view text, const TokenSink& sink) { ClassReader(text, sink).read(); }

}  // namespace leapfind::detail
