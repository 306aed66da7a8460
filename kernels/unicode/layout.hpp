// One way in which the start of a Unicode pattern may lie in bytes, and the signs of any other.
//
// Most spellings of a character have one length, as its two cases do, so a motif covers them. Any
// other match has a first character that departs from the motif, such as a Kelvin sign or a
// combining accent. Such characters are rare, and each can lie at only a few distances from the
// start.
#pragma once

#include "motif/motif_problem.hpp"
#include "unicode/normal_form.hpp"

namespace leapfind::detail {

struct Departure {
  const Character* character;
  uint64_t distances;  // a bit for each
};

class Layout {
 public:
  // For a spelling's first characters. With `plain`, it ends before the first departure.
  Layout(const NormalForm& form, std::span<const Character* const> spelling, bool plain);

  // Null if it has no character.
  const MotifProblem* motif() const { return motif_.get(); }
  std::span<const Departure> departures() const { return departures_; }
  // For the first bytes of the departures. Null if there are none, or one is a single byte.
  const MotifProblem* departure_motif() const { return departure_motif_.get(); }

 private:
  void add_departure(const Character* character, size_t distance);
  void make_departure_motif();

  std::unique_ptr<const MotifProblem> motif_;
  std::vector<Departure> departures_;
  std::unique_ptr<const MotifProblem> departure_motif_;
};

}  // namespace leapfind::detail
