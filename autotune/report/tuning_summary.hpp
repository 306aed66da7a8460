// What a tuning run found, for a terminal.
#pragma once

#include "tuner/tune.hpp"

namespace leapfind::autotune {

// What it changed and what that gained, on one screen.
std::string summary_text(const CheckedResult& checked);
// A line for each rule.
std::string rules_text(const ProfileRecord& profile);

}  // namespace leapfind::autotune
