#include <leapfind/leapfind.hpp>

#include "compile/access.hpp"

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
  return engine_->first_offset(text, from);
}

std::size_t PreparedSearch::rfind(std::string_view text) const noexcept {
  return engine_->last_offset(text);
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
  const detail::Engine& engine = *engine_;
  if (engine.shape().uniform)
    return detail::if_found({engine.first_offset(text, from), engine.shape().extent()});
  return if_found(engine.first_match(detail::Text(text), from));
}

std::optional<Match> MatchSearch::rfind(std::string_view text) const noexcept {
  const detail::Engine& engine = *engine_;
  if (engine.shape().uniform)
    return detail::if_found({engine.last_offset(text), engine.shape().extent()});
  const detail::Text whole(text);
  return if_found(engine.last_match(whole, engine.starts(whole)));
}

std::size_t MatchSearch::count(std::string_view text, Overlap overlap) const noexcept {
  return engine_->count_all(text, overlap);
}

std::size_t MatchSearch::reach() const noexcept { return engine_->reach(); }

Explanation MatchSearch::explain(std::string_view text) const {
  const detail::Engine* const sole = engine_->problem().sole_engine();
  return (sole != nullptr ? sole : engine_.get())->explain(detail::Text(text));
}

}  // namespace leapfind
