// Runs one engine through every driver, for any kind of problem.
#pragma once

#include <string>

#include "engine/parallel_search.hpp"
#include "engine/stream_search.hpp"
#include "exact/exact_problem.hpp"
#include "support/oracle.hpp"

namespace leapfind::test {

using Found = std::vector<detail::Match>;

// Gives an engine the public interface.
struct AnySearch : PreparedSearch {
  explicit AnySearch(std::shared_ptr<const detail::Engine> engine)
      : PreparedSearch(std::move(engine)) {}
};

inline Found with_length(const Offsets& offsets, std::size_t length) {
  Found matches;
  for (const std::size_t offset : offsets)
    matches.push_back({offset, {static_cast<std::uint32_t>(length), 0}});
  return matches;
}

// With two strands, the patterns of even index are on their own, and so are the others.
inline Found leftmost_apart(const Found& all, bool two_strands = false) {
  Found kept;
  std::array<std::uint64_t, 2> ends{};
  for (const detail::Match& match : all) {
    std::uint64_t& end = ends[two_strands ? match.extent.pattern % 2 : 0];
    if (match.offset < end) continue;
    kept.push_back(match);
    end = match.end();
  }
  return kept;
}

// Times that mean nothing, so that any challenger may win.
inline std::uint64_t erratic_clock() noexcept {
  thread_local Random random(1);
  thread_local std::uint64_t now = 0;
  return now += 1 + random() % 100'000;
}

// Changes plans every few `slice`s.
inline detail::RaceRules restless_rules(std::size_t slice) {
  return {.clock = erratic_clock,
          .shortest_slice = slice,
          .shortest_timed_call = 1,
          .overhead_divisor = 0,
          .time_scale = 0};
}

// The first driver whose result is not that of `all`, the overlapping matches. Empty if none is.
inline std::string wrong_driver(const detail::Engine& engine, std::string_view bytes,
                                const Found& all, Random& random) {
  const detail::Text text(bytes);
  const std::size_t end = engine.starts(text);
  const detail::Match first = all.empty() ? detail::Match() : all.front();
  const detail::Match last = all.empty() ? detail::Match() : all.back();
  detail::ParallelJob job = job_for(engine, bytes);
  job.threads = 1 + random() % 3;
  job.limits.thread_cost = job.limits.piece_cost = 1 + random() % 2000;
  detail::Cursor forward;
  detail::Cursor backward;
  if (engine.first(text, end, forward) != first) return "first";
  if (engine.last(text, end, backward) != last) return "last";
  if (first_match(job) != first) return "first, by threads";
  if (last_match(job) != last) return "last, by threads";

  Found listed;
  const detail::MatchSink sink = [&](const detail::MatchBatch& matches) {
    for (std::size_t i = 0; i < matches.size(); ++i) listed.push_back(matches[i]);
  };
  for (const Overlap overlap : {Overlap::yes, Overlap::no}) {
    const Found expected = overlap == Overlap::no && engine.shape().heeds_overlap
                               ? leftmost_apart(all, engine.shape().two_strands)
                               : all;
    detail::Cursor counting(0, overlap);
    if (engine.count(text, end, counting) != expected.size()) return "count";

    detail::MatchBuffer<8> batch;
    for (detail::Cursor cursor(0, overlap); cursor.next < end;) {
      const std::size_t stop = std::min<std::size_t>(end, cursor.next + 1 + random() % 3000);
      const std::size_t found =
          engine.collect(text, stop, cursor, std::span(batch.offsets).first(1 + random() % 8),
                         batch.extents.data());
      for (std::size_t i = 0; i < found; ++i)
        listed.push_back(engine.match_at(batch.offsets[i], batch.extents[i]));
    }
    if (std::exchange(listed, {}) != expected) return "batches";

    detail::StreamSearch stream(engine, overlap);
    const std::size_t longest_chunk = random() % 2 == 0 ? 40 : 6000;
    for (std::size_t at = 0, size = 0; at < bytes.size(); at += size)
      stream.feed(bytes.substr(at, size = random() % longest_chunk), &sink);
    stream.finish(&sink);
    if (std::exchange(listed, {}) != expected) return "stream";

    job.overlap = overlap;
    if (all_matches(job) != expected.size()) return "count, by threads";
    all_matches(job, sink);
    if (std::exchange(listed, {}) != expected) return "threads";
  }
  return {};
}

}  // namespace leapfind::test
