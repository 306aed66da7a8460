#include "edit/edit_problem.hpp"

namespace leapfind::detail {
namespace {

// An end is judged by the m + k bytes before it and the one after it, and lies m - k or more from
// its start.
MatchShape edit_shape(size_t m, size_t k) {
  return {.shortest = m - k,
          .longest = m + k + 1,
          .uniform = false,
          .looks_ahead = true,
          .behind = 2 * k};
}

template <size_t words>
size_t longest_end(const MatchMasks& reversed, Text text, size_t distance) {
  Column<words, Start::first_byte> column;
  column.reset(reversed, distance);
  size_t longest = 0;
  for (size_t length = 1; length <= std::min(text.size, reversed.rows() + distance); ++length)
    longest = column.advance(reversed, distance, text.data[text.size - length]) == distance
                  ? length
                  : longest;
  return longest;
}

template <size_t words>
size_t distance_to(const MatchMasks& masks, Text bytes, size_t k) {
  Column<words, Start::first_byte> column;
  column.reset(masks, k);
  size_t distance = k + 1;
  for (size_t at = 0; at < bytes.size; ++at) distance = column.advance(masks, k, bytes.data[at]);
  return distance;
}

}  // namespace

EditProblem::EditProblem(const Positions& positions, size_t edits, bool every_end)
    : Member(edit_kind, edit_shape(positions.size(), edits)),
      positions_(positions),
      edits_(edits),
      every_end_(every_end),
      masks_(positions),
      reversed_masks_(Positions(positions.rbegin(), positions.rend())),
      pieces_(positions, edits + 1),
      exact_(positions, 0) {
  breadths_.reserve(positions.size());
  for (const ByteSet::Words& allowed : positions)
    breadths_.push_back(static_cast<Byte>(std::bit_width(ByteSet{allowed}.size())));
}

size_t EditProblem::longest_end_of(Text text, size_t distance) const noexcept {
  if (distance == 0) return size();
  return (size() <= 64 ? longest_end<1> : longest_end<most_column_words>)(reversed_masks_, text,
                                                                          distance);
}

size_t EditProblem::differences(size_t /*index*/, Text bytes) const noexcept {
  if (bytes.size > size() + edits_) return npos;
  const size_t distance =
      (size() <= 64 ? distance_to<1> : distance_to<most_column_words>)(masks_, bytes, edits_);
  return distance <= edits_ ? distance : npos;
}

// On unrelated text, the rows down to about 2k stay within k. A word waits for the one above it.
double EditProblem::cost_of_a_byte(const Costs& costs) const {
  return costs.step *
         static_cast<double>(size() <= 64 ? 1 : 1 + std::min(masks_.words(), 1 + edits_ / 32));
}

double EditProblem::cost_of_a_candidate(const Costs& costs) const {
  return costs.false_candidate +
         cost_of_a_byte(costs) * static_cast<double>(size() + 3 * edits_ + 16);
}

Outline EditProblem::outline() const {
  Outline outline = exact_.outline();
  outline.kind = MatchKind::overlapping;
  outline.spans_lines = true;
  outline.mismatches = edits_;
  outline.has_edits = true;
  outline.every_end = every_end_;
  return outline;
}

}  // namespace leapfind::detail
