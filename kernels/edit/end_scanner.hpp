// Decides exactly which ends of a text are those of matches. Every edit kernel ends in this.
//
// The ends come in ascending ranges. The column goes on from one range to the next if they are
// close, and from one scan to the next, so no byte passes through the recurrence twice.
//
// Unless every end is wanted, a start has only one match. So each is held back until no later end
// can share its start.
#pragma once

#include "edit/edit_problem.hpp"

namespace leapfind::detail {

// Between scans, `Cursor::next_pattern` is the shortest length that is undecided at the next start.
template <size_t words>
class EndScanner {
 public:
  // For the matches that start in [begin, end).
  EndScanner(const EditProblem& problem, Scan& scan, size_t begin, size_t end)
      : problem_(problem),
        scan_(scan),
        begin_(begin),
        end_(end),
        state_(scan.cursor.scratch.state<State>([] { return State(); })) {
    state_.undecided = std::max(state_.undecided, begin + problem.shape().shortest);
    // The text may have grown since the last scan.
    if (scan.cursor.rows == nullptr) state_.row = {0, scan.text.size};
    stopped_ = state_.held.found() && state_.held.offset >= end;
    if (problem.every_end()) report_held();
  }

  // The ends that the scan has yet to decide are [undecided(), limit()), unless it has stopped.
  size_t undecided() const { return state_.undecided; }
  size_t limit() const {
    return std::min(scan_.text.size + 1, end_ + problem_.size() + problem_.edits());
  }
  bool goes_on() const { return !stopped_ && undecided() < limit(); }

  // Decides the ends before `to`, given that none before `from` is within k edits.
  void decide(size_t from, size_t to) {
    to = std::min(to, limit());
    if (!stopped_) state_.undecided = std::max(state_.undecided, std::min(from, to));
    while (!stopped_ && state_.undecided < to) run_in_row(to);
  }

  // The result of `Matcher::scan`.
  size_t finish() {
    report_held();
    if (!scan_.output.full()) last_ = {end_, {0, 0}};
    const bool start_is_done = scan_.output.full() && !problem_.every_end();
    scan_.cursor.next_pattern = scan_.output.full() && !start_is_done ? last_.extent.length + 1 : 0;
    return last_.offset + (start_is_done ? 1 : 0);
  }

 private:
  struct State {
    State() {}  // NOLINT(modernize-use-equals-default): `State()` would then zero the column

    Column<words, Start::anywhere> column;
    size_t at = npos;  // the end that the column is for
    size_t previous = 0;
    size_t distance = 0;  // at that end, as `previous` is at the one before
    size_t undecided = 0;
    RowFinder::Row row{};
    // The latest match, if a later end may replace it or it starts after the scan's starts.
    Match held;
    size_t held_distance = 0;
  };

  // Decides some of the ends before `to`. If one is a match, it goes on until that is settled, so
  // that a search for the first match need not wait for the next candidate.
  void run_in_row(size_t to) {
    if (enter_row()) run(std::min(to, state_.row.end + 1));
    while (!stopped_ && state_.held.found()) {
      const size_t settled =
          std::min<size_t>(limit(), state_.held.offset + problem_.size() + problem_.edits() + 1);
      if (state_.undecided >= settled) return report_held();
      if (enter_row()) run(std::min(settled, state_.row.end + 1));
    }
  }

  // Readies the column for the next end. Returns false if that lies in no row that is wanted.
  bool enter_row() {
    const size_t next = state_.undecided;
    if (next > state_.row.end) {
      const RowFinder::Row row = scan_.cursor.rows->row_around(std::min(next, end_) - 1);
      if (next > row.end) {
        stopped_ = next > end_;
        state_.undecided += stopped_ ? 0 : 1;
        return false;
      }
      state_.row = row;
      state_.at = npos;
    }
    const size_t first =
        std::max(state_.row.begin, minus_or_zero(next, problem_.size() + problem_.edits()));
    if (state_.at == npos || state_.at < first) {
      state_.column.reset(problem_.masks(), problem_.edits());
      state_.at = first;
      state_.previous = state_.distance = problem_.edits() + 1;
    }
    return true;
  }

  void run(size_t to) {
    const MatchMasks& masks = problem_.masks();
    const size_t k = problem_.edits();
    const size_t row_end = state_.row.end;
    const Byte* const text = scan_.text.data;
    // A copy of one word stays in registers.
    std::conditional_t<words == 1, decltype(state_.column), decltype(state_.column)&> column =
        state_.column;
    size_t at = state_.at;
    size_t previous = state_.previous;
    size_t distance = state_.distance;
    for (; at < to; ++at) {
      // Most ends are not within k. A loop without a call keeps all that it needs in registers.
      for (const size_t last = std::min(to - 1, row_end); at < last && distance > k; ++at)
        previous = std::exchange(distance, column.advance(masks, k, text[at]));
      const size_t next = at < row_end ? column.advance(masks, k, text[at]) : k + 1;
      if (distance <= k) [[unlikely]] {
        const bool is_match =
            problem_.every_end() || distance == 0 || (previous >= distance && distance < next);
        if (is_match && at >= state_.undecided) take(at, distance);
        if (stopped_ || state_.held.found()) to = at + 1;
      }
      previous = std::exchange(distance, next);
    }
    if constexpr (words == 1) state_.column = column;
    scan_.cursor.guard.record(at - std::exchange(state_.at, at));
    state_.undecided = std::max(state_.undecided, at);
    state_.previous = previous;
    state_.distance = distance;
  }

  LEAPFIND_NOINLINE void take(size_t end, size_t distance) {
    const size_t m = problem_.size();
    // A count of every end needs the start only if that may lie outside the scan.
    if (problem_.every_end() && scan_.output.counting() && end > begin_ + m + distance &&
        end + distance < end_ + m)
      return scan_.output.add_count(1);
    const size_t length = problem_.longest_end_of(
        {scan_.text.data + state_.row.begin, end - state_.row.begin}, distance);
    const Match match{end - length, {static_cast<uint32_t>(length), 0}};
    if (match.offset < begin_ ||
        (match.offset == begin_ && match.extent.length < scan_.cursor.next_pattern))
      return;
    if (state_.held.offset != match.offset) report_held();
    if (state_.held.found() && distance > state_.held_distance) return;
    state_.held = match;
    state_.held_distance = distance;
    if (match.offset >= end_) stopped_ = true;
    if (problem_.every_end()) report_held();
  }

  // Leaves the match for a later scan if it starts after this one's starts, or there is no room.
  void report_held() {
    if (state_.held.offset >= end_ || scan_.output.full()) return;
    last_ = std::exchange(state_.held, {});
    scan_.output.add(last_.offset, last_.extent);
    stopped_ = stopped_ || scan_.output.full();
  }

  const EditProblem& problem_;
  Scan& scan_;
  size_t begin_;
  size_t end_;
  State& state_;
  Match last_;
  bool stopped_ = false;
};

// Calls `decide_all` with a scanner for the problem's length, and returns as `Matcher::scan` does.
template <class DecideAll>
size_t scan_ends(const EditProblem& problem, Scan& scan, size_t begin, size_t end,
                 const DecideAll& decide_all) {
  const auto with = [&](auto scanner) {
    decide_all(scanner);
    return scanner.finish();
  };
  return problem.size() <= 64 ? with(EndScanner<1>(problem, scan, begin, end))
                              : with(EndScanner<most_column_words>(problem, scan, begin, end));
}

}  // namespace leapfind::detail
