// What is sought. The planner and the drivers know no more than this; kernels know their own kind.
#pragma once

#include <string_view>

#include "core/assertions.hpp"
#include "core/byte_model.hpp"
#include "core/byte_set.hpp"
#include "core/kind.hpp"
#include "core/match.hpp"
#include "core/text.hpp"

namespace leapfind::detail {

struct MatchShape {
  size_t shortest;
  size_t longest;
  // Whether all matches have one length and one pattern, so that an offset says everything.
  bool uniform = true;
  // False if `Overlap` can make no difference to the results. See also `may_overlap`.
  bool heeds_overlap = false;
  // Whether the bytes after a match can rule it out. `longest` then includes them.
  bool looks_ahead = false;

  // That of every match, if they are `uniform`.
  Extent extent() const { return {static_cast<uint32_t>(longest), 0}; }
};

class Problem {
 public:
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;

  const ProblemKind& kind() const { return kind_; }
  const MatchShape& shape() const { return shape_; }

  // Whether `match`, which lies within `text`, is one. Plain and slow: it is there to check
  // kernels.
  virtual bool verify(Text text, const Match& match) const = 0;

  // Does the part of the set-up that only planning needs, if the constructor has put it off. For
  // one thread at a time, though others may be in a short search. It does not allocate.
  virtual void analyse() const noexcept {}

  // False if a closer look than the constructor's shows that no two matches can overlap.
  virtual bool may_overlap() const noexcept { return true; }

  // False if what follows `end` might rule out a match that a text which ended there would have.
  virtual bool ends_cleanly(Text /*text*/, size_t /*end*/) const { return true; }

  // What the problem suggests about a text that has not been seen.
  virtual TextModel expected_text() const = 0;
  // Bytes that such a text is likely to consist of, by which a profile's rules are chosen.
  virtual Text typical_bytes() const = 0;

  // What those rules are looked up by besides the text: the pattern's length, or a set's size.
  virtual size_t workload_size() const { return shape_.longest; }

  // For a kernel, which is given only problems of its own kind.
  template <class Derived>
  const Derived& as() const {
    LEAPFIND_ASSERT(dynamic_cast<const Derived*>(this) != nullptr);
    return static_cast<const Derived&>(*this);
  }

 protected:
  Problem(const ProblemKind& kind, const MatchShape& shape) : kind_(kind), shape_(shape) {}
  ~Problem() = default;

 private:
  const ProblemKind& kind_;
  MatchShape shape_;
};

}  // namespace leapfind::detail
