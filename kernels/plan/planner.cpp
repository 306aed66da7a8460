#include "plan/planner.hpp"

namespace leapfind::detail {
namespace {

const Target& default_target(const Kernel& kernel) {
  return kernel.vectorised ? best_target() : *usable_targets().front();
}

// The best usable target whose vectors are narrower, or null.
const Target* narrower_than(const Target& target) {
  const Target* narrower = nullptr;
  for (const Target* other : usable_targets()) {
    if (other->vector_bytes < target.vector_bytes) narrower = other;
  }
  return narrower;
}

Plan on_target(Plan plan, const Target* target) {
  plan.target = target;
  return plan;
}

}  // namespace

bool suits(const Plan& plan, const Problem& problem) noexcept {
  const Target& target = plan.target != nullptr ? *plan.target : default_target(*plan.kernel);
  return plan.kernel->takes(problem, target) && !unsuited_parameter(plan, problem.shape().shortest);
}

Plan completed(Plan plan, const Context& context) noexcept {
  LEAPFIND_ASSERT(suits(plan, context.problem));
  if (plan.target == nullptr) plan.target = &default_target(*plan.kernel);
  if (plan.kernel->complete != nullptr) plan.kernel->complete(plan, context);
  return plan;
}

Plan forced_plan(const Plan& forced, const TunedRule* rule, const Context& context) noexcept {
  if (rule == nullptr) return completed(forced, context);
  const auto tuned = std::ranges::find(rule->by_kernel, forced.kernel, &Plan::kernel);
  if (tuned == rule->by_kernel.end()) return completed(forced, context);
  Plan plan = adapted(*tuned, rule->length, context.problem.shape().shortest);
  if (forced.target != nullptr) plan.target = forced.target;
  for (size_t i = 0; i < plan.values.size(); ++i) {
    if (forced.values[i]) plan.values[i] = forced.values[i];
  }
  return completed(suits(plan, context.problem) ? plan : forced, context);
}

std::optional<Plan> tuned_plan(const TunedRule* rule, const Problem& problem) noexcept {
  if (rule == nullptr || !rule->applies) return {};
  const Plan plan = adapted(rule->plan, rule->length, problem.shape().shortest);
  return suits(plan, problem) ? std::optional(plan) : std::nullopt;
}

Estimates::Estimates(KernelList field, const Context& context) noexcept {
  for (const Kernel* kernel : field) {
    const Plan blank{.kernel = kernel, .target = &default_target(*kernel)};
    // A fallback that allocates has been prepared by now.
    if ((kernel->allocates && !kernel->linear) || !suits(blank, context.problem)) continue;
    add(completed(blank, context), context);
    if (kernel->offer == nullptr) continue;
    PlanList offers;
    kernel->offer(blank, context, offers);
    for (const Plan& offer : offers) add(completed(offer, context), context);
  }
  LEAPFIND_ASSERT(size_ > 0);
  Row& best = rows_[0];
  const Plan narrower = on_target(best.plan, narrower_than(*best.plan.target));
  if (narrower.target == nullptr || narrower.kernel->allocates || !suits(narrower, context.problem))
    return;
  // Where the text's arrival sets the speed, estimates differ by less than their error.
  const double cost = narrower.kernel->estimate(narrower, context);
  if (cost < 0.95 * best.cost) best = {narrower, cost};
}

void Estimates::add(const Plan& plan, const Context& context) {
  const double cost = plan.kernel->estimate(plan, context);
  if (size_ == rows_.size() && cost >= rows_.back().cost) return;
  size_ = std::min(size_ + 1, rows_.size());
  size_t place = size_ - 1;
  for (; place > 0 && rows_[place - 1].cost > cost; --place) rows_[place] = rows_[place - 1];
  rows_[place] = {plan, cost};
}

PlanList neighbours(const Plan& leader, const Context& context) noexcept {
  const Kernel& kernel = *leader.kernel;
  PlanList plans;
  if (kernel.allocates) return plans;
  if (kernel.vary != nullptr) kernel.vary(leader, context, plans);
  for (size_t i = kernel.parameters.size(); i-- > 0;) {
    if (kernel.parameters[i].alternative == nullptr) continue;
    const size_t value = kernel.parameters[i].alternative(leader[i], context);
    if (value != leader[i]) plans.add(leader.with(i, value));
  }
  if (!kernel.vectorised) return plans;
  // The widest vectors are not always the fastest, nor are the newest instructions for them.
  const auto targets = usable_targets();
  const Target* const next_best = targets[minus_or_zero(targets.size(), 2)];
  const bool twins =
      next_best->vector_bytes == best_target().vector_bytes && next_best->vector_bytes > 16;
  for (const Target* target :
       {narrower_than(best_target()), twins ? next_best : nullptr, &best_target()}) {
    if (target == nullptr || target == leader.target) continue;
    if (suits(on_target(leader, target), context.problem)) plans.add(on_target(leader, target));
  }
  return plans;
}

}  // namespace leapfind::detail
