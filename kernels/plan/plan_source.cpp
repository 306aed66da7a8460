#include "plan/plan_source.hpp"

namespace leapfind::detail {
namespace {

class TryLock {
 public:
  explicit TryLock(std::atomic_flag& busy)
      : busy_(busy), held_(!busy.test_and_set(std::memory_order_acquire)) {}
  TryLock(const TryLock&) = delete;
  TryLock& operator=(const TryLock&) = delete;
  ~TryLock() {
    if (held_) busy_.clear(std::memory_order_release);
  }

  bool held() const { return held_; }

 private:
  std::atomic_flag& busy_;
  bool held_;
};

Plan linear_plan(const Problem& problem, const PlanningOptions& options) {
  if (options.forced && options.forced->kernel->linear) return *options.forced;
  const KernelList field = options.field_for(problem);
  const auto found = std::ranges::find_if(field, [&](const Kernel* kernel) {
    return kernel->linear && suits({.kernel = kernel}, problem);
  });
  LEAPFIND_ASSERT(found != field.end());
  return {.kernel = *found};
}

}  // namespace

size_t room_for(const Problem& problem, const PlanningOptions& options) {
  // A forced plan may differ by tier.
  if (options.forced) return 3 * kib;
  // Some twenty plans, and the tables that they share.
  size_t room = 14 * kib;
  for (const Kernel* kernel : options.field_for(problem)) {
    if (kernel->table_room != nullptr && kernel->takes(problem))
      room += kernel->table_room(problem, options.costs_in_force().limits);
  }
  return room;
}

PlanSource::PlanSource(const Problem& problem, const PlanningOptions& options)
    : problem_(problem),
      options_(options),
      costs_(options.costs_in_force()),
      cache_(options.storage) {
  problem.analyse();
  options_.field = options.field_for(problem);
  options_.storage = {};
  options_.sample = {};
  options_.model = nullptr;
  if (options.model != nullptr) sample_ = *options.model;
  if (options.sample.size >= TextModel::shortest_sample)
    sample_ = TextModel::measure(options.sample, ByteModel::large_sample);
  const Context blank = context_for(TextModel::typical(), Tier::core);
  fallback_ = cache_.get(completed(linear_plan(problem, options), blank), blank);
  prepare_what_allocates();
  cache_.stop_allocating();
}

void PlanSource::prepare_what_allocates() {
  if (!options_.may_allocate()) return;
  const TextModel text = expected_text();
  if (options_.forced) {
    // Only a rule can give one tier other tables than the next.
    const bool by_tier = tuning() != nullptr && !tuning()->rules.empty();
    for (const Tier tier : std::span(all_tiers).first(by_tier ? all_tiers.size() : 1))
      first_choice(context_for(text, tier), nullptr);
    return;
  }
  // Any kind of text may turn up.
  for (const autotune::TextKind& kind : tuning()->texts) {
    for (const Tier tier : all_tiers) {
      const Context context = context_for(text, tier);
      const std::optional<Plan> plan =
          tuned_plan(nearest_rule(*tuning(), context, &kind.statistics), problem_);
      if (plan && plan->kernel->allocates) cache_.get(completed(*plan, context), context);
    }
  }
}

PlanSource::Choice PlanSource::first_choice(const Context& context, const Estimates* estimates) {
  // Finding the rule takes statistics of the text, which are wasted if none can apply.
  const auto may_apply = [&, length = problem_.workload_size()](const TunedRule& rule) {
    return options_.forced || (rule.applies && rule.may_be_nearest(length, context.tier) &&
                               rule.plan.kernel->kind == &problem_.kind());
  };
  const TunedRule* const rule =
      tuning() != nullptr && std::ranges::any_of(tuning()->rules, may_apply)
          ? nearest_rule(*tuning(), context)
          : nullptr;
  const auto chosen = [&](const PreparedPlan* prepared, const TunedRule* by) {
    return Choice{prepared, prepared->plan.kernel->estimate(prepared->plan, context), by};
  };
  if (const std::optional<Plan>& forced = options_.forced) {
    // Even completing such a plan may allocate.
    const bool closed = forced->kernel->allocates && !cache_.may_allocate();
    const PreparedPlan* const prepared =
        closed ? nullptr : cache_.get(forced_plan(*forced, rule, context), context);
    return chosen(prepared != nullptr ? prepared : cache_.find_like(*forced), rule);
  }
  if (const std::optional<Plan> plan = tuned_plan(rule, problem_)) {
    const PreparedPlan* const prepared = plan->kernel->allocates
                                             ? cache_.find_like(*plan)
                                             : cache_.get(completed(*plan, context), context);
    if (prepared != nullptr) return chosen(prepared, rule);
  }
  std::optional<Estimates> own;
  for (const auto& [plan, cost] :
       (estimates != nullptr ? *estimates : own.emplace(options_.field, context)).rows()) {
    const PreparedPlan* prepared = cache_.get(plan, context);
    if (prepared == nullptr) prepared = cache_.find_like({.kernel = plan.kernel});
    if (prepared != nullptr) return {prepared, cost, nullptr};
  }
  return chosen(fallback_, nullptr);
}

PlanSource::Choice PlanSource::choose(Tier tier, Text seen) noexcept {
  const TryLock lock(busy_);
  if (!lock.held()) return {};
  if (seen.size < TextModel::shortest_sample || options_.forced) {
    const TextModel text = expected_text();
    return first_choice(context_for(text, tier), nullptr);
  }
  const TextModel text = TextModel::measure(seen, ByteModel::small_sample);
  const Context context = context_for(text, tier);
  Round& round = round_.emplace(Round{text, tier, Estimates(options_.field, context)});
  const Choice choice = first_choice(context, &round.estimates);
  round.first_choice = choice.plan;
  return choice;
}

bool PlanSource::Round::enter(const PreparedPlan* plan) {
  const auto so_far = std::span(raced).first(raced_count);
  if (plan == nullptr || raced_count == raced.size() || std::ranges::count(so_far, plan) > 0)
    return false;
  raced[raced_count++] = plan;
  return true;
}

bool PlanSource::has_promising_rival(Tier tier, double ns_per_byte) noexcept {
  const TryLock lock(busy_);
  if (!lock.held() || !round_ || round_->tier != tier) return false;
  const auto rivals = round_->estimates.rows().subspan(round_->next_rival);
  const auto is_new = [&](const Estimates::Row& row) {
    return row.plan != round_->first_choice->plan;
  };
  const auto next = std::ranges::find_if(rivals, is_new);
  return next != rivals.end() && next->cost < 0.9 * ns_per_byte;
}

const PreparedPlan* PlanSource::next_challenger(const PreparedPlan& leader, Tier tier,
                                                double ns_per_byte) noexcept {
  const TryLock lock(busy_);
  if (!lock.held() || !round_ || round_->tier != tier) return nullptr;
  Round& round = *round_;
  const Context context = context_for(round.text, tier);
  round.enter(&leader);
  if (round.enter(round.first_choice)) return round.first_choice;
  // Estimates err by more than plans differ. If the leader belies its own, more come into question.
  const auto rivals = round.estimates.rows();
  const double close = std::max(1.5 * rivals.front().cost, 1.1 * ns_per_byte);
  while (round.next_rival < rivals.size() && rivals[round.next_rival].cost <= close) {
    const PreparedPlan* const rival = cache_.get(rivals[round.next_rival++].plan, context);
    if (round.enter(rival)) return rival;
  }
  if (std::exchange(round.varied, &leader) != &leader) {
    round.neighbours = neighbours(leader.plan, context);
    round.next_neighbour = 0;
  }
  while (round.next_neighbour < round.neighbours.size()) {
    const Plan& plan = round.neighbours[round.next_neighbour++];
    if (plan.kernel->estimate(plan, context) > std::max(close, 1.5 * ns_per_byte)) continue;
    if (const PreparedPlan* const neighbour = cache_.get(plan, context); round.enter(neighbour))
      return neighbour;
  }
  return nullptr;
}

}  // namespace leapfind::detail
