// One way in which the start of a Unicode pattern may lie in bytes, and the signs of any other.
//
// Most spellings of a character have one length, as its two cases do, so a motif covers them. Any
// other match has a first character that differs from the motif, such as a Kelvin sign or a
// combining accent. Such characters are rare, and each can lie at only a few distances from the
// start.
#pragma once

#include "motif/motif_problem.hpp"
#include "unicode/normal_form.hpp"

namespace leapfind::detail {

struct OtherForm {
  const Character* character;
  uint64_t distances;  // a bit for each
};

class Layout {
 public:
  // For a spelling's first characters. With `plain`, it ends before the first other form.
  Layout(const NormalForm& form, std::span<const Character* const> spelling, bool plain);

  // Null if it has no character.
  const MotifProblem* motif() const { return motif_.get(); }
  std::span<const OtherForm> other_forms() const { return other_forms_; }
  // For the first bytes of the other forms. Null if there are none, or one is a single byte.
  const MotifProblem* other_form_motif() const { return other_form_motif_.get(); }

 private:
  void add_other_form(const Character* character, size_t distance);
  void make_other_form_motif();

  std::unique_ptr<const MotifProblem> motif_;
  std::vector<OtherForm> other_forms_;
  std::unique_ptr<const MotifProblem> other_form_motif_;
};

}  // namespace leapfind::detail
