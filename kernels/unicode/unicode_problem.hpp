// The search for every spelling of a pattern in UTF-8.
#pragma once

#include "unicode/layout.hpp"
#include "unicode/unicode_member.hpp"

namespace leapfind::detail {

// The form is a base class so that it is constructed first.
class UnicodeProblem final : NormalForm, public UnicodeMember {
 public:
  // Throws `std::invalid_argument`.
  UnicodeProblem(Normalizer& normalizer, std::string_view utf8);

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
  OwnedPrefilter make_prefilter(const ShortSearchOptions& options) const override;

 private:
  std::vector<Layout> layouts_;
};

}  // namespace leapfind::detail
