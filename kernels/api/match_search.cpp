#include <leapfind/match_search.hpp>

#include "api/access.hpp"

namespace leapfind {
namespace detail {
namespace {

struct Walk {
  Walk(std::string_view whole, Overlap overlap) : text(whole), cursor(0, overlap) {}

  Text text;
  Cursor cursor;
  bool begun = false;
};
static_assert(sizeof(Walk) <= sizeof(IteratorState::state) && std::is_trivially_copyable_v<Walk>);

// `extents` may be null if the matches are uniform.
size_t next_batch(const Engine& engine, IteratorState& iterator, size_t most, Extent* extents) {
  Walk& walk = *std::launder(reinterpret_cast<Walk*>(iterator.state.data()));
  const size_t starts = engine.starts(walk.text);
  // A caller may stop at any match, so look no further ahead than the search has already come.
  const std::span offsets = std::span(iterator.offsets).first(walk.begun ? most : 1);
  size_t found = 0;
  while (found == 0 && walk.cursor.next < starts) {
    const size_t end = walk.begun ? std::min(starts, 2 * walk.cursor.next + 4 * kib) : starts;
    found = engine.collect(walk.text, end, walk.cursor, offsets, extents);
  }
  walk.begun = true;
  return found;
}

}  // namespace

void start(IteratorState& iterator, std::string_view text, Overlap overlap) noexcept {
  ::new (iterator.state.data()) Walk(text, overlap);
}

size_t refill(const Engine& engine, IteratorState& iterator) noexcept {
  return next_batch(engine, iterator, iterator.offsets.size(), nullptr);
}

}  // namespace detail

std::size_t PreparedSearch::width() const noexcept { return engine_->shape().longest; }

std::size_t PreparedSearch::find(std::string_view text, std::size_t from) const noexcept {
  const detail::Engine& engine = *engine_;
  if (from > text.size() || engine.shape().shortest > text.size() - from) return npos;
  return engine.short_search.first(engine, detail::bytes_of(text), text.size(), from);
}

std::size_t PreparedSearch::rfind(std::string_view text) const noexcept {
  const detail::Engine& engine = *engine_;
  if (engine.shape().shortest > text.size()) return npos;
  return engine.short_search.last(engine, detail::bytes_of(text), text.size(),
                                  text.size() - engine.shape().shortest + 1);
}

std::size_t PreparedSearch::count_matches(std::string_view text, Overlap overlap) const noexcept {
  const detail::Engine& engine = *engine_;
  if (engine.shape().shortest > text.size()) return 0;
  return engine.short_search.count(engine, detail::bytes_of(text), text.size(),
                                   overlap == Overlap::yes ? 1 : engine.shape().longest);
}

void MatchRange::Iterator::refill() noexcept {
  std::array<detail::Extent, batch> extents;
  size_ = detail::next_batch(*engine_, state_, batch, extents.data());
  index_ = 0;
  for (std::size_t i = 0; i < size_; ++i)
    state_.offsets[batch + i] = std::bit_cast<std::size_t>(engine_->match_at(0, extents[i]).extent);
  if (size_ > 0) return;
  state_.offsets[0] = npos;
  state_.offsets[batch] = 0;
}

std::optional<Match> MatchSearch::find(std::string_view text, std::size_t from) const noexcept {
  const detail::Text whole(text);
  if (engine_->shape().uniform) {
    const detail::Engine& engine = *engine_;
    const std::size_t offset = from < engine.starts(whole)
                                   ? engine.short_search.first(engine, whole.data, whole.size, from)
                                   : npos;
    return offset == npos ? std::nullopt : std::optional(Match{offset, engine.shape().longest, 0});
  }
  detail::Cursor cursor(from);
  const detail::Match match = engine_->first(whole, engine_->starts(whole), cursor);
  if (!match.found()) return {};
  return Match{match.offset, match.extent.length, match.extent.pattern};
}

std::size_t MatchSearch::count(std::string_view text) const noexcept {
  const detail::Text whole(text);
  detail::Cursor cursor(0, Overlap::no);
  return engine_->count(whole, engine_->starts(whole), cursor);
}

Explanation MatchSearch::explain(std::string_view text) const {
  return engine_->explain(detail::Text(text));
}

}  // namespace leapfind
