// Random mixed sets, and what they should find: each pattern is sought alone, by its definition.
#pragma once

#include <unicode/utf8.h>

#include <map>
#include <numeric>

#include <leapfind/compile.hpp>

#include "support/edit_oracle.hpp"
#include "support/unicode_oracle.hpp"

namespace leapfind::test {

// A text as its characters or bytes, with a number for each that is the same for those that match.
struct Units {
  Units(std::string_view text, const Pattern& pattern, std::map<int, char>& numbers) {
    for (std::size_t at = 0; at < text.size();) {
      offsets.push_back(at);
      std::size_t end = at;
      int code = pattern.characters ? next_character(text, end) : -1;
      if (code < 0) code = static_cast<unsigned char>(text[at]) - (text[at] < 0 ? 256 : 0);
      at = code < 0x80 ? at + 1 : end;
      if (pattern.ignore_case > Folding::ascii && code > 0) code = u_foldCase(code, 0);
      if (pattern.ignore_case == Folding::ascii && code >= 'A' && code <= 'Z') code += 'a' - 'A';
      symbols += numbers.try_emplace(code, static_cast<char>(numbers.size())).first->second;
    }
    offsets.push_back(text.size());
  }

  std::string symbols;
  std::vector<std::size_t> offsets;  // of each, and of the end
};

inline std::size_t edit_distance(std::string_view one, std::string_view other) {
  std::vector<std::size_t> row(other.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char symbol : one) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 1; i < row.size(); ++i)
      diagonal = std::exchange(row[i], std::min({row[i] + 1, row[i - 1] + 1,
                                                 diagonal + (symbol != other[i - 1] ? 1 : 0)}));
  }
  return row.back();
}

using Places = std::vector<std::pair<std::size_t, std::size_t>>;  // starts and ends

// In the units from `first` up to `last`, which are the window.
inline Places places_with_edits(const Pattern& pattern, const std::string& text,
                                const std::string& sought, std::size_t first, std::size_t last) {
  Places places;
  if (pattern.anchor == Anchor::none) {
    for (const detail::Match& match : naive_edit_matches(text.substr(first, last - first),
                                                         {literally(sought)}, pattern.edits, false))
      places.emplace_back(first + match.offset, first + match.end());
    return places;
  }
  std::size_t fewest = pattern.edits;
  for (std::size_t length = 1; length <= std::min(text.size(), sought.size() + pattern.edits);
       ++length) {
    const std::size_t start = pattern.anchor == Anchor::end ? text.size() - length : 0;
    const std::size_t distance = edit_distance(text.substr(start, length), sought);
    if (start < first || start + length > last || distance > fewest ||
        (pattern.anchor == Anchor::both && length != text.size()))
      continue;
    fewest = distance;
    places = {{start, start + length}};
  }
  return places;
}

// The only classes that the tests use are a gap of 1 to 3 bytes after the first.
inline constexpr std::string_view test_gap = ".{1,3}";

inline Places places_of_units(const Pattern& pattern, std::string_view text) {
  std::map<int, char> numbers;
  const bool has_gap = pattern.syntax == Syntax::classes;
  const std::string sought =
      Units(has_gap ? pattern.text[0] + pattern.text.substr(1 + test_gap.size()) : pattern.text,
            pattern, numbers)
          .symbols;
  const auto [symbols, offsets] = Units(text, pattern, numbers);
  const auto first = static_cast<std::size_t>(std::ranges::lower_bound(offsets, pattern.min_start) -
                                              offsets.begin());
  const auto last = static_cast<std::size_t>(std::ranges::upper_bound(offsets, pattern.max_end) -
                                             offsets.begin() - 1);
  const bool at_end = pattern.anchor == Anchor::end || pattern.anchor == Anchor::both;
  Places places;
  if (pattern.edits > 0 && first < last)
    places = places_with_edits(pattern, symbols, sought, first, last);
  const Allowed allowed = literally(sought);
  for (std::size_t start = 0; pattern.edits == 0 && start + sought.size() <= symbols.size();
       ++start) {
    if (!has_gap && fits(symbols, start, allowed, pattern.mismatches))
      places.emplace_back(start, start + sought.size());
    for (std::size_t gap = 1; has_gap && gap <= 3 && symbols[start] == sought[0]; ++gap) {
      const std::size_t end = start + sought.size() + gap;
      if (end > symbols.size() || (at_end && end != symbols.size()) ||
          symbols.compare(start + 1 + gap, sought.size() - 1, sought, 1) != 0)
        continue;
      places.emplace_back(start, end);
      break;
    }
  }
  for (auto& [start, end] : places) std::tie(start, end) = std::pair(offsets[start], offsets[end]);
  return places;
}

inline bool is_whole_word(std::string_view text, std::size_t start, std::size_t end) {
  const auto is_in_word = [&](std::size_t& at) {
    const UChar32 code = next_character(text, at);
    return code >= 0 && (U_GET_GC_MASK(code) & (U_GC_L_MASK | U_GC_M_MASK | U_GC_ND_MASK)) != 0;
  };
  for (std::size_t back = 1; back <= std::min<std::size_t>(4, start); ++back) {
    std::size_t at = start - back;
    if (is_in_word(at) && at == start) return false;
  }
  return !is_in_word(end);
}

