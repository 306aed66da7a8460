// Real lists of patterns for a text, and searches of it in rows.
#pragma once

#include "field.hpp"

namespace leapfind::bench {

// What a text's first half has that a list might: its lines, or its stretches of `shortest` to 40
// bytes between two separators. Those that the second half has more than once are left out, since a
// host looks for what is rare.
std::vector<std::string> list_from(std::string_view text, std::string_view searched,
                                   size_t shortest);

// Stretches of 2 to 40 bytes from the first half of a text, as many of each length.
std::vector<std::string> rules_from(std::string_view text, size_t count, std::uint64_t seed);

// Makes a call for each `size` bytes of the text, and sums the results.
template <class Call>
Search in_calls(size_t size, const Call& call) {
  return [=](std::string_view text) {
    Tally total;
    for (size_t at = 0; at + size <= text.size(); at += size)
      total.count += call(text.substr(at, size));
    return total;
  };
}

template <class AnySearcher>
Search counting_in_calls(size_t size, const AnySearcher& searcher) {
  return in_calls(size, [=](std::string_view row) { return searcher.count(row); });
}

}  // namespace leapfind::bench
