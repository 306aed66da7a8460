// Double, triple and quadruple window search: Horspool over several adjacent windows at once.
//
// The last bytes of 2, 3 or 4 windows index one table, D2, D3 or D4, which holds the shift to the
// first start that none of them rules out. It is indexed by classes of bytes, to keep it small.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "exact/tbm.hpp"

namespace leapfind::detail {

// Class 0 is the bytes that the pattern lacks, and class 1 its last byte. Each other byte has a
// class to itself if there are enough, and otherwise shares one with bytes of nearly its skip.
struct ByteClasses {
  // From each byte's skip for a pattern of `length` bytes. `most` is at least 3.
  ByteClasses(const ShiftTable& by_byte, size_t length, size_t most);

  std::array<uint32_t, 256> of_byte{};
  std::vector<uint32_t> skips;  // the smallest within each class
};

// Fills a block with one value, by `memset` or by copying what is filled already.
template <class Entry>
void replicate(std::span<Entry> block, size_t value) {
  if constexpr (sizeof(Entry) == 1) {
    std::memset(block.data(), static_cast<int>(value), block.size());
  } else {
    block[0] = static_cast<Entry>(value);
    for (size_t filled = 1; filled < block.size(); filled *= 2) {
      std::memcpy(&block[filled], block.data(),
                  sizeof(Entry) * std::min(filled, block.size() - filled));
    }
  }
}

// The first window whose byte is in the pattern decides the shift alone. So the table is a block
// of one value for each such class, after the table for the remaining windows. The last window
// may have finer classes, with skips of their own.
template <class Entry>
void fill_window_table(std::span<Entry> table, std::span<const uint32_t> skips,
                       std::span<const uint32_t> last_skips, size_t windows) {
  const size_t m = skips[0];
  size_t window = windows - 1;
  for (size_t i = 0; i < last_skips.size(); ++i)
    table[i] = static_cast<Entry>(window * m + last_skips[i]);
  for (size_t block = last_skips.size(); window-- > 0; block *= skips.size()) {
    for (size_t i = 1; i < skips.size(); ++i)
      replicate(table.subspan(i * block, block), window * m + skips[i]);
  }
}

// The most classes of which `windows` make no more than `entries` combinations.
size_t classes_within(size_t entries, size_t windows);

// `Entry` holds `windows` times the pattern's length.
template <size_t windows, class Entry>
struct MultiwindowStep {
  static constexpr Direction direction = Direction::forward;
  static constexpr bool stalls = true;
  // D2 has room for an entry for each byte in each row, which spares a look-up.
  static constexpr bool by_byte = windows == 2;

  MultiwindowStep(const ExactPattern& pattern, size_t most_bytes)
      : reach(static_cast<uint32_t>(windows * pattern.size)) {
    const TbmStep<direction> one_window(pattern);
    jump = one_window.jump;
    const size_t entries = most_bytes / sizeof(Entry);
    const ByteClasses classes(one_window.skips, pattern.size,
                              by_byte ? entries / 256 : classes_within(entries, windows));
    const auto last_skips = by_byte ? std::span<const uint32_t>(one_window.skips) : classes.skips;
    size_t block = 1;
    for (size_t window = windows - 1; window > 0; --window) {
      for (size_t byte = 0; byte < 256; ++byte)
        places[window - 1][byte] = static_cast<uint32_t>(classes.of_byte[byte] * block);
      block *= last_skips.size();
    }
    table = std::make_unique<Entry[]>(table_size = block * classes.skips.size());
    fill_window_table<Entry>({table.get(), table_size}, classes.skips, last_skips, windows);
    for (size_t byte = 0; byte < 256; ++byte) rows[byte] = &table[classes.of_byte[byte] * block];
    for (size_t i = 0; i < windows; ++i)
      ends[i] = static_cast<uint32_t>((i + 1) * pattern.size - 1);
  }

  size_t skip(const Byte* window) const {
    uint32_t entry = 0;
    for (size_t i = 1; i < windows; ++i)
      entry += by_byte ? window[ends[i]] : places[i - 1][window[ends[i]]];
    return rows[window[ends[0]]][entry];
  }
  size_t shift(const Byte* window) const {
    const size_t found = skip(window);
    return select<size_t>(found != 0, found, jump);
  }
  size_t table_bytes() const { return table_size * sizeof(Entry) + sizeof rows + sizeof places; }

  // What each window's last byte selects: the first a row, and the others parts of the index in
  // that row.
  std::array<const Entry*, 256> rows{};
  std::array<ShiftTable, windows - 1> places{};
  std::array<uint32_t, windows> ends{};  // where those bytes are
  std::unique_ptr<Entry[]> table;
  size_t table_size = 0;
  uint32_t reach;
  uint32_t jump = 0;
};

}  // namespace leapfind::detail
