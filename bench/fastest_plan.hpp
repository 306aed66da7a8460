// The best plan that can be forced, found by trying them all and without the tuner's help.
#pragma once

#include <functional>

#include <leapfind/leapfind.hpp>

namespace leapfind::bench {

// Makes one of the searchers with a plan. Throws `std::invalid_argument` if that does not suit.
using MakeForced = std::function<MatchSearch(std::size_t index, const std::string& plan)>;

// In calls of `call_size` bytes, or with 0 in long ones.
std::string fastest_plan(std::string_view text, std::size_t call_size, std::size_t searchers,
                         const MakeForced& make);

}  // namespace leapfind::bench
