#include "set/entry_trie.hpp"

namespace leapfind::detail {

EntryTrie::EntryTrie(const Dictionary& dictionary, std::vector<TrieCell> cells, const Costs& costs)
    : dictionary_(dictionary), cells_(std::move(cells)), screen_(dictionary, costs) {
  for (size_t byte = 0; byte < folded_.size(); ++byte)
    folded_[byte] = dictionary.folded(static_cast<Byte>(byte));
  steps_in_own_text_ = measure_steps();
}

// The entries stand in for the text, from their second bytes on.
double EntryTrie::measure_steps() const {
  const size_t gap = dictionary_.size() / 32 + 1;
  size_t steps = 0;
  size_t starts = 1;
  for (size_t entry = 0; entry < dictionary_.size(); entry += gap) {
    const Text bytes(dictionary_.bytes_of(entry),
                     std::min<size_t>(dictionary_.length_of(entry), 16));
    for (size_t start = 1; start < bytes.size; ++start, ++starts) {
      if (screen_.passes(load<uint64_t>(bytes.data + start))) longest_at(bytes, start, steps);
    }
  }
  return static_cast<double>(steps) / static_cast<double>(starts);
}

inline uint32_t EntryTrie::entry_of(uint32_t code, Text text, size_t start, size_t& work) const {
  const uint32_t entry = code / 2 - 1;
  static_assert(no_entry + 1 == 0);
  return code % 2 == 0 || dictionary_.ends_and_occurs_at(entry, text, start, work)
             ? entry
             : dictionary_.prefix_of(entry);
}

// Goes on from `cell` with the byte at `at`.
inline uint32_t EntryTrie::deepest_code(TrieCell cell, Text text, size_t at, size_t& steps) const {
  const size_t first = at;
  for (; at < text.size; ++at) {
    const Byte byte = folded_[text.data[at]];
    const TrieCell child = cells_[cell.base() ^ byte];
    if (child.byte() != byte) break;
    cell = child;
  }
  steps += at - first + 1;
  return cell.code();
}

uint32_t EntryTrie::longest_at(Text text, size_t start, size_t& steps) const {
  return entry_of(deepest_code(cells_.back(), text, start, steps), text, start, steps);
}

LEAPFIND_NOINLINE void EntryTrie::longest_at_each(Text text, std::span<const std::uint16_t> starts,
                                                  uint32_t* entries, size_t& work,
                                                  size_t budget) const {
  // A level ends in a mispredicted branch, as the walk of one start does.
  constexpr size_t fewest_walks = 5;
  // A walk is the cell that it has reached, with its start in place of the lowest 16 bits. Levels
  // take turns in two arrays, since in one array each load waits for the stores before it.
  std::array<std::array<TrieCell, PassedStarts::room>, 2> levels;
  TrieCell* walks = levels[0].data();
  TrieCell* next_walks = levels[1].data();
  const TrieCell* const cells = cells_.data();
  const auto start_of = [](TrieCell walk) -> size_t {
    return static_cast<std::uint16_t>(walk.bits);
  };
  const auto moved_to = [](TrieCell cell, size_t start) {
    return TrieCell{(cell.bits & ~low_bits(16)) | start};
  };
  size_t count = 0;
  for (const size_t start : starts) walks[count++] = moved_to(cells_.back(), start);
  size_t depth = 0;
  for (; count >= fewest_walks; ++depth) {
    for (; count > 0 && start_of(walks[count - 1]) + depth >= text.size; --count)
      entries[start_of(walks[count - 1])] = walks[count - 1].code();
    if ((work += count) > budget) return;
    const Byte* const level = text.data + depth;
    for (const TrieCell walk : std::span(walks, std::exchange(count, 0))) {
      const size_t start = start_of(walk);
      const Byte byte = folded_[level[start]];
      const TrieCell child = cells[walk.base() ^ byte];
      entries[start] = walk.code();
      next_walks[count] = moved_to(child, start);
      count += child.byte() == byte ? 1U : 0U;
    }
    std::swap(walks, next_walks);
  }
  for (const TrieCell walk : std::span(walks, count))
    entries[start_of(walk)] = deepest_code(walk, text, start_of(walk) + depth, work);

  // Each now holds a code and a start, for the walks that have ended at a tail.
  count = 0;
  for (const size_t start : starts) {
    const uint32_t code = entries[start];
    entries[start] = code / 2 - 1;
    walks[count] = TrieCell::of(start, 0, code);
    count += code % 2;
  }
  for (size_t i = 0; i < count && work <= budget; ++i)
    entries[start_of(walks[i])] = entry_of(walks[i].code(), text, start_of(walks[i]), work);
}

bool EntryTrie::mark(Block& block, ScreenLoop loop, double densest) const {
  // The first few starts tell whether the block is dense.
  constexpr size_t sampled = 192;
  PassedStarts passed;
  for (size_t done = 0; block.begin + done < block.end; done += passed.screened) {
    const size_t begin = block.begin + done;
    const bool samples = done == 0 && densest < 1;
    loop(screen_, block.text, begin, samples ? std::min(block.end, begin + sampled) : block.end,
         false, passed);
    if (samples &&
        static_cast<double>(passed.count) > densest * static_cast<double>(passed.screened))
      return false;
    if (passed.count == 0) continue;
    longest_at_each({block.text.data + begin, block.text.size - begin}, passed.view(),
                    &block.entries[done], block.work, block.budget);
    if (block.overspent()) break;
    uint64_t any = 0;
    for (const size_t start : passed.view()) {
      const size_t index = done + start;
      const uint64_t bit = uint64_t{block.entries[index] != no_entry} << index % 64;
      block.marked[index / 64] |= bit;
      any |= bit;
    }
    block.any_marked = block.any_marked || any != 0;
  }
  return true;
}

// The rows take a step each in turn. A walk that fails begins again at its row's next start.
void EntryTrie::find_in_rows(Text text, std::span<RowStarts> rows) const {
  struct Walk {
    uint32_t start;
    uint32_t at;
    uint32_t base;
    uint32_t row;
  };
  std::array<std::array<Walk, RowStarts::most>, 2> rounds;
  Walk* walks = rounds[0].data();
  Walk* next_walks = rounds[1].data();
  const TrieCell* const cells = cells_.data();
  const auto root = static_cast<uint32_t>(cells_.back().base());
  size_t count = 0;
  for (uint32_t row = 0; row < rows.size(); ++row) {
    walks[count] = {rows[row].next, rows[row].next, root, row};
    count += rows[row].next < rows[row].end ? 1U : 0U;
  }
  // In ordinary text, a byte takes two or three steps.
  const size_t budget = 6 * size_t{rows.back().end - rows.front().next};
  for (size_t work = 0; count > 0 && work <= budget; work += count, std::swap(walks, next_walks)) {
    for (const Walk& walk : std::span(walks, std::exchange(count, 0))) {
      RowStarts& row = rows[walk.row];
      const Byte byte = folded_[text.data[walk.at]];
      const TrieCell child = cells[walk.base ^ byte];
      // These masks are opaque, or the compiler would branch on them.
      uint32_t agrees = 0 - uint32_t{child.byte() == byte};
      LEAPFIND_OPAQUE(agrees);
      uint32_t code = child.code() & agrees;
      if (code % 2 != 0) [[unlikely]] {
        if (work > budget) return;
        code = entry_of(code, {text.data, row.end}, walk.start, work) + 1;
      }
      uint32_t matches = 0 - uint32_t{code != 0};
      uint32_t goes_on = agrees & (0 - uint32_t{walk.at + 1 < row.end});
      LEAPFIND_OPAQUE(matches);
      LEAPFIND_OPAQUE(goes_on);
      const uint32_t start = walk.start + 1 + (matches | goes_on);
      next_walks[count] = {start, start + ((walk.at + 1 - start) & goes_on),
                           root ^ ((root ^ static_cast<uint32_t>(child.base())) & goes_on),
                           walk.row};
      count += ~matches & uint32_t{start < row.end};
      row.next = start;
      row.matches = (matches & 1) != 0;
    }
  }
}

}  // namespace leapfind::detail
