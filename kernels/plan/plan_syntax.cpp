#include "plan/plan_syntax.hpp"

#include <algorithm>
#include <charconv>
#include <stdexcept>

#include "core/messages.hpp"

namespace leapfind::detail {
namespace {

[[noreturn]] void refuse(const Kernel& kernel, const std::string& why) {
  throw std::invalid_argument(std::string(kernel.name) + ": " + why);
}

size_t parameter_index(const Kernel& kernel, std::string_view key) {
  const auto found = std::ranges::find(kernel.parameters, key, &Parameter::name);
  if (found != kernel.parameters.end()) {
    return static_cast<size_t>(found - kernel.parameters.begin());
  }
  const std::string names = listed(kernel.parameters, [](const auto& one) { return one.name; });
  refuse(kernel,
         "unknown parameter " + quote(key) + "; it takes " + (names.empty() ? "none" : names));
}

void parse_setting(Plan& plan, std::string_view setting, size_t pattern_size) {
  const Kernel& kernel = *plan.kernel;
  const size_t equals = setting.find('=');
  if (equals == npos) refuse(kernel, "expected key=value (got " + quote(setting) + ")");
  const size_t index = parameter_index(kernel, setting.substr(0, equals));
  const Parameter& parameter = kernel.parameters[index];
  if (plan.values[index]) refuse(kernel, std::string(parameter.name) + " is given twice");

  const std::string_view digits = setting.substr(equals + 1);
  size_t value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  const bool number = error == std::errc() && end == digits.data() + digits.size();
  if (!number || value < parameter.min || value > parameter.max ||
      (parameter.powers_of_two && !std::has_single_bit(value))) {
    const bool advise = parameter.advice != nullptr && pattern_size > 0;
    refuse(kernel, std::string(parameter.name) + " must be " + range_of(parameter) + " (got " +
                       (number ? std::to_string(value) : quote(digits)) + ")" +
                       (advise ? "; " + parameter.advice(pattern_size) : ""));
  }
  plan.set(index, value);
}

}  // namespace

Plan parse_plan(std::string_view text, size_t pattern_size) {
  Plan plan;
  if (const size_t at = text.find('@'); at != npos) {
    plan.target = find_target(text.substr(at + 1));
    if (plan.target == nullptr) {
      throw std::invalid_argument("unknown target " + quote(text.substr(at + 1)) +
                                  "; the targets here are " + usable_target_names());
    }
    text = text.substr(0, at);
  }
  size_t separator = text.find(':');
  plan.kernel = &kernel_named(text.substr(0, separator));
  while (separator != npos) {
    text.remove_prefix(separator + 1);
    separator = text.find(',');
    parse_setting(plan, text.substr(0, separator), pattern_size);
  }
  return plan;
}

Plan parse_forced_plan(std::string_view text, const Problem& problem) {
  Plan plan = parse_plan(text, problem.shape().longest);
  const Kernel& kernel = *plan.kernel;
  const Target& target = plan.target != nullptr ? usable_target(plan.target->name) : best_target();
  if (kernel.kind != &problem.kind()) {
    refuse(kernel, "it is for " + std::string(kernel.kind->name) + " search; the kernels for " +
                       std::string(problem.kind().name) + " search are " +
                       listed(problem.kind().kernels, [](const Kernel* one) { return one->name; }));
  }
  const size_t m = problem.shape().shortest;
  if (m == 0) return plan;
  if (!kernel.takes(problem)) {
    refuse(kernel, "the pattern must be " + std::to_string(std::max<size_t>(1, kernel.min_length)) +
                       " to " + std::to_string(kernel.max_length) + " bytes long (got " +
                       std::to_string(m) + ")");
  }
  if (!kernel.takes(problem, target)) refuse(kernel, kernel.declines(problem, target));
  if (const std::optional<size_t> index = unsuited_parameter(plan, m)) {
    const Parameter& parameter = kernel.parameters[*index];
    refuse(kernel, std::string(parameter.name) + "=" + std::to_string(plan[*index]) +
                       " takes patterns of " +
                       std::to_string(parameter.shortest_pattern(plan[*index])) +
                       " bytes or more (got " + std::to_string(m) + ")");
  }
  return plan;
}

std::string range_of(const Parameter& parameter) {
  if (!parameter.powers_of_two)
    return std::to_string(parameter.min) + " to " + std::to_string(parameter.max);
  if (parameter.max / parameter.min > 8)
    return "a power of two from " + std::to_string(parameter.min) + " to " +
           std::to_string(parameter.max);
  std::string list = std::to_string(parameter.min);
  for (size_t value = 2 * parameter.min; value <= parameter.max; value *= 2) {
    list += value == parameter.max ? " or " : ", ";
    list += std::to_string(value);
  }
  return list;
}

std::string to_string(const Plan& plan) {
  std::string text(plan.kernel->name);
  char separator = ':';
  for (size_t i = 0; i < plan.kernel->parameters.size(); ++i) {
    if (!plan.values[i]) continue;
    text += std::exchange(separator, ',');
    text.append(plan.kernel->parameters[i].name).append("=").append(std::to_string(plan[i]));
  }
  if (plan.target != nullptr) text.append("@").append(plan.target->name);
  return text;
}

}  // namespace leapfind::detail
