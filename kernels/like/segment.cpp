#include "like/segment.hpp"

#include "core/messages.hpp"
#include "core/simple_folding.hpp"

namespace leapfind::detail {
namespace {

// A malformed character is a byte with any continuation bytes that follow it.
bool is_continuation(Byte byte) { return (byte & 0xC0) == 0x80; }

size_t after_character(const Byte* bytes, size_t size, size_t at) {
  for (++at; at < size && is_continuation(bytes[at]);) ++at;
  return at;
}

size_t before_characters(const Text& row, size_t limit, size_t at, size_t count) {
  for (; count > 0; --count) {
    if (at == limit) return npos;
    for (--at; at > limit && is_continuation(row.data[at]);) --at;
  }
  return at;
}

void report_if_due(const LikeRow& row, size_t offset, size_t& reported) {
  if (offset - reported < shortest_between_reports || row.on_progress == nullptr ||
      !*row.on_progress)
    return;
  reported = offset;
  (*row.on_progress)();
}

// Up to 64 characters of a row, and which of them equal a given one.
class CharacterBlock {
 public:
  void add(uint32_t key, size_t end) {
    keys_[size_] = key;
    ends_[size_++] = end;
  }
  size_t size() const { return size_; }
  size_t end_of(size_t index) const { return ends_[index]; }

  // A pattern that nearly matches everywhere has few different characters, so answers are kept.
  uint64_t equal_to(uint32_t key) {
    auto& [known, bits] = answers_[key % answers_.size()];
    if (std::exchange(known, key + 1) == key + 1) return bits;
    bits = 0;
    for (size_t i = size_; i-- > 0;) bits = 2 * bits + (keys_[i] == key ? 1 : 0);
    return bits;
  }

