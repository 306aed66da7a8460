// The C interface to columns.

#include "api/c/column.hpp"

struct leapfind_rows {
  leapfind::ColumnSearcher search;
};

namespace leapfind::c_interface {
namespace {

RowResult checked_result(leapfind_row_result wanted) {
  if (static_cast<size_t>(wanted) > LEAPFIND_ROW_COUNT)
    throw std::invalid_argument("unknown kind of result");
  return static_cast<RowResult>(wanted);
}

}  // namespace
}  // namespace leapfind::c_interface

// NOLINTBEGIN(google-build-using-namespace): C has no namespace to be in
using namespace leapfind;
using namespace leapfind::c_interface;
// NOLINTEND(google-build-using-namespace)

leapfind_status leapfind_rows_new(const leapfind_searcher* searcher, unsigned flags,
                                  leapfind_rows** rows) {
  return create(rows, [&] {
    check_flags(flags, LEAPFIND_OVERLAP);
    return ColumnSearcher(given(searcher)->search, overlap_in(flags));
  });
}

leapfind_status leapfind_rows_new_set(const leapfind_set* set, leapfind_rows** rows) {
  return create(rows, [&] { return ColumnSearcher(given(set)->search); });
}

void leapfind_rows_free(leapfind_rows* rows) { delete rows; }

leapfind_status leapfind_rows_search(const leapfind_rows* rows, leapfind_row_result wanted,
                                     const leapfind_column* column, void* results) {
  return guarded([&] {
    const ColumnSearcher& search = given(rows)->search;
    const StringColumn strings = column_from(*given(column));
    if (column->rows > 0) given(results);
    const std::span numbers(static_cast<std::int64_t*>(results), column->rows);
    switch (checked_result(wanted)) {
      case RowResult::contains:
        return search.contains_each(strings,
                                    {static_cast<std::uint8_t*>(results), (column->rows + 7) / 8});
      case RowResult::first:
        return search.find_each(strings, numbers);
      case RowResult::count:
        return search.count_per_row(strings, numbers);
    }
  });
}

leapfind_status leapfind_rows_search_array(const leapfind_rows* rows, leapfind_row_result wanted,
                                           const ArrowSchema* schema, const ArrowArray* array,
                                           ArrowSchema* result_schema, ArrowArray* result) {
  return guarded([&] {
    given(rows)->search.search(checked_result(wanted), *given(schema), *given(array),
                               *given(result_schema), *given(result));
  });
}

leapfind_status leapfind_rows_search_chunks(const leapfind_rows* rows, leapfind_row_result wanted,
                                            ArrowArrayStream* chunks, ArrowSchema* result_schema,
                                            ArrowArray* result) {
  return guarded([&] {
    given(rows)->search.search(checked_result(wanted), *given(chunks), *given(result_schema),
                               *given(result));
  });
}
