// What whole words and both strands should give, worked out in the plainest way.
#pragma once

#include "core/messages.hpp"
#include "engine/whole_words.hpp"
#include "support/motif_oracle.hpp"

namespace leapfind::test {

// Characters of one to four bytes, in words and not. The last two are halves of "é".
inline constexpr std::array<std::string_view, 12> word_tokens = {
    "A", "T", " ", "-", "a", "_", "é", "—", "𐐀", "😀", "\xC3", "\xA9"};

// The classes of characters are checked against ICU in the Unicode tests.
inline bool is_one_word_character(std::string_view bytes) {
  return !bytes.empty() && utf8_length(bytes) == bytes.size() &&
         detail::is_word_character(detail::code_of(bytes));
}

inline bool is_whole_word(std::string_view text, const detail::Match& match) {
  for (std::size_t length = 1; length <= 4; ++length) {
    if ((length <= match.offset &&
         is_one_word_character(text.substr(match.offset - length, length))) ||
        is_one_word_character(text.substr(match.end(), length)))
      return false;
  }
  return true;
}

inline std::string other_strand_of(std::string_view pattern) {
  std::string other(pattern.rbegin(), pattern.rend());
  for (char& base : other) {
    if (const std::size_t index = std::string_view("ATCGat").find(base); index != npos)
      base = "TAGCta"[index];
  }
  return other;
}

// With a leftmost kind, each strand's winner at every start.
inline Found naive_word_matches(std::string_view text, const std::vector<std::string>& patterns,
                                const SetOptions& options) {
  std::vector<Allowed> allowed;
  for (const std::string& pattern : patterns) {
    allowed.push_back(literally(pattern));
    if (options.both_strands) allowed.push_back(literally(other_strand_of(pattern)));
  }
  for (Allowed& one : allowed) one = options.ignore_case ? in_either_case(one) : one;
  Found all = naive_set_matches(text, allowed, 0, MatchKind::overlapping);
  std::erase_if(all, [&](const detail::Match& match) {
    return options.whole_words && !is_whole_word(text, match);
  });
  if (options.kind == MatchKind::overlapping) return all;
  if (options.kind == MatchKind::leftmost_longest) {
    std::ranges::stable_sort(all, {}, [](const detail::Match& match) {
      return std::pair(match.offset, ~match.extent.length);
    });
  }
  Found winners;
  std::array<std::uint64_t, 2> latest = {npos, npos};
  for (const detail::Match& match : all) {
    if (std::exchange(latest[options.both_strands ? match.extent.pattern % 2 : 0], match.offset) !=
        match.offset)
      winners.push_back(match);
  }
  std::ranges::sort(winners, {}, [](const detail::Match& match) {
    return std::pair(match.offset, match.extent.pattern);
  });
  return winners;
}

}  // namespace leapfind::test
