// Plans and their syntax: name[:key=value,...][@target].
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "core/target.hpp"

namespace leapfind::detail {

struct Kernel;

// A kernel, its parameters and a target. What is left out, the planner fills in.
struct Plan {
  const Kernel* kernel = nullptr;
  std::array<std::optional<size_t>, 4> values{};  // in the order of `kernel->parameters`
  const Target* target = nullptr;

  size_t operator[](size_t parameter) const { return *values[parameter]; }
  void set_default(size_t parameter, size_t value) {
    if (!values[parameter]) values[parameter] = value;
  }
  bool operator==(const Plan&) const = default;
};

// Checks names and ranges, but not whether this CPU has the target. `pattern_size`, if known,
// improves the advice. Throws `std::invalid_argument`.
Plan parse_plan(std::string_view text, size_t pattern_size = 0);

std::string to_string(const Plan& plan);

}  // namespace leapfind::detail
