#include "api/access.hpp"
#include "engine/columns/arrow_search.hpp"

namespace leapfind {
namespace {

using detail::RowAnswers;
using detail::RowQuestion;

template <class Element>
void search_column(const RowQuestion& question, const StringColumn& column,
                   std::span<Element> room) {
  constexpr bool bits = sizeof(Element) == 1;
  const std::size_t rows = detail::minus_or_zero(
      std::visit([](auto offsets) { return offsets.size(); }, column.offsets), 1);
  const std::size_t needed = bits ? (rows + 7) / 8 : rows;
  if (room.size() < needed)
    throw std::invalid_argument("there is no room for the results of " + std::to_string(rows) +
                                " rows");
  const std::int64_t none = detail::no_match_for(question.wanted);
  std::ranges::fill(room.first(needed), static_cast<Element>(none));
  RowAnswers answers{nullptr, nullptr};
  if constexpr (bits) answers.bits = room.data();
  if constexpr (!bits) answers.numbers = room.data();
  detail::RowSearch search(question);
  std::visit([&](auto offsets) { search.search(column.data, offsets, answers); }, column.offsets);
  detail::each_null(column.validity, column.first_bit, rows,
                    [&](std::size_t row) { answers.set(row, none); });
}

void hand_over(const std::shared_ptr<const detail::ResultColumn>& column, ArrowSchema& schema,
               ArrowArray& array) {
  detail::ResultColumn::share(column, array);
  column->describe(schema);
}

}  // namespace

void ColumnSearcher::contains_each(const StringColumn& column, std::span<std::uint8_t> bits) const {
  search_column({detail::Access::engine(search_), RowResult::contains}, column, bits);
}

void ColumnSearcher::find_each(const StringColumn& column, std::span<std::int64_t> offsets) const {
  search_column({detail::Access::engine(search_), RowResult::first}, column, offsets);
}

void ColumnSearcher::count_per_row(const StringColumn& column,
                                   std::span<std::int64_t> counts) const {
  search_column({detail::Access::engine(search_), RowResult::count, overlap_}, column, counts);
}

void ColumnSearcher::search(RowResult wanted, const ArrowSchema& schema, const ArrowArray& array,
                            ArrowSchema& result_schema, ArrowArray& result,
                            const ArrowOptions& options) const {
  hand_over(detail::search_arrow({detail::Access::engine(search_), wanted, overlap_, options},
                                 schema, array),
            result_schema, result);
}

void ColumnSearcher::search(RowResult wanted, ArrowArrayStream& chunks, ArrowSchema& result_schema,
                            ArrowArray& result, const ArrowOptions& options) const {
  hand_over(
      detail::search_arrow({detail::Access::engine(search_), wanted, overlap_, options}, chunks),
      result_schema, result);
}

}  // namespace leapfind
