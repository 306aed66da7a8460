// Tells a command's operands from its options. CLI11 would find lists and commands in a pattern
// such as "[a,b]", "{}" or "++", and would drop one of dashes.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace leapfind::cli {

// How many values an option such as "-f" or "--between" takes. Nothing if there is no such option.
using ValueCount = std::function<std::optional<int>(const std::string& option)>;

// `words` start with the command. Removes and returns those that are neither options nor their
// values. Throws `std::invalid_argument` for an unknown option.
std::vector<std::string> take_operands(std::vector<std::string>& words,
                                       const ValueCount& values_of);

}  // namespace leapfind::cli
