// Wide strings, which lie in a binary file at any offset.
#pragma once

#include "core/word_rule.hpp"
#include "engine/piece_search.hpp"
#include "files/decode/encoding.hpp"

namespace leapfind::files {

// Any two bytes beside a wide string may happen to be a letter of some script. So, as in YARA, only
// an ASCII letter or digit adjoins an ASCII character. `rule` decides beside other characters.
// `encoding` is the text's and outlives the result, or is null for UTF-8.
std::shared_ptr<const detail::WordRule> wide_words(std::shared_ptr<const detail::WordRule> rule,
                                                   const Encoding* encoding);

// The matches of a search for UTF-8 in the text as it decodes from each alignment of its code
// units. The pieces have `EncodedSearch::reach` to spare.
detail::MatchSource at_each_alignment(const detail::Engine& engine, const Encoding& encoding);

}  // namespace leapfind::files
