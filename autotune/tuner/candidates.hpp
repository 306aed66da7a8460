// The plans that a tournament tries: first a broad choice, and then those near its leaders.
#pragma once

#include "plan/planner.hpp"

namespace leapfind::autotune {

// A plan, and how many of the sizes of call, from the smallest on, take the short search instead.
struct Candidate {
  bool operator==(const Candidate&) const = default;

  detail::Plan plan;
  std::size_t short_sizes = 0;
};

class Candidates {
 public:
  // `sizes` ascend. A rule cannot say how a set is built, and so does without `may_construct`.
  Candidates(std::vector<std::size_t> sizes, detail::KernelList field, const Limits& limits,
             bool may_construct)
      : sizes_(std::move(sizes)), field_(field), limits_(limits), may_construct_(may_construct) {}

  // The kernels take turns, so that a short budget still covers each of them.
  std::vector<Candidate> first(const detail::Context& context) const;
  // The plans one step from a candidate that suits the problem. `context` is gone by the time that
  // the candidate has proved good, so they are worked out while it is built.
  std::vector<Candidate> near(const Candidate& candidate, const detail::Context& context) const;

  // If so, its plan only says how the tables and the prefilter are built.
  bool is_all_short(const Candidate& candidate) const {
    return candidate.short_sizes == sizes_.size();
  }
  detail::TunedSearch as_tuned(const Candidate& candidate, std::uint64_t digest) const;

 private:
  std::size_t sizes_up_to(std::size_t size) const;

  std::vector<std::size_t> sizes_;
  detail::KernelList field_;
  Limits limits_;
  bool may_construct_;
};

}  // namespace leapfind::autotune
