// A prepared search, exact or numeric. Ranges, streams, threads and files are built on this alone.
#pragma once

#include <memory>
#include <span>

#include <leapfind/profile_record.hpp>

#include "core/cursor.hpp"

namespace leapfind::detail {

class Engine {
 public:
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  virtual ~Engine() = default;

  size_t width() const { return width_; }
  const autotune::Limits& limits() const { return limits_; }

  // Whether `Overlap` can make a difference to the results.
  virtual bool heeds_overlap() const noexcept = 0;

  // Stores the matches that start in [cursor.next, end), until `offsets` is full, and moves the
  // cursor past them. Returns their number, which is 0 only if there are no more. `end` is at most
  // `text.starts(width())`.
  virtual size_t collect(const Text& text, size_t end, Cursor& cursor,
                         std::span<size_t> offsets) const noexcept = 0;

  // As `collect`, but only counts, and so always reaches `end`.
  virtual size_t count(const Text& text, size_t end, Cursor& cursor) const noexcept = 0;

  // The last match, or `npos`. The cursor supplies what is known about the text.
  virtual size_t last(Text text, Cursor& cursor) const noexcept = 0;

  // The first match at or after `from`, or `npos`.
  size_t first(Text text, size_t from) const noexcept {
    Cursor cursor(from);
    size_t offset = npos;
    collect(text, text.starts(width_), cursor, {&offset, 1});
    return offset;
  }

  // Calls `go_on` with batches of offsets, each plus `base`, while it returns true.
  template <class Visit>
  void each_batch(Text text, size_t end, Cursor& cursor, uint64_t base, const Visit& go_on) const {
    std::array<size_t, 256> offsets;
    std::array<uint64_t, 256> absolute;
    while (const size_t found = collect(text, end, cursor, offsets)) {
      for (size_t i = 0; i < found; ++i) absolute[i] = base + offsets[i];
      if (!go_on(std::span<const uint64_t>(absolute).first(found))) return;
    }
  }

  // `first` from `edge`, and the last match before `edge`, for a text that has a window there. They
  // are plain function pointers: on a short text a virtual call and a cursor would cost as much as
  // the search.
  using Entry = size_t (*)(const Engine&, const Byte* text, size_t size, size_t edge) noexcept;
  Entry first_entry() const { return first_entry_; }
  Entry last_entry() const { return last_entry_; }

  [[gnu::noinline]] static size_t general_first(const Engine& engine, const Byte* text, size_t size,
                                                size_t edge) noexcept {
    return engine.first(Text(text, size), edge);
  }
  [[gnu::noinline]] static size_t general_last(const Engine& engine, const Byte* text,
                                               size_t /*size*/, size_t edge) noexcept {
    Cursor cursor;
    return engine.last(Text(text, edge + engine.width_ - 1), cursor);
  }

 protected:
  Engine(size_t width, const autotune::Limits& limits) : width_(width), limits_(limits) {}
  void set_entries(Entry forward, Entry backward) {
    first_entry_ = forward;
    last_entry_ = backward;
  }

 private:
  size_t width_;
  Entry first_entry_ = general_first;
  Entry last_entry_ = general_last;
  autotune::Limits limits_;
};

}  // namespace leapfind::detail
