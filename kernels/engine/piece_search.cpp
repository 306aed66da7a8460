#include "engine/piece_search.hpp"

namespace leapfind::detail {

bool PieceSearch::drops_overlaps() const {
  return shared_.overlap == Overlap::no && engine_.heeds_overlap();
}

void PieceSearch::resume(const OverlapFilter& overlaps) {
  const bool two_strands = engine_.shape().two_strands;
  cursor_.seek(two_strands ? piece_.begin : std::max<size_t>(piece_.begin, overlaps.free_from[0]));
  cursor_.strands = overlaps;
  cursor_.overlap = source_ ? Overlap::yes : shared_.overlap;
}

OverlapFilter PieceSearch::reached() const {
  return engine_.shape().two_strands ? cursor_.strands : OverlapFilter{{cursor_.next, 0}};
}

template <class Visit>
void PieceSearch::each_batch(OverlapFilter& overlaps, const Visit& go_on) {
  resume(overlaps);
  if (!source_) {
    engine_.each_batch(piece_.text, piece_.end, cursor_, piece_.base, go_on);
    overlaps = reached();
    return;
  }
  const bool drops = drops_overlaps();
  std::array<uint64_t, 64> offsets;
  std::array<Extent, offsets.size()> extents;
  size_t size = 0;
  const auto give_batch = [&] {
    const size_t count = std::exchange(size, 0);
    return go_on(MatchBatch{std::span(offsets).first(count), std::span(extents).first(count)});
  };
  source_(piece_, cursor_, [&](const Match& match) {
    if (drops && !overlaps.keep(match, engine_.shape().two_strands)) return true;
    offsets[size] = piece_.base + match.offset;
    extents[size] = match.extent;
    return ++size < offsets.size() || give_batch();
  });
  if (size > 0) give_batch();
}

uint64_t PieceSearch::count(OverlapFilter& overlaps) {
  uint64_t total = 0;
  if (source_) {
    each_batch(overlaps, [&](const MatchBatch& matches) {
      if (total == 0) one_.offset = matches.offsets[0] - piece_.base;
      total += matches.size();
      return true;
    });
  } else {
    resume(overlaps);
    total = engine_.count(piece_.text, piece_.end, cursor_);
    overlaps = reached();
  }
  return total;
}

Match PieceSearch::find_one() {
  const bool last = shared_.wanted == Wanted::last;
  cursor_.seek(piece_.begin);
  cursor_.overlap = Overlap::yes;
  Match one;
  if (source_) {
    source_(piece_, cursor_, [&](const Match& match) {
      one = match;
      return last;
    });
    return one;
  }
  one = last ? engine_.last(piece_.text, piece_.end, cursor_)
             : engine_.first(piece_.text, piece_.end, cursor_);
  return one.offset >= piece_.begin ? one : Match();
}

void PieceSearch::hold_matches() {
  offsets_.clear();
  extents_.clear();
  one_ = {};
  each_batch(overlaps_, [&](const MatchBatch& matches) {
    const size_t held = offsets_.size();
    if (held == 0) one_.offset = matches.offsets[0] - piece_.base;
    offsets_.resize(held + matches.size());
    for (size_t i = 0; i < matches.size(); ++i)
      offsets_[held + i] = static_cast<uint32_t>(matches.offsets[i] - piece_.base);
    // A source may lengthen a match.
    if (!engine_.shape().uniform || source_)
      extents_.insert(extents_.end(), matches.extents.begin(), matches.extents.end());
    return complete_ = offsets_.size() <= most_held(shared_.threads);
  });
  count_ = offsets_.size();
}

bool PieceSearch::search(const PieceText& piece, bool is_due) {
  piece_ = piece;
  cursor_.origin = piece.origin;
  piece_.end = std::min(piece.end, piece.text.starts(shared_.shortest));
  if (piece_.begin >= piece_.end) return false;
  overlaps_ = {};
  complete_ = true;
  if (shared_.wanted == Wanted::count && !drops_overlaps()) {
    shared_.matches += count(overlaps_);
    return false;
  }
  if (shared_.wanted == Wanted::first || shared_.wanted == Wanted::last) {
    one_ = find_one();
  } else if (is_due) {
    // Searching during the delivery spares holding the matches, and any second search.
    complete_ = false;
    return true;
  } else if (shared_.wanted == Wanted::all) {
    hold_matches();
  } else if (source_) {
    // A source reads far ahead of its first match, so the count notes that on its way.
    one_ = {};
    count_ = count(overlaps_);
  } else if (one_ = find_one(); one_.found()) {
    const size_t begin = std::exchange(piece_.begin, one_.offset);
    count_ = count(overlaps_);
    piece_.begin = begin;
  }
  return one_.found();
}

void PieceSearch::deliver(const MatchSink& sink) {
  if (shared_.wanted == Wanted::first || shared_.wanted == Wanted::last) {
    shared_.matches = 1;
    const uint64_t offset = piece_.base + one_.offset;
    return sink({{&offset, 1}, {&one_.extent, 1}});
  }
  const OverlapFilter earlier = shared_.delivered.moved(piece_.base, 0);
  if (complete_ && one_.offset >= std::ranges::max(earlier.free_from)) {
    shared_.matches += count_;
    if (shared_.wanted == Wanted::all) deliver_held(sink);
  } else if (overlaps_ = earlier; shared_.wanted == Wanted::count) {
    shared_.matches += count(overlaps_);
  } else {
    each_batch(overlaps_, [&](const MatchBatch& matches) {
      shared_.matches += matches.size();
      sink(matches);
      return true;
    });
  }
  if (drops_overlaps()) shared_.delivered = overlaps_.moved(0, piece_.base);
}

void PieceSearch::deliver_held(const MatchSink& sink) const {
  std::array<uint64_t, 1024> batch;
  const Extent common = engine_.shape().extent();
  for (size_t done = 0; done < offsets_.size(); done += batch.size()) {
    const size_t size = std::min(batch.size(), offsets_.size() - done);
    for (size_t i = 0; i < size; ++i) batch[i] = piece_.base + offsets_[done + i];
    sink({std::span(batch).first(size),
          extents_.empty() ? std::span(&common, 1) : std::span(extents_).subspan(done, size)});
  }
}

}  // namespace leapfind::detail
