// The matcher of the set kernels that work by blocks: `buckets`, `dfa` and `hashed`.
#pragma once

#include "core/messages.hpp"
#include "set/buckets.hpp"
#include "set/set_problem.hpp"
#include "vector/reading.hpp"

namespace leapfind::detail {

// Any of the filters may be missing. The table runs first, because it expects a block with no
// marks.
struct SetFilters {
  void mark(Block& block) const {
    if (table != nullptr) table->mark(block);
    if (buckets != nullptr) bucket_loop(*buckets, block, prefetch);
    if (index != nullptr) index_loop(*index, block, prefetch);
  }

  const TransitionTable* table = nullptr;
  const BucketTables* buckets = nullptr;
  BucketLoop bucket_loop = nullptr;
  const IndexTables* index = nullptr;
  IndexLoop index_loop = nullptr;
  size_t prefetch = 0;
};

class SetMatcher final : public Matcher {
 public:
  SetMatcher(const Problem& problem, const SetFilters& filters)
      : set_(problem.as<SetProblem>()), filters_(filters) {}

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    return scan_blocks(set_.dictionary(), set_.shape().longest, scan, begin, end,
                       [&](Block& block) { filters_.mark(block); });
  }

  std::vector<std::string> describe(Text /*text*/) const override {
    std::vector<std::string> lines = {"distinct patterns: " +
                                      std::to_string(set_.dictionary().size())};
    if (const IndexTables* index = filters_.index) {
      lines.push_back("stride: " + std::to_string(index->stride) + ", with flags in " +
                      std::to_string(index->flags.size()) + " bytes");
      if (set_.short_entries() > 0)
        lines.push_back("left to another filter: " + std::to_string(set_.short_entries()) +
                        " of under " + std::to_string(set_.split()) + " bytes");
    }
    if (filters_.table != nullptr)
      lines.push_back("transitions: " + std::to_string(filters_.table->size_in_bytes()) + " bytes");
    if (const BucketTables* buckets = filters_.buckets) {
      lines.push_back("probed positions: " +
                      listed(std::span(buckets->positions).first(buckets->checks),
                             [](Byte position) { return std::to_string(position); }));
    }
    return lines;
  }

 private:
  const SetProblem& set_;
  SetFilters filters_;
};

extern constinit const Kernel hashed_kernel;
// For a complete plan of that kernel. Nothing if the arena has no room.
std::optional<SetFilters> hashed_filters(const Plan& plan, const Context& context, Arena& arena);

// Each of these kernels has `prefetch` second, if at all.
inline constexpr size_t set_prefetch_key = 1;

inline void complete_prefetch(Plan& plan, const Context& context) {
  plan.set_default(set_prefetch_key, static_cast<size_t>(context.costs.of(context.tier).prefetch));
}

// Nanoseconds for a cache line.
inline double cost_of_table(const TransitionTable& table, const Costs& costs) {
  return cache_line * costs.look_up * (table.size_in_bytes() <= costs.limits.core_text ? 2.5 : 3.5);
}

}  // namespace leapfind::detail
