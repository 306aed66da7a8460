// A filter for a part of a match, which begins `nearest` to `furthest` bytes after the match's
// start.
#pragma once

#include "exact/short_search.hpp"
#include "motif/motif_problem.hpp"
#include "motif/nibble_filter.hpp"

namespace leapfind::detail {

class PartFilter {
 public:
  // For a part that is a motif. Where a mask can test enough of its positions, those are probed as
  // an exact pattern's are. Otherwise the most telling sixteen go to a nibble filter.
  PartFilter(const MotifProblem& motif, size_t nearest, size_t furthest,
             const ShortSearchOptions& options);
  PartFilter(const NibbleFilter& nibbles, size_t nearest, size_t furthest, const Target& target);

  // What a start that passes costs, if it stands for so many starts of a match.
  static double cost_of_verifying(size_t starts, const Costs& costs);

  // False if it needs a byte shuffle that the target lacks, or if mismatches let every start pass.
  bool is_usable() const { return probe_loop_ != nullptr || nibble_loop_ != nullptr; }
  size_t nearest() const { return nearest_; }
  size_t furthest() const { return furthest_; }
  // Nanoseconds for a cache line.
  double cost() const { return cost_; }

  // The first offset from `begin` on at which the part may lie. If none is before `end`, `end` or
  // more.
  size_t first(const Text& text, size_t begin, size_t end) const {
    if (probe_loop_ == nullptr) return nibble_loop_(*nibbles_, text.data, text.size, begin, end);
    end = std::min(end, text.starts(probes_.pattern.size));
    if (begin >= end) return npos;
    const auto [base, bits] = probe_loop_(probes_, text.data, text.size, begin, end);
    return bits == 0 ? npos : base + lowest_bit(bits);
  }

 private:
  struct NarrowPositions;

  bool try_probes(const MotifProblem& motif, const ShortSearchOptions& options);
  void use_nibbles(const NibbleFilter& nibbles, const Target& target);

  size_t nearest_;
  size_t furthest_;
  double cost_ = 0;
  ShortFilterLoop probe_loop_ = nullptr;
  ShortPattern probes_{};
  std::shared_ptr<const NarrowPositions> probed_;  // has the bytes of `probes_`
  NibbleLoop nibble_loop_ = nullptr;
  std::shared_ptr<const NibbleFilter> nibbles_;
};

}  // namespace leapfind::detail
