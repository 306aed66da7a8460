// What the public classes for columns, and their C interface, share.
#pragma once

#include "compile/access.hpp"
#include "engine/columns/arrow_search.hpp"
#include "engine/columns/row_sources.hpp"

namespace leapfind::detail {

// What a `ColumnSearcher` asks of each row.
class ColumnQuestion : public RowQuestion {
 public:
  // The searcher and the replacements outlive this object.
  ColumnQuestion(const ColumnSearcher& searcher, RowResult result, ArrowOptions arrow = {});
  ColumnQuestion(const ColumnSearcher& searcher, const Replacements& texts,
                 ArrowOptions arrow = {});
  ColumnQuestion(const ColumnQuestion&) = delete;
  ColumnQuestion& operator=(const ColumnQuestion&) = delete;

 private:
  std::optional<ReplacementTable> table_;
};

// Room for bits or for numbers.
struct RowRoom {
  // NOLINTBEGIN(google-explicit-constructor): it only stands for either span
  RowRoom(std::span<std::uint8_t> bits) : answers{bits.data(), nullptr}, rows(8 * bits.size()) {}
  RowRoom(std::span<std::int64_t> numbers)
      : answers{nullptr, numbers.data()}, rows(numbers.size()) {}
  // NOLINTEND(google-explicit-constructor)

  RowAnswers answers;
  size_t rows;
};

void answer_into(const RowQuestion& question, const StringColumn& column, RowRoom room);
void answer_into(const RowQuestion& question, const SelectedRows& rows, RowRoom room);

// Calls `visit` for each row that is not null, or that is selected. Its answer is that at `index`.
using RowVisitor = std::function<void(size_t row, const ResultColumn& answers, size_t index)>;
void each_answer(const RowQuestion& question, const StringColumn& column, const RowVisitor& visit);
void each_answer(const RowQuestion& question, const SelectedRows& rows, const RowVisitor& visit);

// These give each answer to a sink, which outlives them.
RowVisitor giving_patterns(const RowPatternsSink& sink);
RowVisitor giving_matches(const RowMatchesSink& sink);
RowVisitor giving_texts(const RowTextSink& sink);

}  // namespace leapfind::detail
