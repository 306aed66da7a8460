#include "edit/end_filter.hpp"

#include "edit/end_scanner.hpp"

namespace leapfind::detail {

EndFilter::EndFilter(const EditProblem& problem, Part part)
    : problem_(problem),
      following_(problem.size() - static_cast<size_t>(part.data() - problem.positions().data()) -
                 part.size()),
      slack_(following_ == 0 ? 0 : problem.edits()) {}

template <class Scanner>
void EndFilter::decide_chunk(Text text, size_t first, size_t last, Scanner& ends) const {
  const size_t to_end = following_ + 1;
  Granules granules(minus_or_zero(first, to_end + slack_), minus_or_zero(last + slack_, to_end));
  mark(text, granules);
  granules.each_run([&](size_t from, size_t to) {
    ends.decide(minus_or_zero(from + to_end, slack_), std::min(last, to + to_end + slack_));
    return ends.goes_on();
  });
  ends.decide(last, last);
}

size_t EndFilter::scan(Scan& scan, size_t begin, size_t end) const noexcept {
  // On fewer ends, a filter's start takes longer than the exact recurrence does.
  constexpr size_t fewest_filtered = 96;
  constexpr size_t shortest_chunk = 2 * kib;
  const size_t longest_chunk = Granules::most_bytes - 2 * problem_.edits();
  // What is filtered after the output has filled is wasted, so chunks follow the matches' distance.
  size_t& chunk = scan.cursor.scratch.hints<size_t>(
      [&] { return scan.output.room() > 1 ? longest_chunk : shortest_chunk; });
  return scan_ends(problem_, scan, begin, end, [&](auto& ends) {
    while (ends.goes_on()) {
      const size_t first = ends.undecided();
      const size_t last = std::min(ends.limit(), first + chunk);
      if (last - first < fewest_filtered) return ends.decide(first, last);
      (last - first < shortest_own_chunk_ ? *for_short_chunks_ : *this)
          .decide_chunk(scan.text, first, last, ends);
      chunk = std::clamp(scan.output.full() ? 5 * (ends.undecided() - first) / 4 : 4 * chunk,
                         shortest_chunk, longest_chunk);
    }
  });
}

}  // namespace leapfind::detail
