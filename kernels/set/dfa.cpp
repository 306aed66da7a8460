#include "set/dfa.hpp"

#include <utility>

#include "core/byte_set.hpp"
#include "set/set_matcher.hpp"

namespace leapfind::detail {
namespace {

struct ShortEntries {
  ByteSet symbols;
  size_t bytes = 0;
  size_t longest = 0;
};

ShortEntries short_entries(const Dictionary& dictionary, size_t limit) {
  ShortEntries found;
  for (size_t entry = 0; entry < dictionary.size(); ++entry) {
    const size_t length = dictionary.length_of(entry);
    if (length >= limit) continue;
    found.bytes += length;
    found.longest = std::max(found.longest, length);
    for (const Byte byte : std::span(dictionary.bytes_of(entry), length)) found.symbols.add(byte);
  }
  return found;
}

// The entry, the other bytes, each symbol, and room for an odd state's row to begin one later.
size_t row_stride(const ByteSet& symbols) { return (symbols.size() + 4) / 2 * 2; }

// Children are kept in lists, since full rows would take as much memory again as the table does.
struct TrieNode {
  static constexpr uint32_t no_entry = UINT32_MAX;

  Byte byte = 0;
  uint32_t next_sibling = 0;  // 0, which is the root, ends a list
  uint32_t first_child = 0;
  uint32_t entry = no_entry;
};

// Of the entries under `limit` bytes long, which have `bytes` in all.
std::vector<TrieNode> trie_of_reversed(const Dictionary& dictionary, size_t limit, size_t bytes) {
  std::vector<TrieNode> trie(1);
  trie.reserve(bytes + 1);
  for (uint32_t entry = 0; entry < dictionary.size(); ++entry) {
    if (dictionary.length_of(entry) >= limit) continue;
    uint32_t node = 0;
    for (size_t i = dictionary.length_of(entry); i-- > 0;) {
      const Byte byte = dictionary.bytes_of(entry)[i];
      uint32_t child = trie[node].first_child;
      while (child != 0 && trie[child].byte != byte) child = trie[child].next_sibling;
      if (child == 0) {
        child = static_cast<uint32_t>(trie.size());
        trie.push_back({byte, std::exchange(trie[node].first_child, child)});
      }
      node = child;
    }
    trie[node].entry = entry;
  }
  return trie;
}

// A bit for each of 32 states. Each half of a word gathers every second one.
uint64_t odd_states(const uint32_t* states) {
  uint64_t halves = 0;
  LEAPFIND_UNROLL(16)
  for (size_t i = 32; i > 0; i -= 2)
    halves =
        4 * halves + (load<uint64_t>(reinterpret_cast<const Byte*>(states + i - 2)) & 0x100000001);
  return (halves | halves >> 31) & UINT32_MAX;
}

}  // namespace

size_t TransitionTable::size_for(const Dictionary& dictionary, size_t limit) {
  const ShortEntries entries = short_entries(dictionary, limit);
  return (entries.bytes + 1) * row_stride(entries.symbols) * sizeof(uint32_t);
}

TransitionTable::TransitionTable(const Dictionary& dictionary, size_t limit) {
  const ShortEntries entries = short_entries(dictionary, limit);
  longest_ = entries.longest;
  std::array<std::uint16_t, 256> numbers;
  numbers.fill(1);
  std::uint16_t width = 2;
  entries.symbols.for_each([&](Byte byte) { numbers[byte] = width++; });
  for (size_t byte = 0; byte < symbol_of_.size(); ++byte)
    symbol_of_[byte] = numbers[dictionary.folded(static_cast<Byte>(byte))];

  const std::vector<TrieNode> trie = trie_of_reversed(dictionary, limit, entries.bytes);

  // By depth, which also puts the states that are met most often together. A row starts as a copy
  // of its failure state's.
  struct Pending {
    uint32_t node;
    uint32_t state;
    uint32_t failure;
  };
  const auto stride = static_cast<uint32_t>(row_stride(entries.symbols));
  rows_.resize(trie.size() * stride);
  std::vector<Pending> queue = {{0, 0, 0}};
  queue.reserve(trie.size());
  for (size_t i = 0; i < queue.size(); ++i) {
    const auto [node, state, failure] = queue[i];
    if (i > 0) std::copy_n(&rows_[failure], width, &rows_[state]);
    if (trie[node].entry != TrieNode::no_entry) rows_[state] = trie[node].entry;
    for (uint32_t child = trie[node].first_child; child != 0; child = trie[child].next_sibling) {
      uint32_t& transition = rows_[state + symbol_of_[trie[child].byte]];
      const uint32_t child_failure = transition;
      const uint32_t odd = trie[child].entry != TrieNode::no_entry ? 1 : child_failure % 2;
      transition = static_cast<uint32_t>(queue.size()) * stride + odd;
      queue.push_back({child, transition, child_failure});
    }
  }
}

// Stores the state at each byte of the text's first `parts * part`. `states` has room for a block.
LEAPFIND_NOINLINE void TransitionTable::read_parts(const Byte* text, size_t part,
                                                   const PartStates& at_ends,
                                                   uint32_t* states) const {
  // At a fixed distance the parts share one pointer, which leaves the registers to their states.
  constexpr size_t distance = Block::longest / parts;
  std::array<Byte, Block::longest> spread;
  for (size_t i = 0; i < parts; ++i) std::memcpy(&spread[i * distance], text + i * part, part);
  PartStates current = at_ends;
  const uint32_t* const rows = rows_.data();
  LEAPFIND_UNROLL(1)
  for (size_t at = part; at-- > 0;) {
    // The hardware cannot foresee the next block, whose parts are first read at their ends.
    prefetch_line(std::bit_cast<std::uintptr_t>(text) + parts * (part + at));
    LEAPFIND_UNROLL(8)
    for (size_t i = 0; i < parts; ++i) {
      current[i] = rows[current[i] + symbol_of_[spread[i * distance + at]]];
      states[i * distance + at] = static_cast<uint32_t>(current[i]);
    }
  }
  for (size_t i = 1; i < parts && part < distance; ++i)
    std::memmove(states + i * part, states + i * distance, part * sizeof(uint32_t));
}

void TransitionTable::mark(Block& block) const {
  const Byte* const text = block.text.data + block.begin;
  const size_t readable = block.text.size - block.begin;
  const size_t length = block.end - block.begin;
  const size_t part = length / parts >= longest_ / 2 ? length / parts : 0;
  uint32_t* const states = block.entries.data();
  const auto state_after = [&](size_t end) {
    uint32_t state = 0;
    for (size_t at = std::min(readable, end + longest_ - 1); at > end;)
      state = next(state, text[--at]);
    return state;
  };
  if (part > 0) {
    PartStates at_ends;
    for (size_t i = 0; i < parts; ++i) at_ends[i] = state_after((i + 1) * part);
    read_parts(text, part, at_ends, states);
  }
  uint32_t state = length > parts * part ? state_after(length) : 0;
  for (size_t at = length; at-- > parts * part;) states[at] = state = next(state, text[at]);

  const uint32_t* const rows = rows_.data();
  std::fill(states + length, states + (length + 63) / 64 * 64, 0);
  for (size_t base = 0; base < length; base += 64) {
    uint64_t bits = odd_states(states + base) | odd_states(states + base + 32) << 32;
    block.marked[base / 64] = bits;
    block.any_marked = block.any_marked || bits != 0;
    for (; bits != 0; bits &= bits - 1)
      states[base + lowest_bit(bits)] = rows[states[base + lowest_bit(bits)]];
  }
}

// The rows take a few steps each in turn, from their ends.
void TransitionTable::find_any_in_rows(Text text, std::span<RowStarts> rows) const {
  constexpr uint32_t steps = 4;
  struct Walk {
    uint32_t state;
    uint32_t row;
    uint32_t begin;
    uint32_t unread;
  };
  std::array<std::array<Walk, RowStarts::most>, 2> rounds;
  Walk* walks = rounds[0].data();
  Walk* next_walks = rounds[1].data();
  size_t count = 0;
  for (uint32_t row = 0; row < rows.size(); ++row) {
    const uint32_t begin = std::exchange(rows[row].next, rows[row].end);
    walks[count] = {0, row, begin, rows[row].end - begin};
    count += begin < rows[row].end ? 1U : 0U;
    // A row's last bytes are mostly in a line that the next row does not share.
    prefetch_line(std::bit_cast<std::uintptr_t>(text.data) + rows[row].end - 1);
  }
  for (; count > 0; std::swap(walks, next_walks)) {
    for (Walk walk : std::span(walks, std::exchange(count, 0))) {
      const Byte* const bytes = text.data + walk.begin;
      uint32_t states = 0;
      if (walk.unread >= steps) [[likely]] {
        for (uint32_t step = 0; step < steps; ++step)
          states |= walk.state = next(walk.state, bytes[--walk.unread]);
      } else {
        while (walk.unread > 0) states |= walk.state = next(walk.state, bytes[--walk.unread]);
      }
      rows[walk.row].matches = states % 2 != 0;
      next_walks[count] = walk;
      count += ~states & uint32_t{walk.unread > 0};
    }
  }
}

extern constinit const Kernel dfa_kernel = {
    .name = "dfa",
    .summary = "sets with short patterns: a full transition table, read in eight places at once",
    .kind = &set_kind,
    .declines = [](const Problem& problem, const Target& /*target*/) -> const char* {
      return problem.as<SetProblem>().whole_table()
                 ? nullptr
                 : "it takes small sets that have a pattern of under 8 bytes, and none of over 64";
    },
    .estimate =
        [](const Plan& /*plan*/, const Context& context) {
          return context.time_per_byte(
              cost_of_table(*context.problem.as<SetProblem>().whole_table(), context.costs));
        },
    .prepare = [](const Plan& /*plan*/, const Context& context, Arena& arena) -> const Matcher* {
      const TransitionTable& table = *context.problem.as<SetProblem>().whole_table();
      return arena.make<SetMatcher>(context.problem, SetFilters{.table = &table});
    },
};

}  // namespace leapfind::detail
