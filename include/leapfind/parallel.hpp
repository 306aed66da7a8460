// Searches one text with several threads, with exactly the results of one.
#pragma once

#include <leapfind/standard.hpp>

#include <leapfind/leapfind.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

namespace leapfind {

/// The most threads that one search takes.
inline constexpr std::size_t max_threads = 1024;

/// The CPUs that this process may use, by its affinity and its cgroup's quota. At least 1.
LEAPFIND_API std::size_t available_threads();

/// A host program's own threads. It is to call `work` from 1 to `workers` times, best side by side,
/// and to return when those calls have. `work` throws nothing.
using Executor = std::function<void(std::size_t workers, const std::function<void()>& work)>;

/// The executor that starts its own threads, or as many of them as the system allows.
LEAPFIND_API void run_on_threads(std::size_t workers, const std::function<void()>& work);

/// Receives ascending offsets, which are valid during the call.
using OffsetSink = std::function<void(std::span<const std::uint64_t> offsets)>;

struct ParallelOptions {
  /// 0 stands for `available_threads()`.
  std::size_t threads = 0;
  /// Without one, each search starts its own threads.
  Executor executor{};
  /// Called on the calling thread after every few MiB of its work, and never at the same time as a
  /// sink. It may throw to end the search.
  std::function<void()> on_progress{};
};

/// Runs any searcher over pieces of a text. A small text or an early match
/// stays on the calling thread. Immutable and safe to share. Unlike the searcher it allocates, so
/// any call may throw `std::bad_alloc`.
class LEAPFIND_API ParallelSearcher {
 public:
  /// Throws `std::invalid_argument` for more than `max_threads`.
  explicit ParallelSearcher(const MatchSearch& search, ParallelOptions options = {});

  /// The first match that starts at or after `from`, or `npos`.
  std::size_t find(std::string_view text, std::size_t from = 0) const;
  /// The last match, or `npos`.
  std::size_t rfind(std::string_view text) const;
  /// The number of matches.
  std::size_t count(std::string_view text, Overlap overlap = Overlap::no) const;
  /// Every match, in order.
  std::vector<std::size_t> find_all(std::string_view text, Overlap overlap = Overlap::no) const;
  /// Every match, in order and in bounded memory. `sink` is called on any of the threads, but on
  /// one at a time. What it throws ends the search, and is thrown on to the caller.
  void find_all(std::string_view text, Overlap overlap, const OffsetSink& sink) const;

  /// As `find` and `find_all`, with each match's length and pattern.
  std::optional<Match> find_match(std::string_view text, std::size_t from = 0) const;
  std::vector<Match> find_matches(std::string_view text) const;
  void find_matches(std::string_view text, const std::function<void(Match)>& on_match) const {
    find_matches(text, Overlap::no, on_match);
  }
  void find_matches(std::string_view text, Overlap overlap,
                    const std::function<void(Match)>& on_match) const;

 private:
  MatchSearch search_;
  ParallelOptions options_;
};

}  // namespace leapfind
