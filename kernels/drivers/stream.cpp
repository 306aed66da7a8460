#include <leapfind/parallel.hpp>
#include <leapfind/stream.hpp>

#include <utility>

#include "drivers/access.hpp"
#include "drivers/window.hpp"

namespace leapfind {

using detail::Text;
using std::size_t;
using std::uint64_t;

// A long chunk is searched where it lies. Short chunks and the seams go through the window.
class Stream::State {
 public:
  State(const PreparedSearch& search, Overlap overlap)
      : search_(search),
        engine_(detail::Access::engine(search_)),
        window_(engine_, overlap, 4 * detail::kib) {}

  uint64_t feed(std::string_view chunk, const OffsetSink* sink) {
    const size_t seam = detail::minus_or_zero(engine_.width(), 1);
    detail::Cursor& cursor = window_.cursor();
    cursor.size_hint = window_.end();
    // Moving the cursor costs O(m), which a chunk of this length pays for.
    if (chunk.size() < 2 * seam + 512) return append(chunk, sink);

    // Chunks that adjoin are parts of one buffer, such as a mapped file, which may outgrow the
    // caches.
    const auto address = std::bit_cast<std::uintptr_t>(chunk.data());
    adjoining_ = chunk.size() +
                 (std::exchange(chunk_end_, address + chunk.size()) == address ? adjoining_ : 0);
    cursor.buffer_size = adjoining_;

    // Prefetch the chunk's tail: it is copied last, when no other work hides the cache miss.
    const size_t reach = std::min(seam, detail::kib) + 1;
    const std::uintptr_t seam_end = chunk_end_ + (adjoining_ > chunk.size() ? reach : 0);
    for (std::uintptr_t line = (chunk_end_ - reach) / 64 * 64; line < seam_end; line += 64)
      detail::prefetch_line(line);
    const uint64_t base = window_.end();
    uint64_t found = append(chunk.substr(0, seam), sink);
    cursor.seek(window_.base() + cursor.next - base);
    found += search(Text(chunk), base, sink);
    const size_t kept_from = chunk.size() - seam;
    const size_t next = cursor.next - kept_from;
    window_.restart(base + kept_from);
    cursor.seek(next);
    return found + append(chunk.substr(kept_from), sink);
  }

  detail::Window& window() { return window_; }

 private:
  uint64_t append(std::string_view bytes, const OffsetSink* sink) {
    uint64_t found = 0;
    do {
      bytes.remove_prefix(window_.append(bytes));
      found += search(window_.text(), window_.base(), sink);
    } while (!bytes.empty());
    return found;
  }

  uint64_t search(const Text& text, uint64_t base, const OffsetSink* sink) {
    const size_t end = text.starts(engine_.width());
    detail::Cursor& cursor = window_.cursor();
    if (cursor.next >= end) return 0;
    if (sink == nullptr) return engine_.count(text, end, cursor);
    uint64_t total = 0;
    engine_.each_batch(text, end, cursor, base, [&](std::span<const uint64_t> offsets) {
      total += offsets.size();
      (*sink)(offsets);
      return true;
    });
    return total;
  }

  PreparedSearch search_;
  const detail::Engine& engine_;
  detail::Window window_;
  std::uintptr_t chunk_end_ = 0;
  size_t adjoining_ = 0;
};

Stream::Stream(const PreparedSearch& search, Overlap overlap)
    : state_(std::make_unique<State>(search, overlap)) {}
Stream::Stream(Stream&& other) noexcept = default;
Stream& Stream::operator=(Stream&& other) noexcept = default;
Stream::~Stream() = default;

uint64_t Stream::feed(std::string_view chunk) noexcept { return state_->feed(chunk, nullptr); }

uint64_t Stream::feed_batches(std::string_view chunk, const OffsetSink& on_matches) {
  return state_->feed(chunk, &on_matches);
}

uint64_t Stream::position() const noexcept { return state_->window().end(); }

void Stream::reset() noexcept { state_->window().restart(0); }

}  // namespace leapfind
