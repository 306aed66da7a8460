// Rules out starts of a gapped motif by its runs of plain bytes, each of which has to occur at a
// suitable distance. A vector then passes over a gap that the automaton takes a byte at a time.
#pragma once

#include <vector>

#include "exact/short_search.hpp"
#include "gapped/tokens.hpp"

namespace leapfind::detail {

class StartFilter {
 public:
  // Every match has `run`, so many bytes after its start. The run's bytes outlive this object.
  void add(const ExactPattern& run, Lengths before) {
    ShortProbes probes{{}, static_cast<uint32_t>(std::min(run.size, ShortProbes::most))};
    for (size_t i = 1; i < probes.count; ++i)
      probes.positions[i] = static_cast<uint32_t>(i * (run.size - 1) / (probes.count - 1));
    const ShortPattern query{run, probes};
    runs_.push_back({query, short_filter(query, best_target()), before});
  }

  LEAPFIND_INLINE void prefetch() const {
    if (!runs_.empty()) prefetch_object(runs_.front().query.pattern.bytes);
  }

  // No match starts from `begin` up to the result, which is at most `end`. Adds its vectors, as if
  // they had 16 bytes, to `work`.
  size_t first_possible(Text text, size_t begin, size_t end, size_t& work) const {
    for (const auto& [query, filter, before] : runs_) {
      const size_t from = begin + before.least;
      const size_t to = std::min(end + before.most, text.starts(query.pattern.size));
      if (begin >= end || from >= to) return end;
      const auto [base, bits] = filter(query, text.data, text.size, from, to);
      const size_t found = bits != 0 ? base + lowest_bit(bits) : to;
      work += 1 + (found - from) / 16;
      if (bits == 0) return end;
      begin = std::max(begin, minus_or_zero(found, before.most));
    }
    return std::min(begin, end);
  }

 private:
  struct Run {
    ShortPattern query;
    ShortFilterLoop filter;
    Lengths before;
  };

  std::vector<Run> runs_;
};

}  // namespace leapfind::detail
