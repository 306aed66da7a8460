// Searches a text that arrives in chunks.
#pragma once

#include <leapfind/standard.hpp>

#include <leapfind/leapfind.hpp>

#include <concepts>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string_view>

namespace leapfind {

/// Finds what the searcher would find in all the chunks joined, each match as soon as its last
/// byte has been fed. Chunks may have any size, and need not outlive the call. Memory is
/// proportional to the pattern, and time to the text. For one thread at a time.
class LEAPFIND_API Stream {
 public:
  /// Where matches differ in length or have to be whole words, each waits until
  /// `search.reach()` bytes from its start have been fed, or for `finish`.
  explicit Stream(const MatchSearch& search, Overlap overlap = Overlap::no);
  /// A stream that was moved from can only be assigned to or destroyed.
  Stream(Stream&& other) noexcept;
  Stream& operator=(Stream&& other) noexcept;
  ~Stream();

  /// Returns the number of matches that `chunk` completes.
  std::uint64_t feed(std::string_view chunk) noexcept;

  /// The same, and calls `on_match` with the offset of each from the stream's start. If that
  /// throws, the stream needs a `reset`.
  template <std::invocable<std::uint64_t> OnMatch>
  std::uint64_t feed(std::string_view chunk, OnMatch&& on_match) {
    return feed_batches(chunk, [&](std::span<const std::uint64_t> offsets) {
      for (const std::uint64_t offset : offsets) on_match(offset);
    });
  }

  /// The same, for an `on_match` that takes a `Match`.
  template <class OnMatch>
  requires(!std::invocable<OnMatch, std::uint64_t> && std::invocable<OnMatch, Match>) std::uint64_t
      feed(std::string_view chunk, OnMatch&& on_match) {
    return feed_matches(chunk, std::ref(on_match));
  }

  /// Ends the text, and returns the number of matches that were still waiting. Only `reset` may
  /// follow.
  std::uint64_t finish(const std::function<void(Match)>& on_match = {});

  /// As `feed`, with many offsets to a call.
  std::uint64_t feed_batches(std::string_view chunk,
                             const std::function<void(std::span<const std::uint64_t>)>& on_matches);

  /// The number of bytes fed so far.
  std::uint64_t position() const noexcept;

  /// Starts a new text, at offset 0.
  void reset() noexcept;

 private:
  std::uint64_t feed_matches(std::string_view chunk, const std::function<void(Match)>& on_match);

  class State;
  std::unique_ptr<State> state_;
};

}  // namespace leapfind
