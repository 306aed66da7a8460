#include "drivers/exact_engine.hpp"

#include "core/backward.hpp"
#include "simd/probe_set.hpp"

namespace leapfind::detail {
namespace {

// A search runs this far before the text is sampled to choose its route, so an early match pays for
// no sampling.
constexpr size_t opening = 64 * kib;

// Whether a suffix may equal a prefix. Says yes rather than take more than linear time to be sure.
bool may_overlap_itself(const Pattern& pattern) {
  size_t compared = 0;
  for (size_t shift = 1; shift < pattern.size; ++shift) {
    const size_t agreed = pattern.mismatch(pattern.bytes + shift, 0, pattern.size - shift);
    compared += agreed;
    if (agreed == pattern.size - shift || compared > 4 * pattern.size) return true;
  }
  return false;
}

Head head_for(const Problem& problem, const Target& target) {
  const ProbeSet probes =
      ProbePicker(problem.pattern, problem.bytes, target).pick(problem.bytes, 3, 3);
  return {problem.pattern, {probes[0], probes[1], probes[2]}};
}

}  // namespace

ExactEngine::ExactEngine(std::string_view pattern, bool ignore_case, Text sample,
                         const std::optional<Plan>& forced,
                         const std::shared_ptr<const Tuning>& tuning)
    : HeadedEngine(pattern.size(), tuning != nullptr ? tuning->limits : autotune::Limits()),
      pattern_(pattern, ignore_case),
      fallback_(pattern_.view()),
      may_overlap_(may_overlap_itself(pattern_.view())) {
  if (pattern.empty()) return;
  const Problem problem = Problem::of(fallback_.pattern(), sample, limits());
  routes_.emplace(problem, forced, tuning);
  if (!forced || forced->kernel == &probe_kernel) {
    const Target& target = forced && forced->target != nullptr ? *forced->target : best_target();
    use_head(head_for(problem, target), target);
  }
}

// Runs the opening first, if the choice deserves a look at the text.
void ExactEngine::choose_route(Scan& scan, size_t end) const {
  Cursor& cursor = scan.cursor;
  const Text& text = scan.text;
  // Kept, so that a stream's short seams do not change the route.
  cursor.buffer_size = cursor.footprint(text);
  cursor.take_route(routes_->guess(cursor.buffer_size));
  if (std::max(text.size, cursor.size_hint) < routes_->worth_a_glance()) return;

  const size_t begin = cursor.next;
  const size_t stop = std::min(end, begin + minus_or_zero(opening, cursor.unrouted));
  scan_guarded(routes_->matcher(cursor.route), fallback_, width(), scan, stop);
  cursor.unrouted += cursor.next - begin;
  if (cursor.unrouted < opening || cursor.next >= end || text.size < 2 * ByteModel::small_sample)
    return;
  cursor.unrouted = npos;
  // What lies ahead is about to be read in any case.
  const size_t from = std::min(cursor.next, minus_or_zero(text.size, opening));
  cursor.take_route(
      routes_->choose(Text(text.view().substr(from, 4 * opening)), cursor.buffer_size));
}

size_t ExactEngine::run(const Text& text, size_t end, Cursor& cursor, Hits hits) const {
  if (cursor.next >= end) return 0;
  if (!routes_) {
    const size_t added = hits.add_run(cursor.next, 1, end - cursor.next);
    cursor.next += added;
    return added;
  }
  if (!may_overlap_) cursor.overlap = Overlap::yes;  // the same matches, with nothing to drop
  Scan scan{text, cursor, hits};
  if (routes_->size() > 1 && cursor.unrouted != npos) choose_route(scan, end);
  scan_guarded(routes_->matcher(cursor.route), fallback_, width(), scan, end);
  return scan.hits.found();
}

size_t ExactEngine::collect(const Text& text, size_t end, Cursor& cursor,
                            std::span<size_t> offsets) const noexcept {
  return run(text, end, cursor, Hits(offsets));
}

size_t ExactEngine::count(const Text& text, size_t end, Cursor& cursor) const noexcept {
  if (cursor.overlap == Overlap::yes || !may_overlap_) return run(text, end, cursor, Hits());
  std::array<size_t, 256> offsets;
  size_t total = 0;
  while (cursor.next < end) total += collect(text, end, cursor, offsets);
  return total;
}

size_t ExactEngine::last(Text text, Cursor& cursor) const noexcept {
  size_t end = text.starts(width());
  if (end == 0) return npos;
  if (!routes_) return text.size;

  size_t from_end = 0;
  cursor.seek(0);
  Scan scan{text, cursor, Hits({&from_end, 1})};
  if (const auto decided = routes_->matcher(cursor.route).scan_backward(scan)) {
    if (scan.hits.full()) return end - 1 - from_end;
    end -= *decided;  // if any starts are left, the guard refused
  }
  return last_by_blocks(end, width(), cursor, [&](size_t stop, std::span<size_t> offsets) {
    return collect(text, stop, cursor, offsets);
  });
}

Explanation ExactEngine::explain(Text text) const {
  if (routes_) return routes_->explain(text);
  return {"twoway@scalar", "the empty pattern matches at every offset", {}};
}

}  // namespace leapfind::detail
