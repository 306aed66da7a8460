#include "like/like_rows.hpp"

#include <limits>

namespace leapfind::detail {
namespace {

size_t count_rows(const RowBits& bits) {
  size_t count = 0;
  for (const uint64_t word : bits) count += count_bits(word);
  return count;
}

// A bit for each index below `count`, which is at most 64. The tests write bytes, so that none
// depends on the one before, and a compiler can vectorise them.
template <class Test>
uint64_t bits_where(size_t count, const Test& test) {
  std::array<Byte, 64> flags{};
  if (count == flags.size()) {
    for (size_t i = 0; i < flags.size(); ++i) flags[i] = test(i);
  } else {
    for (size_t i = 0; i < count; ++i) flags[i] = test(i);
  }
  uint64_t word = 0;
  for (size_t at = 0; at < flags.size(); at += 8)
    word |= bits_of_bytes(load<uint64_t>(flags.data() + at)) << at;
  return word;
}

// Those of the set bits whose index passes the test.
template <class Test>
uint64_t kept_bits(uint64_t word, const Test& test) {
  uint64_t kept = 0;
  for (; word != 0; word &= word - 1) kept |= uint64_t{test(lowest_bit(word))} << lowest_bit(word);
  return kept;
}

template <class Offset>
std::string_view row_at(std::string_view data, std::span<const Offset> offsets, size_t row) {
  return {data.data() + offsets[row], static_cast<size_t>(offsets[row + 1] - offsets[row])};
}

template <class Offset>
RowBits rows_of_length(std::span<const Offset> offsets, size_t shortest, size_t longest) {
  using Length = std::make_unsigned_t<Offset>;
  const auto least = static_cast<Length>(shortest);
  const auto range =
      static_cast<Length>(std::min<size_t>(longest, std::numeric_limits<Offset>::max()) - shortest);
  const size_t rows = offsets.size() - 1;
  RowBits bits{};
  for (size_t base = 0; base < rows; base += 64) {
    const Offset* const own = offsets.data() + base;
    bits[base / 64] = bits_where(std::min<size_t>(64, rows - base), [=](size_t i) {
      return static_cast<Length>(own[i + 1] - own[i]) - least <= range;
    });
  }
  return bits;
}

// Adds the rows in which a pattern occurs. The batch is scanned as one text.
template <class Offset>
void add_rows_with(const ShortPattern& query, ShortFilterLoop filter, std::string_view data,
                   std::span<const Offset> offsets, RowBits& rows) {
  const auto begin_of = [&](size_t row) { return static_cast<size_t>(offsets[row]); };
  const ExactPattern& pattern = query.pattern;
  const Text text(bytes_of(data), begin_of(offsets.size() - 1));
  const size_t starts = text.starts(pattern.size);
  size_t row = 0;
  for (size_t at = begin_of(0); at < starts;) {
    auto [base, bits] = filter(query, text.data, text.size, at, starts);
    if (bits == 0) return;
    for (; bits != 0; bits &= bits - 1) {
      const size_t start = base + lowest_bit(bits);
      at = std::max(at, start + 1);
      if (query.probes.count < pattern.size && pattern.mismatch(text.data + start) != pattern.size)
        continue;
      row = row_holding(start, offsets.data(), offsets.size() - 1, row);
      if (start + pattern.size > begin_of(row + 1)) continue;
      rows[row / 64] |= uint64_t{1} << row % 64;
      at = begin_of(row + 1);
    }
  }
}

// For a pattern whose only special character is the percent sign, and in which at most A-Z fold.
// Its segments then need no masks, and reading them would take longer than searching a row does.
bool has_segments_in_order(std::string_view row, std::string_view pattern, Folding folding) {
  const auto are_equal = [&](std::string_view one, std::string_view other) {
    if (folding == Folding::none) return one == other;
    return std::ranges::equal(one, other, [](char a, char b) {
      return a == b || ((a ^ b) == case_bit && is_letter(static_cast<Byte>(a)));
    });
  };
  // The segments at the ends are mostly empty, which no call of `memchr` would be as quick to see.
  const auto first = static_cast<size_t>(std::ranges::find(pattern, '%') - pattern.begin());
  if (first == pattern.size()) return are_equal(row, pattern);
  const std::string_view last = pattern.substr(pattern.rfind('%') + 1);
  if (row.size() < first + last.size() ||
      !are_equal(row.substr(0, first), pattern.substr(0, first)) ||
      !are_equal(row.substr(row.size() - last.size()), last))
    return false;
  row = row.substr(first, row.size() - first - last.size());
  pattern = pattern.substr(first + 1, pattern.size() - first - last.size() - 1);
  while (!pattern.empty()) {
    const std::string_view segment = pattern.substr(0, pattern.find('%'));
    const size_t offset = find(row, segment, folding);
    if (offset == npos) return false;
    row.remove_prefix(offset + segment.size());
    pattern.remove_prefix(segment.size() + 1);
  }
  return true;
}

// Not inlined, so that its room is not on the stack while a one-shot search plans.
LEAPFIND_NOINLINE bool has_segments_with_masks(std::string_view bytes, std::string_view pattern,
                                               const LikeOptions& options, RowType type) {
  std::array<Byte, SegmentReader::room_for(max_like_length)> room;
  SegmentReader reader(pattern, options, type, room.data());
  LikeRow row(bytes, type);
  size_t at = reader.next().end_from(row, 0);
  while (at != npos && reader.has_more()) {
    const Segment segment = reader.next();
    if (!reader.has_more()) {
      const size_t start = segment.start_of_last(row);
      return start != npos && start >= at;
    }
    at = segment.find(row, at, bytes.size());
  }
  return at == bytes.size();
}

}  // namespace

LikeRows::EdgeWord::EdgeWord(const Segment& segment, RowType type, bool at_end)
    : size(std::min<size_t>(8, segment.fixed_bytes(type == RowType::string, at_end))),
      is_whole(size == segment.masked().size &&
               !segment.goes_by_characters(type == RowType::string)) {
  const ExactPattern& masked = segment.masked();
  for (size_t i = 0; i < size; ++i) {
    const size_t position = at_end ? masked.size - 1 - i : i;
    const size_t shift = 8 * (at_end ? 7 - i : i);
    mask |= uint64_t{static_cast<Byte>(~masked.fold(position))} << shift;
    bytes |= uint64_t{masked.bytes[position]} << shift & mask;
  }
}

LikeRows::LikeRows(std::string_view pattern, const LikeOptions& options, RowType type)
    : room_(std::make_unique_for_overwrite<Byte[]>(SegmentReader::room_for(pattern.size()))) {
  segments_.reserve(1 + static_cast<size_t>(std::ranges::count(pattern, '%')));
  for (SegmentReader reader(pattern, options, type, room_.get()); reader.has_more();)
    shortest_ += segments_.emplace_back(reader.next()).masked().size;
}

bool like_once(std::string_view bytes, std::string_view pattern, const LikeOptions& options,
               RowType type) {
  const bool folds_beyond_ascii =
      options.ignore_case && !options.ascii_only && type == RowType::string;
  const char escape = options.escape.empty() ? '_' : options.escape[0];
  // A caseless one-shot search would allocate for a segment of some KiB.
  bool is_plain = !folds_beyond_ascii && pattern.size() <= kib;
  for (const char byte : pattern) is_plain &= byte != '_' && byte != escape;
  return is_plain ? has_segments_in_order(bytes, pattern,
                                          options.ignore_case ? Folding::ascii : Folding::none)
                  : has_segments_with_masks(bytes, pattern, options, type);
}

// A word may reach into a neighbouring row, but the mask leaves out what a row that is long enough
// lacks.
template <bool at_start, bool at_end, class Offset>
void LikeRows::test_edges(std::string_view data, std::span<const Offset> offsets,
                          const Edges& edges, RowBits& bits) const {
  // The loop does too little for each row for the CPU to reach the later rows' loads by itself.
  constexpr size_t rows_ahead = 32;
  const Byte* const bytes = bytes_of(data);
  const size_t rows = offsets.size() - 1;
  const EdgeWord first = edges.first;
  const EdgeWord last = edges.last;
  const auto has_edges = [&](size_t row) {
    bool passes = true;
    if (at_start) passes &= (load<uint64_t>(bytes + offsets[row]) & first.mask) == first.bytes;
    if (at_end) passes &= (load<uint64_t>(bytes + offsets[row + 1] - 8) & last.mask) == last.bytes;
    return passes;
  };
  for (size_t base = 0; base < rows; base += 64) {
    const size_t stop = std::min(rows, base + 64);
    uint64_t& word = bits[base / 64];
    if (offsets[base] < 8 || static_cast<size_t>(offsets[stop]) + 8 > data.size()) [[unlikely]] {
      word = kept_bits(word, [&](size_t bit) {
        const LikeRow row(row_at(data, offsets, base + bit), edges.type);
        return segments_.front().end_from(row, 0) != npos &&
               segments_.back().start_of_last(row) != npos;
      });
    } else if (count_bits(word) < 32) {
      word = kept_bits(word, [&](size_t bit) { return has_edges(base + bit); });
    } else {
      const size_t ahead = std::min(rows_ahead, rows - stop);
      word &= bits_where(stop - base, [&](size_t bit) {
        prefetch_object(bytes + offsets[base + bit + ahead]);
        return has_edges(base + bit);
      });
    }
  }
}

// Returns whether any ran.
template <class Offset>
bool LikeRows::apply_filters(std::string_view data, std::span<const Offset> offsets, bool is_utf8,
                             RowBits& bits) const {
  // Matching one row alone takes about as long as scanning this many.
  constexpr size_t rows_for_a_match = 6;
  constexpr float highest_useful_share = 0.7F;
  const size_t rows = offsets.size() - 1;
  // Until they have run, longer runs come first.
  std::array<std::tuple<float, size_t, size_t>, most_filters> by_share;
  const size_t count = std::min(most_filters, minus_or_zero(segments_.size(), 2));
  for (size_t i = 0; i < count; ++i)
    by_share[i] = {shares_[i].load(std::memory_order_relaxed),
                   npos - segments_[i + 1].run().pattern.size, i};
  std::sort(by_share.data(), by_share.data() + count);
  bool any = false;
  for (const auto& [share, shortness, index] : std::span(by_share).first(count)) {
    if (count_rows(bits) * rows_for_a_match <= rows || (any && share > highest_useful_share)) break;
    const Segment& segment = segments_[index + 1];
    const LongCases* const long_cases = segment.long_cases_of_run(is_utf8);
    if (segment.run_filter() == nullptr || (long_cases != nullptr && long_cases->has_overflowed()))
      continue;
    RowBits found{};
    add_rows_with(segment.run(), segment.run_filter(), data, offsets, found);
    for (size_t i = 0; long_cases != nullptr && i < long_cases->starts().size(); ++i) {
      const ShortPattern query = LongCases::query_for(long_cases->starts()[i]);
      add_rows_with(query, short_filter(query, best_target()), data, offsets, found);
    }
    shares_[index].store(static_cast<float>(count_rows(found)) / static_cast<float>(rows),
                         std::memory_order_relaxed);
    for (size_t word = 0; word < bits.size(); ++word) bits[word] &= found[word];
    any = true;
  }
  return any;
}

template <class Offset>
void LikeRows::test(std::string_view data, std::span<const Offset> offsets, RowType type,
                    RowBits& bits, const OnProgress& on_progress) const {
  const bool is_utf8 = type == RowType::string;
  const Segment& first = segments_.front();
  const size_t longest = first.goes_by_characters(is_utf8) ? 4 * first.characters() : shortest_;
  bits = rows_of_length(offsets, shortest_, segments_.size() == 1 ? longest : npos);
  Edges edges{{first, type, false}, {}, type};
  if (segments_.size() > 1 || !edges.first.is_whole) edges.last = {segments_.back(), type, true};
  if (edges.first.size > 0) {
    edges.last.size > 0 ? test_edges<true, true>(data, offsets, edges, bits)
                        : test_edges<true, false>(data, offsets, edges, bits);
  } else if (edges.last.size > 0) {
    test_edges<false, true>(data, offsets, edges, bits);
  }
  if (segments_.size() <= 2 && edges.first.is_whole && edges.last.is_whole) return;

  // A long row is a batch of its own. The filters would pass over it without reporting progress.
  const bool filtered = offsets.size() > 2 && apply_filters(data, offsets, is_utf8, bits);
  const bool filter_decides = filtered && segments_.size() == 3 &&
                              segments_[1].run().pattern.size == shortest_ &&
                              !segments_[1].goes_by_characters(is_utf8);
  for (size_t word = 0; word < bits.size() && !filter_decides; ++word) {
    bits[word] = kept_bits(bits[word], [&](size_t bit) {
      return matches(row_at(data, offsets, 64 * word + bit), type, &on_progress);
    });
  }
}

template void LikeRows::test(std::string_view, std::span<const std::int32_t>, RowType, RowBits&,
                             const OnProgress&) const;
template void LikeRows::test(std::string_view, std::span<const std::int64_t>, RowType, RowBits&,
                             const OnProgress&) const;

}  // namespace leapfind::detail
