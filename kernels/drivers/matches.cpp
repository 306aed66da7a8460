#include <leapfind/matches.hpp>

#include "drivers/engine.hpp"

namespace leapfind {
namespace detail {
namespace {

struct Walk {
  Walk(std::string_view whole, Overlap overlap) : text(whole), cursor(0, overlap) {}

  Text text;
  Cursor cursor;
  bool begun = false;
};
static_assert(sizeof(Walk) <= sizeof(Progress::state) && std::is_trivially_copyable_v<Walk>);

}  // namespace

void start(Progress& progress, std::string_view text, Overlap overlap) noexcept {
  ::new (progress.state.data()) Walk(text, overlap);
}

size_t refill(const Engine& engine, Progress& progress) noexcept {
  Walk& walk = *std::launder(reinterpret_cast<Walk*>(progress.state.data()));
  const size_t starts = engine.starts(walk.text);
  // A caller may stop at any match, so look no further ahead than the search has already come.
  const std::span offsets =
      std::span(progress.offsets).first(walk.begun ? progress.offsets.size() : 1);
  size_t found = 0;
  while (found == 0 && walk.cursor.next < starts) {
    const size_t end = walk.begun ? std::min(starts, 2 * walk.cursor.next + 4 * kib) : starts;
    found = engine.collect(walk.text, end, walk.cursor, offsets);
  }
  walk.begun = true;
  return found;
}

}  // namespace detail

std::size_t PreparedSearch::width() const noexcept { return engine_->shape().longest; }

std::size_t PreparedSearch::find(std::string_view text, std::size_t from) const noexcept {
  const detail::Engine& engine = *engine_;
  if (from > text.size() || engine.shape().shortest > text.size() - from) return npos;
  return engine.opening.first(engine, detail::bytes_of(text), text.size(), from);
}

std::size_t PreparedSearch::rfind(std::string_view text) const noexcept {
  const detail::Engine& engine = *engine_;
  if (engine.shape().shortest > text.size()) return npos;
  return engine.opening.last(engine, detail::bytes_of(text), text.size(),
                             text.size() - engine.shape().shortest + 1);
}

std::size_t PreparedSearch::count_matches(std::string_view text, Overlap overlap) const noexcept {
  const detail::Engine& engine = *engine_;
  if (engine.shape().shortest > text.size()) return 0;
  return engine.opening.count(engine, detail::bytes_of(text), text.size(),
                              overlap == Overlap::yes ? 1 : engine.shape().longest);
}

}  // namespace leapfind
