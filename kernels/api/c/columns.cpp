// The C interface to columns.

#include "api/c/column.hpp"
#include "api/column_answers.hpp"
#include "engine/work_queue.hpp"

struct leapfind_rows {
  leapfind::ColumnSearcher search;
};

namespace leapfind::c_interface {
namespace {

RowResult checked_result(leapfind_row_result wanted) {
  if (static_cast<size_t>(wanted) > LEAPFIND_ROW_MATCHES)
    throw std::invalid_argument("unknown kind of result");
  return static_cast<RowResult>(wanted);
}

detail::RowRoom room_at(void* results, RowResult wanted, size_t rows) {
  if (wanted > RowResult::count)
    throw std::invalid_argument("lists are given by leapfind_rows_list_views, or through Arrow");
  if (rows > 0) given(results);
  if (wanted == RowResult::contains)
    return std::span(static_cast<std::uint8_t*>(results), (rows + 7) / 8);
  return std::span(static_cast<std::int64_t*>(results), rows);
}

detail::SelectedRows rows_from(const leapfind_views& views) {
  return {std::span(views.count > 0 ? given(views.rows) : views.rows, views.count),
          views.selection != nullptr ? std::optional(std::span(views.selection, views.selected))
                                     : std::nullopt,
          [](const leapfind_text& row) { return checked_view(row.data, row.size); }};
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

leapfind_status leapfind_rows_new_threaded(const leapfind_rows* like, size_t threads,
                                           leapfind_rows** rows) {
  return create(rows, [&] {
    const ColumnSearcher& search = given(like)->search;
    return ColumnSearcher(detail::Access::search(search), detail::Access::overlap(search),
                          detail::checked_threads(threads));
  });
}

void leapfind_rows_free(leapfind_rows* rows) { delete rows; }

leapfind_status leapfind_rows_search(const leapfind_rows* rows, leapfind_row_result wanted,
                                     const leapfind_column* column, void* results) {
  return guarded([&] {
    const StringColumn strings = column_from(*given(column));
    const detail::RowRoom room = room_at(results, checked_result(wanted), column->rows);
    answer_into(detail::ColumnQuestion(given(rows)->search, checked_result(wanted)), strings, room);
  });
}

leapfind_status leapfind_rows_search_views(const leapfind_rows* rows, leapfind_row_result wanted,
                                           const leapfind_views* views, void* results) {
  return guarded([&] {
    const detail::RowRoom room = room_at(results, checked_result(wanted), given(views)->count);
    answer_into(detail::ColumnQuestion(given(rows)->search, checked_result(wanted)),
                rows_from(*views), room);
  });
}

leapfind_status leapfind_rows_list_views(const leapfind_rows* rows, leapfind_row_result wanted,
                                         const leapfind_views* views, leapfind_on_row_list on_list,
                                         void* context) {
  return guarded([&] {
    if (checked_result(wanted) < RowResult::which)
      throw std::invalid_argument("bits and numbers are given by leapfind_rows_search_views");
    given(on_list);
    std::vector<leapfind_match> items;
    each_answer(detail::ColumnQuestion(given(rows)->search, checked_result(wanted)),
                rows_from(*given(views)),
                [&](size_t row, const detail::ResultColumn& answers, size_t index) {
                  items.resize(answers.list_size(index));
                  for (size_t i = 0; i < items.size(); ++i) {
                    const Match match = answers.list_item(index, i);
                    items[i] = {match.offset, match.length, match.pattern};
                  }
                  on_list(row, items.data(), items.size(), context);
                });
  });
}

leapfind_status leapfind_rows_replace_views(const leapfind_rows* rows,
                                            const leapfind_text* replacements, size_t count,
                                            const leapfind_views* views, leapfind_on_text on_text,
                                            void* context) {
  return guarded([&] {
    given(on_text);
    const RowTextSink sink = [&](size_t row, std::string_view text) {
      on_text(row, text.data(), text.size(), context);
    };
    each_answer(detail::ColumnQuestion(given(rows)->search, replacements_from(replacements, count)),
                rows_from(*given(views)), detail::giving_texts(sink));
  });
}

leapfind_status leapfind_replace(const leapfind_set* set, const void* text, size_t size,
                                 const leapfind_text* replacements, size_t count,
                                 leapfind_on_text on_text, void* context) {
  return guarded([&] {
    const std::string replaced = given(set)->search.replace(checked_view(text, size),
                                                            replacements_from(replacements, count));
    given(on_text)(0, replaced.data(), replaced.size(), context);
  });
}

leapfind_status leapfind_rows_replace_array(const leapfind_rows* rows,
                                            const leapfind_text* replacements, size_t count,
                                            const ArrowSchema* schema, const ArrowArray* array,
                                            ArrowSchema* result_schema, ArrowArray* result) {
  return guarded([&] {
    given(rows)->search.replace_each(replacements_from(replacements, count), *given(schema),
                                     *given(array), *given(result_schema), *given(result));
  });
}

leapfind_status leapfind_rows_replace_chunks(const leapfind_rows* rows,
                                             const leapfind_text* replacements, size_t count,
                                             ArrowArrayStream* chunks, ArrowSchema* result_schema,
                                             ArrowArray* result) {
  return guarded([&] {
    given(rows)->search.replace_each(replacements_from(replacements, count), *given(chunks),
                                     *given(result_schema), *given(result));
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
