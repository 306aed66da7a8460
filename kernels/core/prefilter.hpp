// The short search of every kind but one exact pattern.
//
// A prefilter is made with its searcher and needs no set-up, so a call that finds nothing makes no
// cursor, block or plan. It tests what every match must have, and passes few other starts.
#pragma once

#include <memory>

#include "core/costs.hpp"
#include "core/matcher.hpp"

namespace leapfind::detail {

// Tells a prefilter when candidates are so frequent that a plan would be faster.
class CandidateBudget {
 public:
  // `credit` candidates are allowed at once, and more as the search goes on from `begin`.
  CandidateBudget(size_t begin, size_t credit)
      : begin_(begin), credit_(credit * starts_for_a_candidate) {}

  void charge(size_t compared_bytes) {
    spent_ += starts_for_a_candidate + compared_bytes;
    compared_ += compared_bytes;
  }
  bool allows(size_t offset) const { return spent_ <= credit_ + minus_or_zero(offset, begin_); }
  size_t compared() const { return compared_; }

 private:
  // A candidate costs a mispredicted branch, in which time a filter passes about this many starts.
  static constexpr size_t starts_for_a_candidate = 128;

  size_t begin_;
  size_t credit_;
  size_t spent_ = 0;
  size_t compared_ = 0;
};

class Prefilter {
 public:
  Prefilter(const Prefilter&) = delete;
  Prefilter& operator=(const Prefilter&) = delete;
  virtual ~Prefilter() = default;

  // No match starts from `begin` up to the result, which is at most `end`. It takes time linear in
  // that range. `begin` is below `end`, and `end` is within the text.
  virtual size_t first_possible(const Text& text, size_t begin, size_t end) const noexcept = 0;

  // As `Matcher::scan`, but it stops when the budget is spent. One that cannot decide a candidate
  // stops at the first.
  virtual size_t scan(Scan& scan, size_t begin, size_t end,
                      CandidateBudget& /*budget*/) const noexcept {
    return first_possible(scan.text, begin, end);
  }
  virtual bool decides() const { return false; }
  // If so, it first finds out whether a text is dense with candidates, and chooses its filter by
  // that. A plan that does not ask may then be faster on even the shortest text.
  virtual bool suits_any_text() const { return false; }

  // Nanoseconds for a cache line of text.
  double cost() const { return cost_; }

 protected:
  explicit Prefilter(double cost) : cost_(cost) {}

 private:
  double cost_;
};

// Null where there is none.
using OwnedPrefilter = std::unique_ptr<const Prefilter>;

// Passes what any of the parts does. Null if some part is, or if there is none.
OwnedPrefilter any_of(std::vector<OwnedPrefilter> parts);
// For a search whose every match has one of `part`, at most `distance` bytes after its start.
OwnedPrefilter within(size_t distance, OwnedPrefilter part);

}  // namespace leapfind::detail
