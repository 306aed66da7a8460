// Answers a question for rows of any layout, on one thread or several.
#pragma once

#include "engine/columns/result_column.hpp"
#include "engine/columns/row_sources.hpp"

namespace leapfind::detail {

// What it learns lasts from one column to the next.
class RowAnswerer {
 public:
  // The question outlives this object.
  explicit RowAnswerer(const RowQuestion& question);

  void add(const RowSource& source, ResultColumn& result);
  // Only some of the rows, on this thread.
  void add(const RowSource& source, size_t first, size_t count, ResultColumn& result);

 private:
  const RowQuestion& question_;
  RowMatches matches_;
  RowSearch search_{question_, &matches_};
  std::vector<std::int64_t> lists_;
};

// Gets the answers for the rows from `first` on, which are valid during the call.
using DeliverPart = std::function<void(size_t first, const ResultColumn& answers)>;
// The parts come in order, on one thread at a time.
void answer_in_parts(const RowQuestion& question, const RowSource& source,
                     const DeliverPart& deliver);

}  // namespace leapfind::detail
