// The problems that can be members of a general set.
#pragma once

#include "core/problem.hpp"

namespace leapfind::detail {

class Member : public Problem {
 public:
  // Of two members that match at one start, the one with more of these has the longer match.
  virtual size_t symbols() const = 0;
  // If so, that does not hold, and only the matches' own lengths tell.
  virtual bool varies_in_symbols() const { return false; }
  // If so, it needs no kernel of its own when the group that finds it gives up.
  virtual bool verifies_in_constant_time() const { return true; }

 protected:
  using Problem::Problem;
  ~Member() = default;
};

// A member that has at most one match at each start.
class OneMatchMember : public Member {
 public:
  // The length of the match at `start`, or 0 if there is none. Adds the bytes compared to `work`.
  virtual size_t length_at(Text text, size_t start, size_t& work) const = 0;
  // As `Prefilter::first_possible`, for starts around a filter's candidate. Adds to `work`.
  virtual size_t first_worth_verifying(Text /*text*/, size_t begin, size_t /*end*/,
                                       size_t& /*work*/) const {
    return begin;
  }

  bool verify(Text text, const Match& match) const final {
    size_t work = 0;
    return length_at(text, match.offset, work) == match.extent.length;
  }

 protected:
  using Member::Member;
  ~OneMatchMember() = default;
};

}  // namespace leapfind::detail
