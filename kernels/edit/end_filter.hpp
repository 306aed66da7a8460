// What the edit kernels that filter share. A filter marks where a match may end, in granules of 16
// bytes, and the exact recurrence then runs only around those. It passes no byte twice, so a filter
// needs no work guard.
#pragma once

#include "edit/part.hpp"

namespace leapfind::detail {

// Marks on the bytes in [begin, end) of a text.
class Granules {
 public:
  static constexpr size_t width = 16;
  static constexpr size_t most_bytes = 64 * kib;

  Granules(size_t begin, size_t end) : begin_(begin), end_(end) {
    std::fill_n(words_.begin(), used_words(), 0);
  }

  size_t begin() const { return begin_; }
  size_t end() const { return end_; }

  // Takes any range, and marks its part within this one.
  void mark(size_t from, size_t to) {
    to = minus_or_zero(std::min(to, end_), begin_);
    from = minus_or_zero(from, begin_);
    for (size_t granule = from / width; from < to && granule * width < to; ++granule)
      words_[granule / 64] |= uint64_t{1} << granule % 64;
  }

  // Calls `go_on(from, to)` with the runs of marked bytes in order, until it returns false.
  template <class Visit>
  void each_run(const Visit& go_on) const {
    for (size_t word = 0; word < used_words(); ++word) {
      for (uint64_t bits = words_[word]; bits != 0;) {
        const size_t first = lowest_bit(bits);
        const size_t last = first + lowest_bit(~(bits >> first));
        bits &= ~low_bits(last);
        if (!go_on(begin_ + (64 * word + first) * width, begin_ + (64 * word + last) * width))
          return;
      }
    }
  }

 private:
  size_t used_words() const { return (end_ - begin_ + 64 * width - 1) / (64 * width); }

  size_t begin_;
  size_t end_;
  std::array<uint64_t, most_bytes / width / 64> words_;
};

class EndFilter : public Matcher {
 public:
  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept final;

  // Leaves each chunk of fewer ends than this to another filter, which is quicker to start.
  void hand_over(const EndFilter& other, size_t ends) {
    for_short_chunks_ = &other;
    shortest_own_chunk_ = ends;
  }

 protected:
  // A match that the filter marks at some byte has `following` bytes after that, give or take
  // `slack`.
  EndFilter(const EditProblem& problem, size_t following, size_t slack)
      : problem_(problem), following_(following), slack_(slack) {}
  // For a filter that marks where a part may end.
  EndFilter(const EditProblem& problem, Part part);

  const EditProblem& problem() const { return problem_; }
  // The granules may reach beyond the text.
  virtual void mark(Text text, Granules& granules) const noexcept = 0;

 private:
  template <class Scanner>
  void decide_chunk(Text text, size_t first, size_t last, Scanner& ends) const;

  const EditProblem& problem_;
  size_t following_;
  size_t slack_;
  const EndFilter* for_short_chunks_ = nullptr;
  size_t shortest_own_chunk_ = 0;
};

}  // namespace leapfind::detail
