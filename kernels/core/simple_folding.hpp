// Unicode's simple case folding, which gives one character for one.
#pragma once

#include <leapfind/export.h>

#include <string>

namespace leapfind::detail {

LEAPFIND_API char32_t simply_folded(char32_t code) noexcept;
// Every character that folds as this one does, in ascending order.
std::u32string simple_cases_of(char32_t code);

}  // namespace leapfind::detail
