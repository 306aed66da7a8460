// A plan: a kernel, its parameters and a target.
#pragma once

#include <algorithm>
#include <array>
#include <optional>

#include "core/assertions.hpp"
#include "core/target.hpp"

namespace leapfind::detail {

struct Kernel;

// What is left out, the planner fills in.
struct Plan {
  const Kernel* kernel = nullptr;
  std::array<std::optional<uint32_t>, 6> values{};  // in the order of `kernel->parameters`
  const Target* target = nullptr;

  size_t operator[](size_t parameter) const {
    LEAPFIND_ASSERT(values[parameter].has_value());
    return *values[parameter];
  }
  void set(size_t parameter, size_t value) { values[parameter] = static_cast<uint32_t>(value); }
  void set_default(size_t parameter, size_t value) {
    if (!values[parameter]) set(parameter, value);
  }
  Plan with(size_t parameter, size_t value) const {
    Plan changed = *this;
    changed.set(parameter, value);
    return changed;
  }
  bool operator==(const Plan&) const = default;
};

// A few plans, held without allocating. Duplicates, and any that do not fit, are dropped.
class PlanList {
 public:
  void add(const Plan& plan) {
    if (size_ < plans_.size() && std::find(begin(), end(), plan) == end()) plans_[size_++] = plan;
  }

  size_t size() const { return size_; }
  const Plan& operator[](size_t index) const { return plans_[index]; }
  const Plan* begin() const { return plans_.data(); }
  const Plan* end() const { return plans_.data() + size_; }

 private:
  std::array<Plan, 8> plans_;
  size_t size_ = 0;
};

}  // namespace leapfind::detail
