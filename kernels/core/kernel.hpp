// What a kernel tells the planner, the tuner, the tests and the command about itself.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <leapfind/leapfind.hpp>

#include "core/arena.hpp"
#include "core/costs.hpp"
#include "core/entry_points.hpp"
#include "core/matcher.hpp"
#include "core/plan.hpp"
#include "core/problem.hpp"

namespace leapfind::detail {

// Everything that a plan's cost depends on.
struct Context {
  const Problem& problem;
  const TextModel& text;
  const Costs& costs;
  Tier tier = Tier::core;
  // The bytes over which the time to prepare a plan is spread.
  size_t horizon = npos;
  // For the kernels of one kind of problem to share what they work out from the rest.
  mutable Scratch<512> memo{};

  // Nanoseconds a byte, for a loop that works `per_line` on each cache line's worth of text and
  // reads this share of the lines. Work and waiting for the text overlap, but not entirely.
  double time_per_byte(double per_line, double share_read = 1) const {
    const double waiting = share_read * costs.of(tier).read;
    return (std::max(per_line, waiting) + std::min(per_line, waiting) / 4) / cache_line;
  }
};

struct Parameter {
  std::string_view name;
  size_t min;
  size_t max;
  bool powers_of_two = false;
  // The values that the tuner tries for a pattern of length m. Without it, it tries none.
  std::vector<size_t> (*candidates)(size_t m, const autotune::Limits&) = nullptr;
  // Barely interacts with the others, so the tuner tries it on the best plan only.
  bool independent = false;
  // The tuner records the speed at each candidate value, for the comparison page.
  bool charted = false;
  // Decides how the problem's own tables are made, so no race can change it.
  bool constructs = false;
  // Carries a value tuned for one pattern length to another. Without it, the value stays.
  size_t (*rescale)(size_t value, size_t tuned_m, size_t m) = nullptr;
  // Added to the message about a value out of range.
  std::string (*advice)(size_t m) = nullptr;
  // The shortest pattern that a value suits, if there is a limit.
  size_t (*shortest_pattern)(size_t value) = nullptr;
  // Another value that is worth racing, for a parameter that depends on the machine alone.
  size_t (*alternative)(size_t value, const Context&) = nullptr;
};

// A parameter of construction, of which the tuner tries these values, one parameter at a time.
template <size_t... values>
constexpr Parameter constructing(Parameter parameter) {
  parameter.candidates = [](size_t /*m*/, const autotune::Limits& /*limits*/) {
    return std::vector<size_t>{values...};
  };
  parameter.independent = parameter.constructs = true;
  return parameter;
}

// None of these functions allocates or throws, unless the kernel says that it `allocates`.
struct Kernel {
  std::string_view name;
  std::string_view summary;
  const ProblemKind* kind;
  size_t min_length = 1;
  size_t max_length = max_pattern_length;
  bool vectorised = false;  // if not, the target makes no difference
  // Needs no work guard. The first such kernel that takes a problem is the others' fallback.
  bool linear = false;
  // Is prepared only while a searcher is constructed: if forced, or named by a profile.
  bool allocates = false;
  // Its filter is one of several that the problem's prefilter may use.
  bool prefilters = false;
  std::span<const Parameter> parameters{};

  // Why it does not take a problem of its kind and lengths on this target, or null if it does.
  const char* (*declines)(const Problem&, const Target&) = nullptr;
  // Fills in the parameters that `plan` leaves out.
  void (*complete)(Plan& plan, const Context&) = nullptr;
  // Adds plans that work in another way than `blank` does once it is completed.
  void (*offer)(const Plan& blank, const Context&, PlanList&) = nullptr;
  // Adds complete plans close to `leader`, which only a measurement can tell from it.
  void (*vary)(const Plan& leader, const Context&, PlanList&) = nullptr;
  // Nanoseconds a byte, for a complete plan.
  double (*estimate)(const Plan&, const Context&) = nullptr;
  // The bytes of shared tables that a searcher should set aside for it.
  size_t (*table_room)(const Problem&, const autotune::Limits&) = nullptr;
  // Takes a complete plan. Null if the arena has no room. The problem outlives the result.
  const Matcher* (*prepare)(const Plan&, const Context&, Arena&) = nullptr;

  bool takes(size_t length) const { return length >= min_length && length <= max_length; }
  bool takes(const Problem& problem) const {
    return kind == &problem.kind() && takes(problem.shape().shortest) &&
           takes(problem.shape().longest);
  }
  bool takes(const Problem& problem, const Target& target) const {
    return takes(problem) && (declines == nullptr || declines(problem, target) == nullptr);
  }
};

// The first parameter whose value needs a longer pattern than this, if there is one.
inline std::optional<size_t> unsuited_parameter(const Plan& plan, size_t length) {
  for (size_t i = 0; i < plan.kernel->parameters.size(); ++i) {
    const auto shortest = plan.kernel->parameters[i].shortest_pattern;
    if (plan.values[i] && shortest != nullptr && shortest(plan[i]) > length) return i;
  }
  return {};
}

// A kernel's `prepare`, for a matcher that is constructed from the plan and the context.
template <class ConcreteMatcher>
const Matcher* prepare_in_arena(const Plan& plan, const Context& context, Arena& arena) {
  return arena.make<ConcreteMatcher>(plan, context);
}

struct PreparedPlan {
  Plan plan;
  const Matcher* matcher = nullptr;
};

}  // namespace leapfind::detail
