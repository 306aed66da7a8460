// What motifs and sets should find, worked out in the plainest way, and motifs to try.
#pragma once

#include <bitset>

#include <leapfind/set.hpp>

#include "compile/access.hpp"
#include "plan/plan_syntax.hpp"
#include "support/drivers.hpp"

namespace leapfind::test {

// The bytes that each position allows.
using Allowed = std::vector<std::bitset<256>>;

inline std::bitset<256> any_of(std::string_view bytes) {
  std::bitset<256> set;
  for (const char byte : bytes) set[static_cast<unsigned char>(byte)] = true;
  return set;
}

inline Allowed literally(std::string_view pattern) {
  Allowed allowed;
  for (const char byte : pattern) allowed.push_back(any_of({&byte, 1}));
  return allowed;
}

inline Allowed in_either_case(Allowed allowed) {
  for (std::bitset<256>& set : allowed) {
    for (std::size_t small = 'a'; small <= 'z'; ++small)
      set[small] = set[small - 32] = set[small] || set[small - 32];
  }
  return allowed;
}

inline Motif motif_of(const Allowed& allowed) {
  std::vector<std::array<std::uint64_t, 4>> positions(allowed.size());
  for (std::size_t i = 0; i < allowed.size(); ++i) {
    for (std::size_t word = 0; word < 4; ++word)
      positions[i][word] = (allowed[i] >> 64 * word & std::bitset<256>(UINT64_MAX)).to_ullong();
  }
  return detail::Access::motif(positions);
}

inline bool fits(std::string_view text, std::size_t start, const Allowed& allowed, std::size_t k) {
  if (start + allowed.size() > text.size()) return false;
  std::size_t mismatches = 0;
  for (std::size_t i = 0; i < allowed.size() && mismatches <= k; ++i)
    mismatches += allowed[i][static_cast<unsigned char>(text[start + i])] ? 0U : 1U;
  return mismatches <= k;
}

// With a leftmost kind, the winner at every start, whether or not it overlaps an earlier one.
inline Found naive_set_matches(std::string_view text, const std::vector<Allowed>& patterns,
                               std::size_t k, MatchKind kind) {
  Found found;
  for (std::size_t start = 0; start < text.size(); ++start) {
    for (std::uint32_t index = 0; index < patterns.size(); ++index) {
      if (!fits(text, start, patterns[index], k)) continue;
      const detail::Match match{start, {static_cast<std::uint32_t>(patterns[index].size()), index}};
      if (kind == MatchKind::overlapping || found.empty() || found.back().offset != start) {
        found.push_back(match);
      } else if (kind == MatchKind::leftmost_longest && match.end() > found.back().end()) {
        found.back() = match;
      }
    }
  }
  return found;
}

// Mostly `pattern`, with wildcards, nibbles, alternatives and complements mixed in.
inline Allowed blurred(Random& random, std::string_view pattern, std::string_view symbols) {
  Allowed allowed = literally(pattern);
  const std::size_t rarity = std::array<std::size_t, 4>{5, 8, 30, 200}[random() % 4];
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    const std::size_t byte = static_cast<unsigned char>(pattern[i]);
    const std::size_t choice = random() % rarity;
    if (choice == 0) allowed[i].set();
    if (choice == 1) allowed[i] |= any_of(random_text(random, symbols, 1 + random() % 4));
    if (choice == 2) allowed[i] |= ~any_of(random_text(random, symbols, 1 + random() % 4));
    for (std::size_t nibble = 0; nibble < 16; ++nibble) {
      if (choice == 3) allowed[i][byte / 16 * 16 + nibble] = true;
      if (choice == 4) allowed[i][nibble * 16 + byte % 16] = true;
    }
  }
  return allowed;
}

inline std::string any_symbols(Random& random) {
  const std::array<std::string, 6> choices = {"ab",
                                              "ACGT",
                                              "aAbB[{@`",
                                              std::string("\0\x80\xC1\xE1\xFF", 5),
                                              "abcdefghijklmnopqrstuvwxyz ",
                                              every_byte()};
  return choices[random() % choices.size()];
}

// The kernel on this target, with some of its parameters set at random.
inline std::string plan_for(Random& random, const detail::Kernel& kernel,
                            const detail::Target& target) {
  detail::Plan plan{.kernel = &kernel, .target = &target};
  for (std::size_t i = 0; i < kernel.parameters.size(); ++i) {
    const detail::Parameter& parameter = kernel.parameters[i];
    const std::size_t span = std::min<std::size_t>(parameter.max - parameter.min, 12) + 1;
    const std::size_t value = parameter.powers_of_two
                                  ? std::min(parameter.min << random() % 6, parameter.max)
                                  : parameter.min + random() % span;
    if (random() % 2 == 0) plan.set(i, value);
  }
  return to_string(plan);
}

// Nothing if the forced kernel declines the problem.
template <class Search, class Sought, class SearchOptions>
std::optional<Search> unless_declined(const Sought& sought, const SearchOptions& options) {
  try {
    return Search(sought, options);
  } catch (const std::invalid_argument&) {
    if (options.kernel.empty()) throw;
    return {};
  }
}

}  // namespace leapfind::test
