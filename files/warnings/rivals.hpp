// Finds two patterns of a set that can match at one place, where only one of them is reported.
#pragma once

#include <mutex>

#include "files/warnings/evidence.hpp"

namespace leapfind::files {

// Safe to share between threads.
class Rivals {
 public:
  // The problem outlives this object. It is a set of a leftmost kind.
  Rivals(const detail::Problem& problem, const detail::Outline& outline);

  // The number of patterns whose matches `check` wants to know of.
  std::size_t patterns_to_track() const { return motifs_; }
  void check(Evidence& evidence) const;

 private:
  // A motif's first 32 positions, with each byte reduced to three bits that tell the bases apart.
  // Bit i of word v says whether position i allows a byte of the value v.
  struct Sketch {
    std::array<std::uint32_t, 8> allows{};
    std::size_t length = 0;
  };
  using Pair = std::pair<std::size_t, std::size_t>;

  void make_sketches() const;
  bool can_both_match(std::size_t one, std::size_t other) const;
  std::optional<Pair> among_motifs(const std::vector<bool>& reported) const;
  std::string describe(std::size_t index) const;

  const detail::Problem& problem_;
  std::size_t motifs_;
  std::size_t mismatches_;
  std::size_t strands_;
  std::optional<Pair> duplicates_;  // among literals
  mutable std::once_flag sketched_;
  mutable std::vector<Sketch> sketches_;
};

}  // namespace leapfind::files
