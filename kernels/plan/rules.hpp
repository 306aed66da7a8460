// Which of a profile's rules applies, and what it says for a problem that it was not tuned on.
#pragma once

#include "core/kernel.hpp"
#include "plan/tuning.hpp"

namespace leapfind::detail {

// The rule for the most similar text, then length, then tier. Null if every text that has rules for
// this kind of problem is quite unlike the one in hand.
// `statistics`, if given, stand in for the context's text.
const TunedRule* nearest_rule(const Tuning& tuning, const Context& context,
                              const autotune::TextStatistics* statistics = nullptr) noexcept;

// `tuned`, carried from the length it was tuned for to this one, within the cap on targets.
Plan adapted(Plan tuned, size_t tuned_length, size_t length) noexcept;

}  // namespace leapfind::detail