inline Found naive_mixed_matches(std::string_view text, const std::vector<Pattern>& patterns,
                                 MatchKind kind) {
  Found all;
  for (std::uint32_t index = 0; index < patterns.size(); ++index) {
    const Pattern& pattern = patterns[index];
    Places places;
    if (pattern.characters || (!pattern.canonical && pattern.ignore_case <= Folding::ascii)) {
      places = places_of_units(pattern, text);
    } else {
      const UnicodeOptions options{.ignore_case = pattern.ignore_case != Folding::none,
                                   .canonical = pattern.canonical,
                                   .simple_folding = pattern.ignore_case == Folding::simple};
      for (const detail::Match& match : naive_unicode_matches(text, pattern.text, options))
        places.emplace_back(match.offset, match.end());
    }
    const bool at_start = pattern.anchor == Anchor::start || pattern.anchor == Anchor::both;
    const bool at_end = pattern.anchor == Anchor::end || pattern.anchor == Anchor::both;
    for (const auto& [start, end] : places) {
      if (start >= pattern.min_start && end <= pattern.max_end && !(at_start && start != 0) &&
          !(at_end && end != text.size()) &&
          (!pattern.whole_words || is_whole_word(text, start, end)))
        all.push_back({start, {static_cast<std::uint32_t>(end - start), index}});
    }
  }
  std::ranges::stable_sort(all, {}, [&](const detail::Match& match) {
    return std::pair(match.offset, kind == MatchKind::leftmost_longest ? ~match.extent.length : 0);
  });
  if (kind != MatchKind::overlapping)
    all.erase(
        std::unique(all.begin(), all.end(),
                    [](const auto& one, const auto& other) { return one.offset == other.offset; }),
        all.end());
  return all;
}

class MixedCase {
 public:
  // Windows lie within `span` bytes.
  MixedCase(Random& random, std::size_t span) : random_(random) {
    const std::vector<std::vector<std::string>> scripts = {
        {"a", "b", "A", " "},
        {"a", "s", "S", "k", "\u00DF", "\u1E9E", "\u212A", " "},
        {"\u0434", "\u0414", "\u0438", "\u0439", "\u0306", "e", " ", "\U00010400", "\U00010428"},
        {"\u0434", "\u0414", "\u044F", "\u00E9", "\u07FF", " "}};
    letters_ = scripts[random() % scripts.size()];
    kind = static_cast<MatchKind>(std::min<std::size_t>(random() % 5, 2));
    for (std::size_t left = 1 + random() % (random() % 4 == 0 ? 24 : 4); left > 0; --left)
      add_pattern(span);
  }

  // Near copies of the patterns, noise, long runs of ASCII, and characters that are cut short.
  std::string text(std::size_t size) const {
    std::string text;
    while (text.size() < size) {
      for (const std::string& letter : spellings_[random_() % spellings_.size()]) {
        if (random_() % 8 != 0) text += letter;
        if (random_() % 10 == 0) text += letters_[random_() % letters_.size()];
      }
      if (random_() % 12 == 0 && !text.empty()) text.pop_back();
      if (random_() % 20 == 0 && size > 600)
        text += random_text(random_, "ask---", random_() % 900);
    }
    return text;
  }

  std::vector<Pattern> patterns;
  MatchKind kind;

 private:
  void add_pattern(std::size_t span) {
    const auto one_in = [&](std::size_t count) { return random_() % count == 0; };
    std::vector<std::string>& spelling =
        spellings_.emplace_back(2 + random_() % (one_in(12) ? 80 : 7));
    Pattern& pattern = patterns.emplace_back();
    for (std::string& letter : spelling)
      pattern.text += letter = letters_[random_() % letters_.size()];
    pattern.ignore_case = one_in(2) ? Folding::ascii : Folding::none;
    const std::size_t differences = 1 + random_() % std::min<std::size_t>(3, spelling.size() - 1);
    switch (random_() % 6) {
      case 0:
        pattern.canonical = one_in(2);
        pattern.ignore_case = pattern.canonical && one_in(3)
                                  ? Folding::none
                                  : static_cast<Folding>(2 + random_() % 2);
        break;
      case 1:
        pattern.syntax = Syntax::classes;
        pattern.text = "a" + std::string(test_gap) + pattern.text;
        spelling.insert(spelling.begin(), {"a", "b", "b"});
        break;
      case 2:
      case 3:
        (kind == MatchKind::overlapping && !one_in(3) ? pattern.edits : pattern.mismatches) =
            differences;
        pattern.characters = !one_in(3);
        if (pattern.characters && one_in(3)) pattern.ignore_case = Folding::simple;
        break;
      default:
        break;
    }
    pattern.whole_words = pattern.edits == 0 && pattern.syntax == Syntax::literal && one_in(5);
    if (one_in(4)) pattern.min_start = random_() % span;
    if (one_in(4)) pattern.max_end = random_() % (2 * span);
    if (one_in(4)) pattern.anchor = static_cast<Anchor>(random_() % 4);
  }

  Random& random_;
  std::vector<std::string> letters_;
  std::vector<std::vector<std::string>> spellings_;  // by pattern
};

}  // namespace leapfind::test
