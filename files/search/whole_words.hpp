// Tells whether a match has a letter, a mark, a digit or an underscore beside it.
#pragma once

#include "files/search/file_search.hpp"

namespace leapfind::input {

class WholeWords {
 public:
  // The most bytes that it reads on either side of a match.
  static constexpr std::size_t reach = 4;

  explicit WholeWords(const Query& query);

  // As `CharacterFilter` has them.
  bool passes(std::string_view text, std::uint64_t base, const detail::Match& match);
  void follow(std::string_view text, std::uint64_t base, std::size_t offset);

 private:
  const Encoding* encoding_;                 // null for UTF-8
  std::optional<CharacterFilter> trailing_;  // finds where the character before a match begins
};

}  // namespace leapfind::input
