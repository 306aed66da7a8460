// The characters of words: letters, combining marks, digits and the underscore.
#pragma once

#include "core/word_rule.hpp"

namespace leapfind::detail {

LEAPFIND_API bool is_word_character(char32_t code) noexcept;

const WordRule& utf8_words() noexcept;

}  // namespace leapfind::detail
