// The search for every spelling of a pattern in UTF-8.
#pragma once

#include "unicode/layout.hpp"

namespace leapfind::detail {

extern const ProblemKind unicode_kind;

// The form is a base class so that it is constructed first.
class UnicodeProblem final : NormalForm, public Member {
 public:
  // Throws `std::invalid_argument`.
  UnicodeProblem(const UnicodeData& data, std::string_view utf8, const UnicodeOptions& options);

  const NormalForm& form() const { return *this; }
  // The composed one first.
  std::span<const Layout> layouts() const { return layouts_; }
  // Without the character that follows it.
  size_t longest_match() const { return shape().longest - (shape().looks_ahead ? 4 : 0); }
  // Whether some character has no class, and yet decomposes into marks alone, as U+0F73 does. A
  // match may then start or end inside a run of marks.
  bool splits_marks() const;

  size_t length_at(Text text, size_t start, size_t& work) const override {
    return form().length_at(text, start, work);
  }
  size_t symbols() const override { return codes().size(); }
  std::vector<Seed> seeds(SeedShape shape) const override;
  bool ends_cleanly(Text text, size_t end) const override {
    return end == text.size || (text.data[end] / 64 != 2 && !is_mark_at(text, end));
  }
  Outline outline() const override {
    return {.form = Outline::Form::unicode, .spans_lines = codes().find(U'\n') != npos};
  }
  void each_pattern(const PatternVisitor& visit) const override { visit(0, pattern_); }
  TextModel expected_text() const override {
    return TextModel::guess({typical_bytes().data, typical_bytes().size});
  }
  Text typical_bytes() const override { return Text(std::string_view(pattern_).substr(0, 256)); }

 private:
  std::string pattern_;
  std::vector<Layout> layouts_;
};

}  // namespace leapfind::detail
