#include "plan/plan_cache.hpp"

namespace leapfind::detail {
namespace {

// Tells texts apart for which a kernel may want other tables. 0 for one that has not been seen.
size_t text_key(const TextModel& text) {
  if (!text.sampled) return 0;
  float high_bytes = 0;
  for (size_t byte = 0x80; byte <= 0xFF; ++byte)
    high_bytes += text.bytes.frequency(static_cast<Byte>(byte));
  return 1 + alphabet_class(text.alphabet) + (high_bytes > 0.3F ? 4U : 0U) +
         (text.bytes.frequency(0) > 0.2F ? 8U : 0U);
}

}  // namespace

const PreparedPlan* PlanCache::get(const Plan& plan, const Context& context) {
  const size_t key = text_key(context.text);
  const PreparedPlan* for_other_text = nullptr;
  for (const Entry* entry = latest_; entry != nullptr; entry = entry->next) {
    if (entry->prepared.plan != plan) continue;
    // A linear kernel's work hardly depends on the text.
    if (entry->text_key == key || plan.kernel->linear) return &entry->prepared;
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
