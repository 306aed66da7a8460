#include "api/column_answers.hpp"

#include "compile/rewrite.hpp"
#include "engine/columns/row_answerer.hpp"

namespace leapfind::detail {
namespace {

void check_room(const RowRoom& room, size_t rows) {
  if (room.rows < rows)
    throw std::invalid_argument("there is no room for the results of " + std::to_string(rows) +
                                " rows");
}

template <class Visit>
void with_rows_of(const StringColumn& column, const Visit& visit) {
  std::visit([&](auto offsets) { visit(OffsetRows(column.data, offsets)); }, column.offsets);
}

// A search that is given no threads allocates nothing, and so does without this.
template <class Rows>
LEAPFIND_NOINLINE void answer_on_threads(const RowQuestion& question, const Rows& rows,
                                         RowAnswers answers) {
  each_answer(question, rows, [&](size_t row, const ResultColumn& part, size_t index) {
    answers.set(row, part.number(index));
  });
}

template <class Item, class Sink, class Convert>
RowVisitor giving_lists(const Sink& sink, Convert convert) {
  return [&sink, convert, items = std::vector<Item>()](size_t row, const ResultColumn& answers,
                                                       size_t index) mutable {
    items.resize(answers.list_size(index));
    for (size_t i = 0; i < items.size(); ++i)
      items[i] = std::invoke(convert, answers.list_item(index, i));
    sink(row, items);
  };
}

}  // namespace

ColumnQuestion::ColumnQuestion(const ColumnSearcher& searcher, RowResult result, ArrowOptions arrow)
    : RowQuestion{.engine = &Access::engine(Access::search(searcher)),
                  .wanted = result,
                  .overlap = Access::overlap(searcher),
                  .options = std::move(arrow),
                  .threads = Access::threads(searcher)} {
  if (result < RowResult::contains || result > RowResult::matches)
    throw std::invalid_argument("unknown kind of result");
  if (result != RowResult::which) return;
  overlap = Overlap::yes;
  if (engine->problem().pattern_count() > 1)
    engine = &Access::engine(with_every_match(Access::search(searcher)));
}

ColumnQuestion::ColumnQuestion(const ColumnSearcher& searcher, const Replacements& texts,
                               ArrowOptions arrow)
    : ColumnQuestion(searcher, RowResult::matches, std::move(arrow)) {
  replacements = &table_.emplace(engine->problem(), texts);
  engine = &Access::engine(for_replacing(Access::search(searcher)));
  overlap = Overlap::yes;
}

void answer_into(const RowQuestion& question, const StringColumn& column, RowRoom room) {
  with_rows_of(column, [&](const RowSource& source) {
    const size_t rows = source.rows();
    check_room(room, rows);
    if (rows == 0) return;
    const RowAnswers answers = room.answers;
    const std::int64_t none = no_match_for(question.wanted);
    if (answers.bits != nullptr) std::fill_n(answers.bits, (rows + 7) / 8, 0);
    if (answers.bits == nullptr) std::fill_n(answers.numbers, rows, none);
    if (question.threads != 1) return answer_on_threads(question, column, answers);
    RowSearch search(question);
    source.search(search, 0, rows, answers);
    each_null(column.validity, column.first_bit, rows, [&](size_t row) { answers.set(row, none); });
  });
}

void answer_into(const RowQuestion& question, const SelectedRows& rows, RowRoom room) {
  check_room(room, rows.all_rows());
  if (question.threads != 1) return answer_on_threads(question, rows, room.answers);
  const RowSearch search(question);
  for (size_t i = 0; i < rows.rows(); ++i)
    search.search_alone(rows.row(i), room.answers.from(rows.place_of(i)));
}

void each_answer(const RowQuestion& question, const StringColumn& column, const RowVisitor& visit) {
  with_rows_of(column, [&](const RowSource& source) {
    answer_in_parts(question, source, [&](size_t first, const ResultColumn& part) {
      for (size_t i = 0; i < part.size(); ++i) {
        if (column.validity == nullptr || bit_at(column.validity, column.first_bit + first + i))
          visit(first + i, part, i);
      }
    });
  });
}

void each_answer(const RowQuestion& question, const SelectedRows& rows, const RowVisitor& visit) {
  answer_in_parts(question, rows, [&](size_t first, const ResultColumn& part) {
    for (size_t i = 0; i < part.size(); ++i) visit(rows.place_of(first + i), part, i);
  });
}

RowVisitor giving_patterns(const RowPatternsSink& sink) {
  return giving_lists<size_t>(sink, &leapfind::Match::pattern);
}

RowVisitor giving_matches(const RowMatchesSink& sink) {
  return giving_lists<leapfind::Match>(sink, std::identity());
}

RowVisitor giving_texts(const RowTextSink& sink) {
  return [&sink](size_t row, const ResultColumn& answers, size_t index) {
    sink(row, answers.text(index));
  };
}

}  // namespace leapfind::detail
