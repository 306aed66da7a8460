#include "engine/columns/row_answerer.hpp"

#include <thread>

#include "engine/work_queue.hpp"

namespace leapfind::detail {
namespace {

RowMatches::Keeping keeping_for(const RowQuestion& question) {
  if (question.replacements != nullptr) return RowMatches::Keeping::leftmost_longest;
  return question.wanted == RowResult::which ? RowMatches::Keeping::first_of_each_pattern
                                             : RowMatches::Keeping::all;
}

// The work queue deals in bytes, so each row counts as so many.
class PartTask final : public Task {
 public:
  PartTask(RowQuestion question, const RowSource& source, size_t row_bytes,
           const DeliverPart& deliver)
      : question_(std::move(question)), source_(source), row_bytes_(row_bytes), deliver_(deliver) {}

  Outcome run(const Piece& piece) override {
    first_ = piece.begin / row_bytes_;
    part_.clear();
    const size_t count = (piece.begin + piece.length) / row_bytes_ - first_;
    if (count > 0) answerer_.add(source_, first_, count, part_);
    return {.has_results = count > 0, .is_last = false};
  }
  bool deliver() override {
    deliver_(first_, part_);
    return true;
  }

 private:
  const RowQuestion question_;
  const RowSource& source_;
  size_t row_bytes_;
  const DeliverPart& deliver_;
  RowAnswerer answerer_{question_};
  ResultColumn part_{question_};
  size_t first_ = 0;
};

}  // namespace

RowAnswerer::RowAnswerer(const RowQuestion& question)
    : question_(question),
      matches_(keeping_for(question),
               question.engine != nullptr ? question.engine->problem().pattern_count() : 0) {}

void RowAnswerer::add(const RowSource& source, size_t first, size_t count, ResultColumn& result) {
  if (!question_.wants_lists()) return source.search(search_, first, count, result.grow(count));
  // These rows are still in the caches when their matches are used.
  for (const size_t end = first + count; first < end; first += lists_.size()) {
    lists_.assign(std::min(most_batch_rows, end - first), 0);
    matches_.clear();
    source.search(search_, first, lists_.size(), {nullptr, lists_.data()});
    for (size_t i = 0; i < lists_.size(); ++i) {
      const bool needs_bytes = lists_[i] != 0 || question_.replacements != nullptr;
      result.add(needs_bytes ? source.row(first + i) : "", matches_.of(lists_[i]));
    }
  }
}

void RowAnswerer::add(const RowSource& source, ResultColumn& result) {
  if (source.rows() == 0) return;
  result.reserve(source.rows(), question_.replacements != nullptr ? source.bytes() : 0);
  if (checked_threads(question_.threads) == 1) return add(source, 0, source.rows(), result);
  answer_in_parts(question_, source, [&](size_t /*first*/, const ResultColumn& part) {
    result.append(part, 0, part.size());
  });
}

void answer_in_parts(const RowQuestion& question, const RowSource& source,
                     const DeliverPart& deliver) {
  if (source.rows() == 0) return;
  // A row takes at least as long as scanning a cache line does.
  const size_t row_bytes = source.bytes() / source.rows() + cache_line;
  RowQuestion for_tasks = question;
  if (question.options.on_progress) {
    for_tasks.options.on_progress = [&, caller = std::this_thread::get_id()] {
      if (std::this_thread::get_id() == caller) question.options.on_progress();
    };
  }
  const Schedule schedule{
      .end = source.rows() * row_bytes,
      .threads = checked_threads(question.threads),
      .shortest_piece = 256 * kib,
      .longest_piece = mib,
      .limits = question.engine != nullptr ? question.engine->limits() : autotune::Limits()};
  run_pieces(schedule,
             [&] { return std::make_unique<PartTask>(for_tasks, source, row_bytes, deliver); });
}

}  // namespace leapfind::detail
