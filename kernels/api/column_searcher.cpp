#include "api/column_answers.hpp"

namespace leapfind {

using detail::ColumnQuestion;
using detail::ResultColumn;
using detail::SelectedRows;

void ColumnSearcher::contains_each(const StringColumn& column, std::span<std::uint8_t> bits) const {
  answer_into(ColumnQuestion(*this, RowResult::contains), column, bits);
}

void ColumnSearcher::find_each(const StringColumn& column, std::span<std::int64_t> offsets) const {
  answer_into(ColumnQuestion(*this, RowResult::first), column, offsets);
}

void ColumnSearcher::count_per_row(const StringColumn& column,
                                   std::span<std::int64_t> counts) const {
  answer_into(ColumnQuestion(*this, RowResult::count), column, counts);
}

void ColumnSearcher::which_each(const StringColumn& column, const RowPatternsSink& sink) const {
  each_answer(ColumnQuestion(*this, RowResult::which), column, detail::giving_patterns(sink));
}

void ColumnSearcher::matches_each(const StringColumn& column, const RowMatchesSink& sink) const {
  each_answer(ColumnQuestion(*this, RowResult::matches), column, detail::giving_matches(sink));
}

void ColumnSearcher::replace_each(const StringColumn& column, const Replacements& replacements,
                                  const RowTextSink& sink) const {
  each_answer(ColumnQuestion(*this, replacements), column, detail::giving_texts(sink));
}

void ColumnSearcher::contains_each(const StringViews& views, std::span<std::uint8_t> bits) const {
  answer_into(ColumnQuestion(*this, RowResult::contains), SelectedRows(views), bits);
}

void ColumnSearcher::find_each(const StringViews& views, std::span<std::int64_t> offsets) const {
  answer_into(ColumnQuestion(*this, RowResult::first), SelectedRows(views), offsets);
}

void ColumnSearcher::count_per_row(const StringViews& views, std::span<std::int64_t> counts) const {
  answer_into(ColumnQuestion(*this, RowResult::count), SelectedRows(views), counts);
}

void ColumnSearcher::which_each(const StringViews& views, const RowPatternsSink& sink) const {
  each_answer(ColumnQuestion(*this, RowResult::which), SelectedRows(views),
              detail::giving_patterns(sink));
}

void ColumnSearcher::matches_each(const StringViews& views, const RowMatchesSink& sink) const {
  each_answer(ColumnQuestion(*this, RowResult::matches), SelectedRows(views),
              detail::giving_matches(sink));
}

void ColumnSearcher::replace_each(const StringViews& views, const Replacements& replacements,
                                  const RowTextSink& sink) const {
  each_answer(ColumnQuestion(*this, replacements), SelectedRows(views), detail::giving_texts(sink));
}

void ColumnSearcher::search(RowResult wanted, const ArrowSchema& schema, const ArrowArray& array,
                            ArrowSchema& result_schema, ArrowArray& result,
                            const ArrowOptions& options) const {
  ResultColumn::hand_over(search_arrow(ColumnQuestion(*this, wanted, options), schema, array),
                          result_schema, result);
}

void ColumnSearcher::search(RowResult wanted, ArrowArrayStream& chunks, ArrowSchema& result_schema,
                            ArrowArray& result, const ArrowOptions& options) const {
  ResultColumn::hand_over(search_arrow(ColumnQuestion(*this, wanted, options), chunks),
                          result_schema, result);
}

void ColumnSearcher::replace_each(const Replacements& replacements, const ArrowSchema& schema,
                                  const ArrowArray& array, ArrowSchema& result_schema,
                                  ArrowArray& result, const ArrowOptions& options) const {
  ResultColumn::hand_over(search_arrow(ColumnQuestion(*this, replacements, options), schema, array),
                          result_schema, result);
}

void ColumnSearcher::replace_each(const Replacements& replacements, ArrowArrayStream& chunks,
                                  ArrowSchema& result_schema, ArrowArray& result,
                                  const ArrowOptions& options) const {
  ResultColumn::hand_over(search_arrow(ColumnQuestion(*this, replacements, options), chunks),
                          result_schema, result);
}

}  // namespace leapfind
