// Chooses plans: the forced one, else the profile's nearest rule, else the built-in one.
#pragma once

#include <optional>
#include <string>

#include "core/kernel.hpp"
#include "plan/tuning.hpp"

namespace leapfind::detail {

// The kernel that is expected to be the fastest.
const Kernel& built_in_kernel(const Problem& problem, const Target& target);

// Whether `probe` is the fastest on a text in main memory, whichever kernel is in cache.
bool prefers_probe_in_memory(size_t m, double alphabet);

// A forced plan, checked against this CPU and the pattern's length. Throws `std::invalid_argument`.
Plan parse_forced_plan(std::string_view text, size_t pattern_size);

// The complete plan for `rule`, or the built-in plan if that is null. If `forced` names a kernel,
// the rule only fills in its parameters. Throws `std::invalid_argument` if `forced` does not suit.
Plan choose_plan(const Problem& problem, const std::optional<Plan>& forced, const TunedRule* rule);

// The kind of text that is most like `statistics`, which come from that many bytes. None if all are
// quite unlike it.
std::optional<size_t> nearest_kind(const Tuning& tuning, const autotune::TextStatistics& statistics,
                                   size_t bytes_seen);

const TunedRule& nearest_rule(const Tuning& tuning, size_t kind, size_t length,
                              autotune::Tier tier);

autotune::Tier tier_of(size_t text_size, const autotune::Limits& limits);

}  // namespace leapfind::detail
