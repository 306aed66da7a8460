// What the fuzzers share.
#pragma once

#include <fuzzer/FuzzedDataProvider.h>

#include <cstdio>
#include <cstdlib>
#include <map>

#include <leapfind/leapfind.hpp>
#include <leapfind/stream.hpp>

#include "compile/access.hpp"
#include "engine/parallel_search.hpp"
#include "support/oracle.hpp"

namespace leapfind::test {

using FuzzBytes = std::span<const std::uint8_t>;

// Makes a function known to the one program that has all the fuzzers, by the name of its corpus.
struct Fuzzer {
  Fuzzer(const char* name, void (*run)(FuzzBytes)) { all[name] = run; }

  static inline std::map<std::string, void (*)(FuzzBytes)> all;
};

inline void require(bool holds, const char* what) {
  if (holds) return;
  std::fprintf(stderr, "wrong: %s\n", what);
  std::abort();
}

// Pieces of the input, some of them repeated, so that short inputs make long and periodic texts.
inline std::string consume_text(FuzzedDataProvider& input, std::string_view pattern,
                                std::size_t longest) {
  std::string text;
  while (input.remaining_bytes() > 0 && text.size() < longest) {
    const auto length = input.ConsumeIntegralInRange<std::size_t>(1, 64);
    const std::string piece = input.ConsumeBool() ? input.ConsumeBytesAsString(length)
                                                  : std::string(pattern.substr(0, length * length));
    text += repeated(piece, input.ConsumeBool() ? 1 : input.ConsumeIntegral<std::uint8_t>());
  }
  return text.substr(0, longest);
}

// How a text is cut up for streams and threads.
struct Cuts {
  explicit Cuts(FuzzedDataProvider& input)
      : overlap(input.ConsumeBool() ? Overlap::yes : Overlap::no),
        size(input.ConsumeIntegralInRange<std::size_t>(1, 2000)),
        threads(input.ConsumeIntegralInRange<std::size_t>(1, 3)) {}

  Overlap overlap;
  std::size_t size;
  std::size_t threads;
};

// `all` is every match, and `kept` those of the cuts' overlap mode.
inline void check_drivers(const PreparedSearch& search, const std::string& bytes, const Cuts& cuts,
                          const Offsets& all, const Offsets& kept) {
  // With no terminator behind it, a read past the end is caught.
  const std::vector<char> exact(bytes.begin(), bytes.end());
  const std::string_view text = as_text(exact);
  const auto later = std::ranges::lower_bound(all, cuts.size);
  require(search.find(text) == first_of(all), "find");
  require(search.find(text, cuts.size) == (later == all.end() ? npos : *later), "find from");
  require(search.rfind(text) == last_of(all), "rfind");

  Offsets listed;
  const OffsetSink sink = [&](auto offsets) {
    listed.insert(listed.end(), offsets.begin(), offsets.end());
  };
  Stream stream(search, cuts.overlap);
  for (std::size_t at = 0; at <= text.size(); at += cuts.size)
    stream.feed_batches(text.substr(at, cuts.size), sink);
  require(std::exchange(listed, {}) == kept, "stream");

  detail::ParallelJob job = job_for(detail::Access::engine(search), text);
  job.overlap = cuts.overlap;
  job.threads = cuts.threads;
  job.limits.thread_cost = job.limits.piece_cost = cuts.size;
  require(all_matches(job, [&](const detail::MatchBatch& found) { sink(found.offsets); }) ==
                  kept.size() &&
              listed == kept,
          "threads");
  require(first_match(job).offset == first_of(all), "leftmost by threads");
}

}  // namespace leapfind::test
