#include "engine/columns/result_column.hpp"

namespace leapfind::detail {

RowAnswers ResultColumn::grow(size_t rows) {
  size_ += rows;
  // Never empty, as some readers want a buffer for no rows too.
  validity_.resize(size_ / 8 + 1, 0xFF);
  if (is_boolean()) bits_.resize(validity_.size());
  if (!is_boolean()) numbers_.resize(size_ + 1, no_match_for(wanted_));
  return {is_boolean() ? bits_.data() : nullptr, numbers_.data(), size_ - rows};
}

void ResultColumn::set_null(size_t row) {
  nulls_ += bit_at(validity_.data(), row) ? 1U : 0U;
  set_bit(validity_.data(), row, false);
}

std::optional<std::int64_t> ResultColumn::operator[](size_t row) const {
  if (!bit_at(validity_.data(), row)) return {};
  if (!is_boolean()) return numbers_[row];
  return bit_at(bits_.data(), row) ? 1 : 0;
}

void ResultColumn::hand_over(const std::shared_ptr<const ResultColumn>& column, ArrowSchema& schema,
                             ArrowArray& array) {
  ArrowColumn exported{"l",
                       static_cast<std::int64_t>(column->size_),
                       static_cast<std::int64_t>(column->nulls_),
                       {column->validity_.data(), column->numbers_.data()},
                       column};
  if (column->is_boolean()) {
    exported.format = "b";
    exported.buffers[1] = column->bits_.data();
  }
  // Neither structure is given out unless both can be.
  ArrowOwner<ArrowSchema> made;
  ArrowExport<ArrowSchema>::of({exported.format, 0, 0, {}, nullptr}, made);
  ArrowExport<ArrowArray>::of(exported, array);
  schema = std::exchange(static_cast<ArrowSchema&>(made), {});
}

}  // namespace leapfind::detail
