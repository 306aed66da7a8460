// Lays a trie out in a double array. It goes depth first and takes the first cells that fit, so the
// nodes of one entry mostly share a cache line.

#include "set/entry_trie.hpp"

namespace leapfind::detail {
namespace {

// A base and its children lie in one page. No two nodes have the same base, so a cell's byte is
// enough to tell its parent. Each page's first base is no node's, and empty cells have that parent.
class CellLayout {
 public:
  static constexpr size_t page = 256;

  // The first page is the base of all leaves, and so has no cell whose byte fits that.
  CellLayout() {
    add_page();
    for (size_t i = 0; i < page; ++i) {
      cells[i] = TrieCell::of(i ^ 1, 0, 0);
      set(taken_, i);
    }
  }

  // Takes the cells for these children, and returns their base.
  size_t place(std::span<const Byte> bytes) {
    // A long search for room would make building slow, and saves little.
    constexpr size_t open_cells = 3 * page;
    const size_t first = bytes.size() == 1
                             ? next_single_
                             : std::max(next_single_, minus_or_zero(cells.size(), open_cells));
    for (size_t cell = free_from(first);; cell = free_from(cell + 1)) {
      const size_t base = cell ^ bytes[0];
      if (base % page == 0 || has(bases_, base) ||
          std::ranges::any_of(bytes.subspan(1),
                              [&](Byte byte) { return has(taken_, base ^ byte); }))
        continue;
      if (bytes.size() == 1) next_single_ = cell;
      set(bases_, base);
      for (const Byte byte : bytes) set(taken_, base ^ byte);
      return base;
    }
  }

  std::vector<TrieCell> cells;

 private:
  using Bits = std::vector<uint64_t>;
  static bool has(const Bits& bits, size_t index) {
    return (bits[index / 64] >> index % 64 & 1) != 0;
  }
  static void set(Bits& bits, size_t index) { bits[index / 64] |= uint64_t{1} << index % 64; }

  void add_page() {
    const size_t first = cells.size();
    cells.resize(first + page);
    for (size_t i = 0; i < page; ++i) cells[first + i] = TrieCell::of(i, 0, 0);
    taken_.resize(cells.size() / 64);
    bases_.resize(cells.size() / 64);
  }

  size_t free_from(size_t cell) {
    for (;; cell = cell / 64 * 64 + 64) {
      if (cell == cells.size()) add_page();
      if (const uint64_t free = ~taken_[cell / 64] >> cell % 64) return cell + lowest_bit(free);
    }
  }

  Bits taken_;
  Bits bases_;
  size_t next_single_ = page;
};

// A node that has its cell, but not yet its base. The entries in [first, end) have its string.
struct OpenNode {
  size_t cell;
  size_t first;
  size_t end;
  size_t depth;
  uint32_t code;         // its parent's
  uint32_t lone_levels;  // for how many levels above it there has been only one entry
};

}  // namespace

std::vector<TrieCell> trie_cells(const Dictionary& dictionary) {
  // Comparing a tail costs as much as several steps. So a tail is at least this long, and comes
  // only after a few more bytes have agreed.
  constexpr size_t shortest_tail = 4;
  constexpr size_t levels_before_tail = 2;
  if (dictionary.size() >= TrieCell::most / 2) return {};
  CellLayout layout;
  TrieCell root{};
  std::vector<OpenNode> open = {{npos, 0, dictionary.size(), 0, 0, 0}};
  std::array<Byte, 256> bytes;
  std::array<size_t, 257> firsts;
  while (!open.empty()) {
    if (layout.cells.size() > TrieCell::most) return {};
    auto [cell, first, end, depth, code, lone_levels] = open.back();
    open.pop_back();
    if (dictionary.length_of(first) == depth) code = TrieCell::code_for(first++, false);
    lone_levels = end - first == 1 ? lone_levels + 1 : 0;
    if (lone_levels > levels_before_tail && dictionary.length_of(first) >= depth + shortest_tail)
      code = TrieCell::code_for(first++, true);
    size_t children = 0;
    for (size_t entry = first; entry < end; ++entry) {
      const Byte byte = dictionary.bytes_of(entry)[depth];
      if (children > 0 && bytes[children - 1] == byte) continue;
      bytes[children] = byte;
      firsts[children++] = entry;
    }
    firsts[children] = end;
    const size_t base = children == 0 ? 0 : layout.place(std::span(bytes).first(children));
    (cell == npos ? root : layout.cells[cell]) =
        TrieCell::of(cell == npos ? 0 : dictionary.bytes_of(end - 1)[depth - 1], base, code);
    for (size_t i = children; i-- > 0;)
      open.push_back({base ^ bytes[i], firsts[i], firsts[i + 1], depth + 1, code, lone_levels});
  }
  layout.cells.push_back(root);
  layout.cells.shrink_to_fit();
  return std::move(layout.cells);
}

}  // namespace leapfind::detail
