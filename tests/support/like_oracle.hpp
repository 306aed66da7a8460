// LIKE on lists of characters, by the plain dynamic programme.
#pragma once

#include <leapfind/like.hpp>

namespace leapfind::test {

// The pattern has no escape. `same` compares a character of the pattern with one of the row.
template <class Characters, class Same>
bool naive_like(const Characters& row, const Characters& pattern, const Same& same) {
  using Character = typename Characters::value_type;
  // Whether the pattern so far matches the row's first i characters.
  std::vector<bool> reached(row.size() + 1);
  reached[0] = true;
  for (const Character& symbol : pattern) {
    std::vector<bool> next(reached.size());
    for (std::size_t i = 0; i <= row.size(); ++i) {
      next[i] =
          symbol == Character{'%'}
              ? reached[i] || (i > 0 && next[i - 1])
              : i > 0 && reached[i - 1] && (symbol == Character{'_'} || same(symbol, row[i - 1]));
    }
    reached = std::move(next);
  }
  return reached.back();
}

// The first row on which `matches` or the one-shot call is not as expected, or `npos`.
inline std::size_t wrong_row(const std::string& pattern, const LikeOptions& options,
                             const std::vector<std::string>& rows, RowType type,
                             const std::vector<bool>& expected) {
  const LikePattern prepared(pattern, options);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    // With no spare room behind it, a read past the end is caught.
    const std::vector<char> row(rows[i].begin(), rows[i].end());
    if (prepared.matches(as_text(row), type) != expected[i] ||
        like(as_text(row), pattern, options, type) != expected[i])
      return i;
  }
  return npos;
}

inline std::vector<bool> like_each(const LikePattern& pattern, const std::vector<std::string>& rows,
                                   RowType type) {
  std::vector<char> data;
  std::vector<std::int32_t> offsets = {0};
  for (const std::string& row : rows) {
    data.insert(data.end(), row.begin(), row.end());
    offsets.push_back(static_cast<std::int32_t>(data.size()));
  }
  // With no spare room behind it, a read past the end is caught.
  data.shrink_to_fit();
  std::vector<std::uint8_t> bits((rows.size() + 7) / 8);
  pattern.match_each({as_text(data), offsets}, bits, type);
  std::vector<bool> matches;
  for (std::size_t row = 0; row < rows.size(); ++row)
    matches.push_back((bits[row / 8] >> row % 8 & 1) != 0);
  return matches;
}

}  // namespace leapfind::test
