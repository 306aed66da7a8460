#include "api/column_answers.hpp"
#include "compile/access.hpp"

namespace leapfind {

void ColumnSearcher::contains_each(const StringColumn& column, std::span<std::uint8_t> bits) const {
  detail::search_column({&detail::Access::engine(search_), RowResult::contains}, column, bits);
}

void ColumnSearcher::find_each(const StringColumn& column, std::span<std::int64_t> offsets) const {
  detail::search_column({&detail::Access::engine(search_), RowResult::first}, column, offsets);
}

void ColumnSearcher::count_per_row(const StringColumn& column,
                                   std::span<std::int64_t> counts) const {
  detail::search_column({&detail::Access::engine(search_), RowResult::count, overlap_}, column,
                        counts);
}

void ColumnSearcher::search(RowResult wanted, const ArrowSchema& schema, const ArrowArray& array,
                            ArrowSchema& result_schema, ArrowArray& result,
                            const ArrowOptions& options) const {
  detail::ResultColumn::hand_over(
      detail::search_arrow({&detail::Access::engine(search_), wanted, overlap_, options}, schema,
                           array),
      result_schema, result);
}

void ColumnSearcher::search(RowResult wanted, ArrowArrayStream& chunks, ArrowSchema& result_schema,
                            ArrowArray& result, const ArrowOptions& options) const {
  detail::ResultColumn::hand_over(
      detail::search_arrow({&detail::Access::engine(search_), wanted, overlap_, options}, chunks),
      result_schema, result);
}

}  // namespace leapfind
