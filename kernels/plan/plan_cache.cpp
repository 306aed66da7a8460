#include "plan/plan_cache.hpp"

namespace leapfind::detail {

const PreparedPlan* PlanCache::get(const Plan& plan, const Context& context) {
  const size_t key = context.text.category;
  const PreparedPlan* for_other_text = nullptr;
  for (const Entry* entry = latest_; entry != nullptr; entry = entry->next) {
    const Plan& known = entry->prepared.plan;
    // A linear kernel's tables do not depend on the text, and may be large. So they are prepared
    // once, or once for each target if the kernel uses vectors and can be prepared in a search.
    const Kernel& kernel = *plan.kernel;
    if (kernel.linear && known.kernel == &kernel &&
        (!kernel.vectorised || kernel.allocates || known.target == plan.target))
      return &entry->prepared;
    if (known != plan) continue;
    if (entry->text_category == key) return &entry->prepared;
    for_other_text = &entry->prepared;
  }
  if (plan.kernel->allocates && !arena_.heap_open()) return for_other_text;
  const Matcher* const matcher = plan.kernel->prepare(plan, context, arena_);
  const Entry* const entry =
      matcher == nullptr ? nullptr : arena_.make<Entry>(Entry{{plan, matcher}, key, latest_});
  if (entry == nullptr) return for_other_text;
  latest_ = entry;
  return &entry->prepared;
}

const PreparedPlan* PlanCache::find_like(const Plan& plan) const {
  const auto agrees = [](const auto& wanted, const auto& value) {
    return !wanted || wanted == value;
  };
  for (const Entry* entry = latest_; entry != nullptr; entry = entry->next) {
    const Plan& known = entry->prepared.plan;
    if (known.kernel == plan.kernel && agrees(plan.target, known.target) &&
        std::ranges::equal(plan.values, known.values, agrees))
      return &entry->prepared;
  }
  return nullptr;
}

}  // namespace leapfind::detail
