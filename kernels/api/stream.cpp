#include <leapfind/stream.hpp>

#include "compile/access.hpp"
#include "engine/stream_search.hpp"

namespace leapfind {

using std::uint64_t;

class Stream::State : public detail::StreamSearch {
 public:
  State(const MatchSearch& search, Overlap overlap)
      : StreamSearch(detail::Access::engine(search), overlap), owner_(search) {}

 private:
  MatchSearch owner_;
};

Stream::Stream(const MatchSearch& search, Overlap overlap)
    : state_(std::make_unique<State>(search, overlap)) {}
Stream::Stream(Stream&& other) noexcept = default;
Stream& Stream::operator=(Stream&& other) noexcept = default;
Stream::~Stream() = default;

uint64_t Stream::feed(std::string_view chunk) noexcept { return state_->feed(chunk, nullptr); }

uint64_t Stream::feed_batches(std::string_view chunk,
                              const std::function<void(std::span<const uint64_t>)>& on_matches) {
  // The sink captures one reference, and so does not allocate.
  const detail::MatchSink sink = [&](const detail::MatchBatch& matches) {
    on_matches(matches.offsets);
  };
  return state_->feed(chunk, &sink);
}

uint64_t Stream::feed_matches(std::string_view chunk, const std::function<void(Match)>& on_match) {
  const detail::MatchSink sink = detail::one_by_one(on_match);
  return state_->feed(chunk, &sink);
}

uint64_t Stream::finish(const std::function<void(Match)>& on_match) {
  const detail::MatchSink sink = detail::one_by_one(on_match);
  return state_->finish(on_match ? &sink : nullptr);
}

uint64_t Stream::position() const noexcept { return state_->position(); }

void Stream::reset() noexcept { state_->reset(); }

}  // namespace leapfind
