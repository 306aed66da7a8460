#include "tuner/candidates.hpp"

#include <cmath>

namespace leapfind::autotune {
namespace {

using detail::Context;
using detail::Kernel;
using detail::Plan;
using std::size_t;

// No short search has won on a longer call.
constexpr size_t longest_short_call = 64 * detail::kib;
// Until the leader tries the other choices, calls of up to this size take the short search.
constexpr size_t usual_short_call = 512;

// What the kernel would choose itself, and then its other plans, those nearest its defaults first.
std::vector<Plan> plans_of(const Kernel& kernel, const Context& context) {
  const Plan blank{.kernel = &kernel};
  // A kernel may take a set that is built for it.
  if (!suits(blank, context.problem)) return {blank};
  std::vector<Plan> plans =
      candidate_plans(kernel, context.problem.shape().shortest, context.costs.limits);
  const Plan defaults = completed(blank, context);
  std::ranges::stable_sort(plans, {}, [&](const Plan& plan) {
    double distance = 0;
    for (size_t i = 0; i < kernel.parameters.size(); ++i) {
      if (plan.values[i])
        distance += std::abs(
            std::log((static_cast<double>(plan[i]) + 1) / (static_cast<double>(defaults[i]) + 1)));
    }
    return distance;
  });
  detail::PlanList offers;
  if (kernel.offer != nullptr)
    kernel.offer({.kernel = &kernel, .target = defaults.target}, context, offers);
  plans.insert(plans.begin(), offers.begin(), offers.end());
  plans.insert(plans.begin(), blank);
  return plans;
}

bool builds_alike(const Plan& one, const Plan& other) {
  for (size_t i = 0; i < one.kernel->parameters.size(); ++i) {
    if (one.kernel->parameters[i].constructs && one.values[i] != other.values[i]) return false;
  }
  return true;
}

}  // namespace

size_t Candidates::sizes_up_to(size_t size) const {
  return static_cast<size_t>(std::ranges::upper_bound(sizes_, size) - sizes_.begin());
}

std::vector<Candidate> Candidates::first(const Context& context) const {
  const detail::ProblemKind& kind = context.problem.kind();
  std::vector<Candidate> candidates;
  std::vector<std::vector<Plan>> lists;
  size_t longest = 0;
  for (const Kernel* kernel : field_) {
    if (kernel->kind != &kind || !kernel->takes(context.problem)) continue;
    longest = std::max(longest, lists.emplace_back(plans_of(*kernel, context)).size());
    if (sizes_.back() <= longest_short_call &&
        (kernel->prefilters || kernel == kind.kernels.front()))
      candidates.push_back({{.kernel = kernel}, sizes_.size()});
  }
  const size_t short_sizes = std::min(sizes_up_to(usual_short_call), sizes_.size() - 1);
  for (size_t turn = 0; turn < longest; ++turn) {
    for (const std::vector<Plan>& list : lists) {
      if (turn < list.size()) candidates.push_back({list[turn], short_sizes});
    }
  }
  return candidates;
}

std::vector<Candidate> Candidates::near(const Candidate& candidate, const Context& context) const {
  const auto& [plan, short_sizes] = candidate;
  std::vector<Candidate> candidates;
  for (const Plan& varied : variations(plan, &detail::Parameter::independent,
                                       context.problem.shape().shortest, limits_)) {
    if (builds_alike(plan, varied) ? !is_all_short(candidate) : may_construct_)
      candidates.push_back({varied, short_sizes});
  }
  const Plan complete = completed(plan, context);
  for (const Plan& neighbour : neighbours(complete, context)) {
    if (is_all_short(candidate) || !builds_alike(complete, neighbour)) continue;
    // What the kernel chose for itself, it goes on choosing.
    Plan changed = plan;
    for (size_t i = 0; i < plan.values.size(); ++i) {
      if (neighbour.values[i] != complete.values[i]) changed.values[i] = neighbour.values[i];
    }
    candidates.push_back({changed, short_sizes});
  }
  for (const detail::Target* target : detail::usable_targets()) {
    if (plan.kernel->vectorised && target != complete.target)
      candidates.push_back({{plan.kernel, plan.values, target}, short_sizes});
  }
  for (size_t count = 0; count <= sizes_up_to(longest_short_call); ++count) {
    if (count < sizes_.size() || plan.kernel->prefilters) candidates.push_back({plan, count});
  }
  return candidates;
}

detail::TunedSearch Candidates::as_tuned(const Candidate& candidate, std::uint64_t digest) const {
  // Calls vary in size, so each verdict reaches halfway to the next size, or twice as far.
  const size_t count = candidate.short_sizes;
  if (count == sizes_.size()) return {digest, candidate.plan, 2 * sizes_.back()};
  if (count == 0) return {digest, candidate.plan, 0, std::max<size_t>(1, sizes_.front() / 2)};
  const auto halfway =
      static_cast<size_t>(std::sqrt(static_cast<double>(sizes_[count - 1] * sizes_[count])));
  return {digest, candidate.plan, std::min(halfway, 2 * sizes_[count - 1]),
          std::max(halfway, sizes_[count] / 2)};
}

}  // namespace leapfind::autotune
