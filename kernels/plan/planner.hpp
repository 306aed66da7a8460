// Chooses plans before any is timed. It names no kernel: each says what it takes and what it costs.
#pragma once

#include "plan/registry.hpp"
#include "plan/rules.hpp"

namespace leapfind::detail {

// Whether `plan`, complete or not, can solve the problem on this CPU.
bool suits(const Plan& plan, const Problem& problem) noexcept;

// A plan that suits, with its target and every parameter filled in.
Plan completed(Plan plan, const Context& context) noexcept;

// The forced plan, with what it leaves out taken from the rule, if there is one, or else completed.
Plan forced_plan(const Plan& forced, const TunedRule* rule, const Context& context) noexcept;

// The rule's plan, not yet complete. Nothing if there is no rule, or if its plan does not suit.
std::optional<Plan> tuned_plan(const TunedRule* rule, const Problem& problem) noexcept;

// Complete plans and their nanoseconds a byte, the cheapest first.
class Estimates {
 public:
  struct Row {
    Plan plan;
    double cost;
  };

  // Of the kernels that can be prepared during a search, on the best target. The cheapest moves to
  // a narrower one if that is cheaper still.
  Estimates(KernelList field, const Context& context) noexcept;

  std::span<const Row> rows() const { return std::span(rows_).first(size_); }
  const Plan& cheapest() const { return rows_[0].plan; }

 private:
  void add(const Plan& plan, const Context& context);

  std::array<Row, 6> rows_;
  size_t size_ = 0;
};

// The complete plans one step from `leader`: another value of a parameter, or another vector width.
PlanList neighbours(const Plan& leader, const Context& context) noexcept;

}  // namespace leapfind::detail
