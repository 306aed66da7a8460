// Other libraries' searches, behind one interface.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <leapfind/set.hpp>

#include "sheet.hpp"

namespace leapfind::bench {

// The overlapping matches in a text.
struct Tally {
  size_t count = 0;
  size_t offset_sum = 0;

  void add(size_t offset) {
    ++count;
    offset_sum += offset;
  }
};

using Search = std::function<Tally(std::string_view text)>;

// `find(first, last)` gives the first match, or `last`.
template <class Find>
Search restarting(const Find& find) {
  return [find](std::string_view text) {
    Tally tally;
    const char* const last = text.data() + text.size();
    for (const char* at = find(text.data(), last); at != last; at = find(at + 1, last)) {
      tally.add(static_cast<size_t>(at - text.data()));
    }
    return tally;
  };
}

struct Peer {
  std::string name;
  // The pattern outlives the result.
  Search (*prepare)(std::string_view pattern);
};

// Those that were built in, `memmem` first.
const std::vector<Peer>& peers();
std::vector<std::string> skipped_peers();

// The speed of the fastest peer that ran in this cell.
double best_peer(const Cell& cell);
Figure over_best_peer(const std::string& contender);

// Each of these is empty if its peer was not built in.
Search hyperscan_caseless(std::string_view pattern);
// The crate's DFA, which only counts.
Search aho_corasick(const std::vector<std::string>& patterns, MatchKind kind);
// Counts the `size`-byte pieces of a text that hold the pattern, in a loop compiled with the crate.
std::function<size_t(std::string_view text, size_t size)> memchr_by_piece(std::string_view pattern);

// One search, laid out as the Rust side reads it.
struct RawCall {
  const char* text;
  size_t text_size;
  const char* pattern;
  size_t pattern_size;
};
// Counts the calls of a batch that find a match, in such a loop. The batches outlive the result.
std::function<size_t(size_t batch)> memchr_whole_calls(
    const std::vector<std::vector<RawCall>>& batches, bool new_finder);

}  // namespace leapfind::bench
