// A set's entries as a double-array trie (Aoe, 1989), which tells the longest entry at a start.
//
// One walk would wait for each cell, and end in a mispredicted branch. So many starts are walked
// together, a level at a time: their cache misses overlap, and no branch depends on the text.
#pragma once

#include "core/problem.hpp"
#include "set/pair_screen.hpp"

namespace leapfind::detail {

// A node, in one word. From its lowest bits up, it has the byte that leads to it, eight spare bits,
// a base and a code. The child for a byte is the cell at `base ^ byte`, if that has the byte.
struct TrieCell {
  static constexpr size_t most = size_t{1} << 23;

  static TrieCell of(size_t byte, uint64_t base, uint64_t code) {
    return {byte | base << 16 | code << 40};
  }
  // A code names the longest entry that begins the node's string, and is 0 if there is none. A tail
  // is the rest of the only entry below a node. It has no cells, and is compared with the text.
  static uint32_t code_for(size_t entry, bool has_tail) {
    return static_cast<uint32_t>(2 * (entry + 1) + (has_tail ? 1 : 0));
  }

  Byte byte() const { return static_cast<Byte>(bits); }
  size_t base() const { return bits >> 16 & low_bits(24); }
  uint32_t code() const { return static_cast<uint32_t>(bits >> 40); }

  uint64_t bits;
};

// The root is the last. Empty if the trie would have more than `TrieCell::most` cells.
std::vector<TrieCell> trie_cells(const Dictionary& dictionary);

class EntryTrie {
 public:
  // The dictionary outlives this object.
  EntryTrie(const Dictionary& dictionary, std::vector<TrieCell> cells, const Costs& costs);

  const PairScreen& screen() const { return screen_; }
  size_t size_in_bytes() const { return std::span(cells_).size_bytes(); }
  // Nanoseconds for a start that has passed the screen. It takes about five steps, in the `rules`
  // suite.
  double cost_of_a_walk(const Costs& costs) const { return 5 * cost_of_a_step(costs); }
  // Nanoseconds of walking for each byte of a text that is like the entries.
  double cost_in_own_text(const Costs& costs) const {
    return steps_in_own_text_ * cost_of_a_step(costs);
  }

  // As `Dictionary::longest_at`.
  uint32_t longest_at(Text text, size_t start, size_t& steps) const;
  // Stores the longest entry at each start, or `no_entry`, at that index of `entries`. It adds to
  // `work`, and leaves nothing of use once that is over `budget`.
  void longest_at_each(Text text, std::span<const std::uint16_t> starts, uint32_t* entries,
                       size_t& work, size_t budget) const;
  // The block has no marks yet. It stays so, and the result is false, if the screen passes more
  // than the share `densest` of its first starts.
  bool mark(Block& block, ScreenLoop loop, double densest) const;
  // As `Problem::find_in_rows`.
  void find_in_rows(Text text, std::span<RowStarts> rows) const;

 private:
  uint32_t entry_of(uint32_t code, Text text, size_t start, size_t& work) const;
  uint32_t deepest_code(TrieCell cell, Text text, size_t at, size_t& steps) const;
  double measure_steps() const;
  double cost_of_a_step(const Costs& costs) const {
    return costs.look_up * (size_in_bytes() <= costs.limits.core_text ? 6 : 8);
  }

  const Dictionary& dictionary_;
  std::vector<TrieCell> cells_;
  std::array<Byte, 256> folded_;
  PairScreen screen_;
  double steps_in_own_text_;  // for each byte
};

}  // namespace leapfind::detail
