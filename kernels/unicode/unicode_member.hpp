// What a Unicode pattern tells the drivers, whether it is searched alone or in a folded set.
#pragma once

#include "core/member.hpp"
#include "unicode/repertoire.hpp"

namespace leapfind::detail {

extern const ProblemKind unicode_kind;

class UnicodeMember : public OneMatchMember {
 public:
  const Repertoire& repertoire() const { return repertoire_; }
  size_t symbols() const final { return symbols_; }
  bool ends_cleanly(Text text, size_t end) const final {
    return end == text.size || (text.data[end] / 64 != 2 && !repertoire_.is_mark_at(text, end));
  }
  Outline outline() const final {
    return {.form = Outline::Form::unicode, .spans_lines = pattern_.find('\n') != npos};
  }
  void each_pattern(const PatternVisitor& visit) const final { visit(0, pattern_); }
  void add_to(Digest& digest) const final {
    digest.add(pattern_).add_flags(
        {rules().ignore_case, repertoire_.canonical(), repertoire_.folds_simply()});
  }
  TextModel expected_text() const final {
    return TextModel::guess({typical_bytes().data, typical_bytes().size});
  }
  Text typical_bytes() const final { return Text(std::string_view(pattern_).substr(0, 256)); }

 protected:
  // `codes` is the normal form of `utf8`. The repertoire outlives this object.
  UnicodeMember(const Repertoire& repertoire, std::string_view utf8, std::u32string_view codes)
      : OneMatchMember(unicode_kind, repertoire.shape_of(codes)),
        repertoire_(repertoire),
        pattern_(utf8),
        symbols_(codes.size()) {}
  ~UnicodeMember() = default;

 private:
  const Repertoire& repertoire_;
  std::string pattern_;
  size_t symbols_;
};

}  // namespace leapfind::detail
