// The answers for a column, in Arrow's layout.
#pragma once

#include <leapfind/arrow_export.hpp>
#include "engine/columns/row_search.hpp"
#include "platform/huge_pages.hpp"

namespace leapfind::detail {

class ResultColumn {
 public:
  // The question outlives this object, unless it is only handed over.
  explicit ResultColumn(const RowQuestion& question);

  size_t size() const { return size_; }
  void clear();
  // For the lists or texts of rows that have so many bytes.
  void reserve(size_t rows, size_t bytes);

  // For bits and numbers: adds rows that have no match. The result lasts until the next call.
  RowAnswers grow(size_t rows);
  // For lists and texts: adds a row that has these matches, which it may reorder. Throws
  // `std::invalid_argument` if a string would become malformed.
  void add(std::string_view row, std::span<Match> matches);
  // Adds the rows [first, end) of a column that answers the same question.
  void append(const ResultColumn& other, size_t first, size_t end);
  void add_null();
  void set_null(size_t row);

  // What a row has, by what is wanted. A bit is 0 or 1.
  std::int64_t number(size_t row) const;
  std::string_view text(size_t row) const;
  size_t list_size(size_t row) const { return static_cast<size_t>(ends_[row + 1] - ends_[row]); }
  leapfind::Match list_item(size_t row, size_t index) const;

  // Arrow's format for texts: strings or binary values, which are plain, large or views.
  void set_text_format(std::string_view format) { text_format_ = format; }
  // The array shares the column.
  static void hand_over(const std::shared_ptr<ResultColumn>& column, ArrowSchema& schema,
                        ArrowArray& array);

 private:
  enum class Shape { bits, numbers, patterns, matches, texts };

  template <class Values>
  static void set_aside(Values& values, size_t count) {
    values.reserve(count);
    prefer_huge_pages(values.data(), count * sizeof values[0]);
  }
  void add_validity(size_t rows);
  void make_room_for_items(size_t items);
  void add_replaced(std::string_view row, std::span<const Match> matches);
  // The buffers after that of the validity.
  void export_texts(ArrowColumn& column);
  void export_views(ArrowColumn& column);
  void export_lists(ArrowColumn& column);
  // Returns whether they need 64 bits.
  bool export_ends(ArrowColumn& column, bool is_large);

  const RowQuestion& question_;
  Shape shape_;
  std::string text_format_;
  size_t size_ = 0;
  size_t nulls_ = 0;
  size_t expected_rows_ = 0;
  std::vector<Byte> validity_;
  std::vector<Byte> bits_;
  std::vector<std::int64_t> numbers_;
  // Where each row's items or bytes begin, and where the last row's end.
  std::vector<std::int64_t> ends_{0};
  std::vector<std::int64_t> offsets_;
  std::vector<std::int64_t> lengths_;
  std::vector<std::int32_t> patterns_;
  std::string bytes_;
  // Made only to be handed over.
  std::vector<std::int32_t> short_ends_;
  std::vector<std::array<Byte, 16>> views_;
  std::vector<std::int64_t> buffer_sizes_;
};

}  // namespace leapfind::detail
