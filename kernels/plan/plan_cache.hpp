// The plans that one searcher has prepared. They stay until it goes, so a search may hold on to
// one.
#pragma once

#include "core/kernel.hpp"

namespace leapfind::detail {

// For one thread at a time.
class PlanCache {
 public:
  explicit PlanCache(std::span<std::byte> storage) : arena_(storage) {}

  // From now on, only what fits the storage is prepared.
  void stop_allocating() { arena_.close_heap(); }
  bool may_allocate() const { return arena_.heap_open(); }

  // The complete `plan`, prepared for this kind of text or, once room is short, for any. Null if it
  // is not prepared and cannot be.
  const PreparedPlan* get(const Plan& plan, const Context& context);

  // A prepared plan that has every value that `plan` sets, or null.
  const PreparedPlan* find_like(const Plan& plan) const;

 private:
  struct Entry {
    PreparedPlan prepared;
    size_t text_category;
    const Entry* next;
  };

  Arena arena_;
  const Entry* latest_ = nullptr;
};

}  // namespace leapfind::detail
