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

void ResultColumn::describe(ArrowSchema& schema) const {
  schema = {};
  schema.format = is_boolean() ? "b" : "l";
  schema.name = "";
  schema.flags = ARROW_FLAG_NULLABLE;
  schema.release = [](ArrowSchema* own) { own->release = nullptr; };
}

void ResultColumn::share(const std::shared_ptr<const ResultColumn>& column, ArrowArray& array) {
  struct Shared {
    std::shared_ptr<const ResultColumn> column;
    std::array<const void*, 2> buffers;
  };
  auto* const shared = new Shared{column, {column->validity_.data(), column->numbers_.data()}};
  if (column->is_boolean()) shared->buffers[1] = column->bits_.data();
  array = {};
  array.length = static_cast<std::int64_t>(column->size_);
  array.null_count = static_cast<std::int64_t>(column->nulls_);
  array.n_buffers = 2;
  array.buffers = shared->buffers.data();
  array.private_data = shared;
  array.release = [](ArrowArray* own) {
    delete static_cast<Shared*>(own->private_data);
    own->release = nullptr;
  };
}

}  // namespace leapfind::detail
