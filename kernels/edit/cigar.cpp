// The alignment of one match. It keeps every column's bit vectors, and walks back from the last.

#include "edit/edit_problem.hpp"

namespace leapfind::detail {
namespace {

class DistanceMatrix {
 public:
  DistanceMatrix(const MatchMasks& masks, Text bytes)
      : words_(masks.words()), columns_((bytes.size + 1) * words_, {~uint64_t{0}, 0}) {
    for (size_t at = 0; at < bytes.size; ++at) {
      int change = static_cast<int>(Start::first_byte);
      for (size_t word = 0; word < words_; ++word) {
        ColumnWord& next = columns_[(at + 1) * words_ + word] = columns_[at * words_ + word];
        change = next.advance(masks.words_of(bytes.data[at])[word], change, 63);
      }
    }
  }

  size_t at(size_t row, size_t column) const {
    size_t distance = column;
    for (size_t word = 0; 64 * word < row; ++word) {
      const ColumnWord& bits = columns_[column * words_ + word];
      const uint64_t rows = low_bits(row - 64 * word);
      distance += count_bits(bits.above & rows) - count_bits(bits.below & rows);
    }
    return distance;
  }

 private:
  size_t words_;
  std::vector<ColumnWord> columns_;
};

}  // namespace

std::string EditProblem::cigar(size_t /*index*/, Text bytes) const {
  const DistanceMatrix matrix(masks_, bytes);
  const auto last_step = [&](size_t row, size_t column) {
    if (row == 0 || column == 0) return row == 0 ? 'D' : 'I';
    if (masks_.allows(row - 1, bytes.data[column - 1])) return '=';
    const size_t before = matrix.at(row, column) - 1;
    if (matrix.at(row - 1, column - 1) == before) return 'X';
    return matrix.at(row - 1, column) == before ? 'I' : 'D';
  };
  std::string steps;  // from the last to the first
  for (size_t row = size(), column = bytes.size; row + column > 0;) {
    steps += last_step(row, column);
    row -= steps.back() == 'D' ? 0U : 1U;
    column -= steps.back() == 'I' ? 0U : 1U;
  }
  std::ranges::reverse(steps);
  return cigar_of_steps(steps);
}

}  // namespace leapfind::detail