 private:
  std::array<uint32_t, 64> keys_;
  std::array<size_t, 64> ends_;
  size_t size_ = 0;
  std::array<std::pair<uint32_t, uint64_t>, 32> answers_{};
};

}  // namespace

bool LikeRow::may_have(const LongCases& cases) {
  has_long_case = has_long_case || cases.has_overflowed();
  for (const LongCases::Start& start : cases.starts()) {
    if (has_long_case || text.size < start.size() || absent.has(start)) continue;
    const ShortPattern query = LongCases::query_for(start);
    has_long_case =
        short_filter(query, best_target())(query, text.data, text.size, 0, text.size - 1).bits != 0;
    absent.add(start);
    has_long_case = has_long_case || absent.has_overflowed();
  }
  return has_long_case;
}

// Two characters are alike if their keys are equal.
uint32_t Segment::key_of(const Byte* character, size_t length) const {
  if (length == 1)
    return folding_ != Folding::none && is_letter(*character) ? *character | case_bit : *character;
  const char32_t code = code_of(Text(character, std::min<size_t>(length, 4)).view());
  return folding_ == Folding::simple ? simply_folded(code) : code;
}

size_t Segment::end_by_characters(const Text& row, size_t start) const {
  for (size_t at = 0, next = 0; at < masked_.size; at = next) {
    if (start == row.size) return npos;
    next = after_character(spelt_, masked_.size, at);
    const size_t length = next - at;
    const Byte* const own = row.data + start;
    const size_t own_length = after_character(own, row.size - start, 0);
    start += own_length;
    if (masked_.fold(at) == 0xFF) continue;
    if (own_length == length) {
      bool is_as_spelt = true;
      for (size_t i = 0; i < length; ++i) {
        if (!masked_.accepts(at + i, own[i])) return npos;
        is_as_spelt = is_as_spelt && own[i] == spelt_[at + i];
      }
      // The mask of several bytes may also pass a mixture of two cases, which is another letter.
      if (length == 1 || is_as_spelt) continue;
    } else if (own_length < length ||
               !(long_cases_.has_overflowed() || long_cases_.has({own[0], own[1]}))) {
      return npos;
    }
    if (key_of(own, own_length) != key_of(spelt_ + at, length)) return npos;
  }
  return start;
}

size_t Segment::start_of_last(const LikeRow& row) const {
  if (masked_.size > row.text.size) return npos;
  const size_t start = goes_by_characters(row.is_utf8)
                           ? before_characters(row.text, 0, row.text.size, characters_)
                           : row.text.size - masked_.size;
  return start != npos && end_from(row, start) == row.text.size ? start : npos;
}

size_t Segment::end_around_run(const LikeRow& row, size_t from, size_t run) const {
  if (!goes_by_characters(row.is_utf8)) return end_from(row, run - bytes_before_run_);
  if (run_.pattern.mismatch(row.text.data + run) != run_.pattern.size) return npos;
  const size_t start = before_characters(row.text, from, run, characters_before_run_);
  return start != npos ? end_from(row, start) : npos;
}

LEAPFIND_NOINLINE size_t Segment::find_in_general(LikeRow& row, size_t from, size_t end) const {
  if (filter_ == nullptr) {
    const size_t found = end_from(row, from);
    return found <= end ? found : npos;
  }
  if (const LongCases* cases = long_cases_of_run(row.is_utf8);
      cases != nullptr && row.may_have(*cases))
    return find_by_shift_and(row, from, end);
  return find_from_candidates(row, from, end, {from + bytes_before_run_});
}

// With no bits, `found` says where to go on.
LEAPFIND_NOINLINE size_t Segment::find_from_candidates(const LikeRow& row, size_t from, size_t end,
                                                       Candidates found) const {
  const size_t stop = end - masked_.size + bytes_before_run_ + 1;
  size_t work = 0;
  for (size_t at = found.base, reported = from;;) {
    for (; found.bits != 0; found.bits &= found.bits - 1) {
      at = found.base + lowest_bit(found.bits);
      if (const size_t match = end_around_run(row, from, at++); match != npos)
        return match <= end ? match : npos;
      // A few failures are cheaper than the automaton, and more could add up to quadratic time.
      if ((work += characters_) > 8 * (at - from + characters_))
        return find_by_shift_and(row, from, end);
    }
    if (at >= stop) return npos;
    report_if_due(row, at, reported);
    const size_t next = std::min(stop, at + shortest_between_reports);
    found = filter_(run_, row.text.data, row.text.size, at, next);
    at = next;
  }
}

// Shift-And (Baeza-Yates and Gonnet, 1992) with a bit for each of 64 characters of the row, and a
// step for each character of the segment. Unlike the usual form, it needs no table.
LEAPFIND_NOINLINE size_t Segment::find_by_shift_and(const LikeRow& row, size_t from,
                                                    size_t end) const {
  const bool by_characters = goes_by_characters(row.is_utf8);
  const auto after = [&](const Byte* bytes, size_t size, size_t at) {
    return by_characters ? after_character(bytes, size, at) : at + 1;
  };
  // By offset in the segment: whether the match of all up to there ended with the previous block.
  std::array<bool, max_like_length> carries;
  size_t carried = 0;  // the later ones are all false
  for (size_t reported = from; from < end;) {
    report_if_due(row, from, reported);
    CharacterBlock block;
    for (size_t next = 0; from < end && block.size() < 64; from = next) {
      next = after(row.text.data, end, from);
      block.add(key_of(row.text.data + from, next - from), next);
    }
    const size_t earlier = std::exchange(carried, 0);
    uint64_t matched = UINT64_MAX;  // at the characters before which all so far has matched
    for (size_t at = 0, next = 0; matched != 0 || at < earlier; at = next) {
      next = after(spelt_, masked_.size, at);
      if (matched != 0)
        matched &= masked_.fold(at) == 0xFF ? low_bits(block.size())
                                            : block.equal_to(key_of(spelt_ + at, next - at));
      if (next == masked_.size) {
        if (matched != 0) return block.end_of(lowest_bit(matched));
        break;
      }
      const bool carry = at < earlier && carries[at];
      carries[at] = matched >> 63 != 0;
      carried = carries[at] ? next : carried;
      matched = matched << 1 | (carry ? 1 : 0);
    }
  }
  return npos;
}

}  // namespace leapfind::detail
