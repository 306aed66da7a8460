// What a search by edit distance should find, by the plain dynamic programme.
#pragma once

#include <sstream>

#include <leapfind/edit.hpp>

#include "support/motif_oracle.hpp"

namespace leapfind::test {

struct EditEnd {
  std::size_t distance;
  std::size_t start;  // the smallest that attains it

  auto operator<=>(const EditEnd&) const = default;
};

// For each end from 0 to the text's size.
inline std::vector<EditEnd> closest_by_end(std::string_view text, const Allowed& pattern) {
  std::vector<EditEnd> column;
  for (std::size_t row = 0; row <= pattern.size(); ++row) column.push_back({row, 0});
  std::vector<EditEnd> ends = {column.back()};
  for (std::size_t end = 1; end <= text.size(); ++end) {
    EditEnd diagonal = std::exchange(column[0], {0, end});
    for (std::size_t row = 1; row <= pattern.size(); ++row) {
      diagonal.distance += pattern[row - 1][static_cast<unsigned char>(text[end - 1])] ? 0U : 1U;
      EditEnd beside = std::min(column[row], column[row - 1]);
      ++beside.distance;
      diagonal = std::exchange(column[row], std::min(diagonal, beside));
    }
    ends.push_back(column.back());
  }
  return ends;
}

inline Found naive_edit_matches(std::string_view text, const std::vector<Allowed>& patterns,
                                std::size_t k, bool every_end) {
  Found found;
  for (std::uint32_t index = 0; index < patterns.size(); ++index) {
    std::vector<EditEnd> ends = closest_by_end(text, patterns[index]);
    ends.push_back({npos, 0});
    for (std::size_t end = 1; end <= text.size(); ++end) {
      const auto [distance, start] = ends[end];
      const bool is_closest = distance == 0 || (ends[end - 1].distance >= distance &&
                                                distance < ends[end + 1].distance);
      if (distance > k || !(every_end || is_closest)) continue;
      if (!every_end && !found.empty() && found.back().offset == start &&
          found.back().extent.pattern == index) {
        if (ends[found.back().end()].distance < distance) continue;
        found.pop_back();
      }
      found.push_back({start, {static_cast<std::uint32_t>(end - start), index}});
    }
  }
  if (patterns.size() > 1) std::ranges::stable_sort(found, {}, &detail::Match::offset);
  return found;
}

// The edits in a CIGAR string, or `npos` unless it aligns all of `bytes` with all of the pattern.
inline std::size_t edits_in_cigar(const std::string& cigar, std::string_view bytes,
                                  const Allowed& pattern) {
  std::size_t edits = 0;
  std::size_t row = 0;
  std::size_t at = 0;
  std::istringstream steps(cigar);
  char step = 0;
  for (std::size_t count = 0; steps >> count >> step;) {
    for (; count > 0; --count) {
      row += step == 'D' ? 0 : 1;
      at += step == 'I' ? 0 : 1;
      edits += step == '=' ? 0 : 1;
      if (row > pattern.size() || at > bytes.size()) return npos;
      if ((step == '=' || step == 'X') &&
          pattern[row - 1][static_cast<unsigned char>(bytes[at - 1])] != (step == '='))
        return npos;
    }
  }
  return row == pattern.size() && at == bytes.size() ? edits : npos;
}

}  // namespace leapfind::test
