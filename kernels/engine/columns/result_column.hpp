// The answers for a column, in Arrow's layout.
#pragma once

#include <leapfind/arrow_export.hpp>
#include "engine/columns/row_search.hpp"

namespace leapfind::detail {

class ResultColumn {
 public:
  explicit ResultColumn(RowResult wanted) : wanted_(wanted) {}

  // Adds rows that have no match. The result lasts until the next call.
  RowAnswers grow(size_t rows);
  void set_null(size_t row);

  bool is_boolean() const { return wanted_ == RowResult::contains; }
  size_t size() const { return size_; }
  // Nothing for a null.
  std::optional<std::int64_t> operator[](size_t row) const;

  // The array shares the column.
  static void hand_over(const std::shared_ptr<const ResultColumn>& column, ArrowSchema& schema,
                        ArrowArray& array);

 private:
  RowResult wanted_;
  size_t size_ = 0;
  size_t nulls_ = 0;
  std::vector<Byte> validity_;
  std::vector<Byte> bits_;
  std::vector<std::int64_t> numbers_;
};

}  // namespace leapfind::detail
