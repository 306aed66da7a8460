#include "like/like_rows.hpp"

#include <limits>
#include <set>

#include "compile/access.hpp"

namespace leapfind::detail {
namespace {

constexpr size_t most_filters = 8;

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
  // The product has the lowest bits of the eight bytes in its highest byte.
  constexpr uint64_t gathers_bits = 0x0102040810204080;
  uint64_t word = 0;
  for (size_t at = 0; at < flags.size(); at += 8)
    word |= (load<uint64_t>(flags.data() + at) * gathers_bits >> 56) << at;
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

template <class Offset>
RowBits rows_with(const MatchSearch& search, std::string_view data,
                  std::span<const Offset> offsets) {
  RowBits bits{};
  const RowQuestion question{&Access::engine(search), RowResult::contains};
  RowSearch rows(question);
  rows.expect(data.size());
  rows.search(data, offsets, {reinterpret_cast<Byte*>(bits.data()), nullptr});
  return bits;
}

}  // namespace

LikeRows::EdgeWord::EdgeWord(const LikeCharacters& characters, bool at_end) {
  for (size_t i = 0; i < characters.size() && is_whole; ++i) {
    const LikeCharacter& character = characters[at_end ? characters.size() - 1 - i : i];
    const bool is_ascii_pair =
        character.spellings.size() == 2 && character.spellings[1].size() == 1;
    is_whole = (character.spellings.size() == 1 || is_ascii_pair) &&
               size + character.spellings[0].size() <= 8;
    for (size_t at = 0; is_whole && at < character.spellings[0].size(); ++at, ++size) {
      const std::string& spelling = character.spellings[0];
      const size_t shift = 8 * (at_end ? 7 - size : size);
      mask |= uint64_t{is_ascii_pair ? 0xFFU ^ case_bit : 0xFFU} << shift;
      bytes |=
          (uint64_t{static_cast<Byte>(spelling[at_end ? spelling.size() - 1 - at : at])} << shift) &
          mask;
    }
  }
}

LikeRows::LikeRows(const std::vector<LikeCharacters>& segments, RowType type)
    : first_word_(segments.front(), false),
      last_word_(segments.size() > 1 || !first_word_.is_whole ? EdgeWord(segments.back(), true)
                                                              : EdgeWord()) {
  size_t longest = 0;
  std::set<std::string> long_spellings;
  segments_.reserve(segments.size());
  for (const LikeCharacters& characters : segments) {
    const bool is_middle = !segments_.empty() && segments_.size() + 1 < segments.size();
    for (const LiteralRun& run : segments_.emplace_back(characters, type, is_middle).runs()) {
      if (filters_.size() < most_filters) filters_.emplace_back(run);
    }
    for (const auto& [spellings] : characters) {
      shortest_ += spellings.empty() ? 1 : spellings.front().size();
      longest += spellings.empty() ? (type == RowType::string ? 4 : 1) : spellings.back().size();
      for (const std::string& spelling : spellings) {
        if (is_middle && spelling.size() > spellings.front().size())
          long_spellings.insert(spelling);
      }
    }
  }
  if (segments.size() == 1) longest_ = longest;
  if (!long_spellings.empty()) long_spellings_.emplace(long_spellings);
}

// A word may reach into a neighbouring row, but the mask leaves out what a row that is long enough
// lacks.
template <bool at_start, bool at_end, class Offset>
void LikeRows::test_edges(std::string_view data, std::span<const Offset> offsets,
                          RowBits& bits) const {
  // The loop does too little for each row for the CPU to reach the later rows' loads by itself.
  constexpr size_t rows_ahead = 32;
  const Byte* const bytes = bytes_of(data);
  const size_t rows = offsets.size() - 1;
  const EdgeWord first = first_word_;
  const EdgeWord last = last_word_;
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
        const std::string_view row = row_at(data, offsets, base + bit);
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

// Returns whether any ran. `long_spelt` then has the rows that the filters cannot judge.
template <class Offset>
bool LikeRows::apply_filters(std::string_view data, std::span<const Offset> offsets, RowBits& bits,
                             RowBits& long_spelt) const {
  // Matching one row alone takes about as long as scanning this many.
  constexpr size_t rows_for_a_match = 6;
  constexpr float highest_useful_share = 0.7F;
  const size_t rows = offsets.size() - 1;
  std::array<std::pair<float, const RunFilter*>, most_filters> by_share;
  for (size_t i = 0; i < filters_.size(); ++i)
    by_share[i] = {filters_[i].share.load(std::memory_order_relaxed), &filters_[i]};
  // Until they have run, longer runs come first.
  std::sort(by_share.begin(), by_share.begin() + std::ssize(filters_),
            [](const auto& one, const auto& other) {
              return std::pair(one.first, other.second->searcher.width()) <
                     std::pair(other.first, one.second->searcher.width());
            });
  bool any = false;
  for (const auto& [share, filter] : std::span(by_share).first(filters_.size())) {
    if (count_rows(bits) * rows_for_a_match <= rows || (any && share > highest_useful_share)) break;
    if (!std::exchange(any, true) && long_spellings_)
      long_spelt = rows_with(*long_spellings_, data, offsets);
    const RowBits found = rows_with(filter->searcher, data, offsets);
    filter->share.store(static_cast<float>(count_rows(found)) / static_cast<float>(rows),
                        std::memory_order_relaxed);
    for (size_t word = 0; word < bits.size(); ++word) bits[word] &= found[word] | long_spelt[word];
  }
  return any;
}

bool LikeRows::matches(std::string_view row, bool has_long_spelling,
                       const OnProgress& on_progress) const {
  size_t at = first_word_.is_whole ? first_word_.size : segments_.front().end_from(row, 0);
  if (segments_.size() == 1 || at == npos) return at == row.size();
  const size_t end =
      last_word_.is_whole ? row.size() - last_word_.size : segments_.back().start_of_last(row);
  if (end == npos || end < at) return false;
  for (size_t i = 1; i + 1 < segments_.size() && at != npos; ++i)
    at = segments_[i].find(row.substr(0, end), at, has_long_spelling, on_progress);
  return at != npos;
}

template <class Offset>
void LikeRows::test(std::string_view data, std::span<const Offset> offsets, RowBits& bits,
                    const OnProgress& on_progress) const {
  bits = rows_of_length(offsets, shortest_, longest_);
  if (first_word_.size > 0) {
    last_word_.size > 0 ? test_edges<true, true>(data, offsets, bits)
                        : test_edges<true, false>(data, offsets, bits);
  } else if (last_word_.size > 0) {
    test_edges<false, true>(data, offsets, bits);
  }
  if (segments_.size() <= 2 && first_word_.is_whole && last_word_.is_whole) return;

  RowBits long_spelt{};
  // A long row is a batch of its own. The filters would pass over it without reporting progress.
  const bool filtered = offsets.size() > 2 && apply_filters(data, offsets, bits, long_spelt);
  const bool filter_decides = filtered && segments_.size() == 3 && segments_[1].is_its_run() &&
                              segments_[0].characters().empty() &&
                              segments_[2].characters().empty();
  for (size_t word = 0; word < bits.size(); ++word) {
    const uint64_t in_doubt = bits[word] & (filter_decides ? long_spelt[word] : UINT64_MAX);
    bits[word] ^= kept_bits(in_doubt, [&](size_t bit) {
      const std::string_view row = row_at(data, offsets, 64 * word + bit);
      const bool has_long_spelling =
          filtered ? (long_spelt[word] >> bit & 1) != 0
                   : long_spellings_ && first_offset(Access::engine(*long_spellings_), row, 0,
                                                     on_progress) != npos;
      return !matches(row, has_long_spelling, on_progress);
    });
  }
}

template void LikeRows::test(std::string_view, std::span<const std::int32_t>, RowBits&,
                             const OnProgress&) const;
template void LikeRows::test(std::string_view, std::span<const std::int64_t>, RowBits&,
                             const OnProgress&) const;

}  // namespace leapfind::detail
