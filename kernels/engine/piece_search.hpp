// Searches the pieces of one text on any threads, with exactly the results of one thread.
//
// A piece is searched as if no match reached into it. When its turn comes and an earlier match does
// overlap its first, it is searched again from the end of that match.
#pragma once

#include <atomic>
#include <vector>

#include "engine/engine.hpp"
#include "engine/work_queue.hpp"

namespace leapfind::detail {

// A piece's bytes, with the `Engine::reach` and the context that its starts need.
struct PieceText {
  Text text;
  uint64_t base = 0;  // the offset of `text` in the whole text
  // The starts to decide, in `text`.
  size_t begin = 0;
  size_t end = 0;
  uint64_t origin = base;  // as in `Cursor`
};

// Stands in for the engine where some of its matches are to be left out. It calls `go_on` with each
// of the others, overlapping or not, until that returns false. The cursor is at the first start.
using MatchSource =
    std::function<void(const PieceText&, Cursor&, const std::function<bool(const Match&)>& go_on)>;

// The most matches that a waiting piece holds, so that all hold no more than 8 MiB of offsets. A
// piece that has more is searched again in its turn.
inline size_t most_held(size_t threads) {
  return 8 * mib / sizeof(uint32_t) / (waiting_per_thread * threads);
}

// What the pieces of one search share.
struct SharedSearch {
  const Engine& engine;
  Wanted wanted;
  Overlap overlap;
  size_t threads;
  // As in `Cursor`.
  size_t size_hint = 0;
  size_t buffer_size = 0;
  // The fewest bytes in a match, which a `MatchSource` that decodes the text may have to change.
  size_t shortest = engine.shape().shortest;

  // The matches that were counted or delivered.
  std::atomic<uint64_t> matches = 0;
  // Where those delivered end, in the whole text.
  OverlapFilter delivered{};
};

// The part of a `Task` that searches.
class PieceSearch {
 public:
  explicit PieceSearch(SharedSearch& shared, MatchSource source = {})
      : shared_(shared), engine_(shared.engine), source_(std::move(source)) {
    cursor_.size_hint = shared.size_hint;
    cursor_.buffer_size = shared.buffer_size;
  }

  // Returns whether to call `deliver`, until which the piece's bytes have to stay.
  LEAPFIND_API bool search(const PieceText& piece, bool is_due);
  // The offsets that `sink` gets are those in the whole text. It gets none if only a count is
  // wanted.
  LEAPFIND_API void deliver(const MatchSink& sink);

 private:
  bool drops_overlaps() const;
  Match find_one();
  // These begin after the matches that `overlaps` has kept, and add their own to it.
  uint64_t count(OverlapFilter& overlaps);
  template <class Visit>
  void each_batch(OverlapFilter& overlaps, const Visit& go_on);
  void resume(const OverlapFilter& overlaps);
  OverlapFilter reached() const;
  void hold_matches();
  void deliver_held(const MatchSink& sink) const;

  SharedSearch& shared_;
  const Engine& engine_;
  MatchSource source_;
  Cursor cursor_;
  PieceText piece_;

  // The results, with offsets in the piece's text. They are of no use unless `complete_`.
  bool complete_ = false;
  Match one_;  // the first match, or the last if that is wanted
  uint64_t count_ = 0;
  OverlapFilter overlaps_;
  std::vector<uint32_t> offsets_;
  std::vector<Extent> extents_;  // unless the matches are the engine's own, and uniform
};

}  // namespace leapfind::detail
