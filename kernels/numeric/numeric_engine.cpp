#include "numeric/numeric_engine.hpp"

#include "core/backward.hpp"

namespace leapfind::detail {

struct NumericEngine::Notes {
  size_t begin = 0;  // the latest run
  size_t end = 0;
  size_t valid_from = 0;  // the start after the latest byte outside the alphabet
  std::array<uint64_t, 4> carried{};
  std::array<uint64_t, longest_numeric_run / 64> words;
};

size_t NumericEngine::search(Text text, size_t end, Cursor& cursor, Hits hits) const {
  auto& notes = cursor.scratch.open<Notes>([] {
    Notes blank;
    return blank;
  });
  while (cursor.next < end && !hits.full()) {
    if (cursor.moved || cursor.next == notes.end) {
      // Runs grow, so an early match wastes little.
      const size_t length = cursor.moved ? 192
                                         : std::clamp<size_t>(2 * (notes.end - notes.begin), 192,
                                                              longest_numeric_run);
      decide(text, std::min(length, end - cursor.next), cursor, notes);
    }
    const size_t stop = std::min(end, notes.end) - notes.begin;
    const size_t from = cursor.next - notes.begin;
    const size_t last = (stop - 1) / 64;
    notes.words[from / 64] &= ~low_bits(from % 64);
    const uint64_t last_word = notes.words[last] & low_bits(stop - 64 * last);
    loops_.deliver(std::span(notes.words).first(last).subspan(from / 64),
                   notes.begin + from / 64 * 64, hits);
    loops_.deliver({&last_word, 1}, notes.begin + 64 * last, hits);
    cursor.next = hits.full() ? hits.resume_point() : notes.begin + stop;
  }
  return hits.found();
}

void NumericEngine::decide(Text text, size_t length, Cursor& cursor, Notes& notes) const {
  constexpr size_t near = 256;
  const size_t m = width();
  const size_t begin = cursor.next;
  const bool continues = !std::exchange(cursor.moved, false);
  notes.begin = begin;
  notes.end = begin + length;
  if (!continues) {
    notes.valid_from = begin + m - 1;
    while (notes.valid_from > begin &&
           (map_.codes[text.data[notes.valid_from - 1]] ^ 0x80U) < map_.base) {
      --notes.valid_from;
    }
    cursor.guard.record(m);
  }

  alignas(64) std::array<Byte, longest_numeric_run + near + digit_slack> digits;
  const auto translate = [&](size_t from, size_t count) {
    loops_.translate(map_, text.data + from, count, digits.data());
    std::fill_n(digits.begin() + count, digit_slack, biased(0));
  };
  // Unless the windows' ends are near their starts, they need a translation of their own.
  if (m > near) {
    translate(begin + m - 1, length);
    mark_valid(digits.data(), length, notes);
  }
  translate(begin, length + std::min(m, near) - 1);
  if (m <= near) mark_valid(&digits[m - 1], length, notes);
  test_->apply({text, begin, length, std::span(notes.words).first((length + 63) / 64),
                digits.data(), continues, notes.carried, cursor.guard});
}

// A byte outside the alphabet spoils the window that it ends, and the m - 1 after that.
void NumericEngine::mark_valid(const Byte* last_digits, size_t length, Notes& notes) const {
  const size_t m = width();
  const std::span words = std::span(notes.words).first((length + 63) / 64);
  if (!loops_.mark_above(last_digits, biased(map_.base - 1), words)) {
    const bool all_valid = notes.valid_from <= notes.begin;
    std::ranges::fill(words, all_valid ? ~uint64_t{0} : 0);
    words.back() &= low_bits(length - 64 * (words.size() - 1));
    if (all_valid) return;
  }
  size_t valid_from = notes.valid_from;
  size_t start = notes.begin;
  for (uint64_t& word : words) {
    uint64_t invalid = word;
    const size_t earlier = valid_from;
    if (invalid != 0) {
      valid_from = start + m - 1 + static_cast<size_t>(std::bit_width(invalid));
      for (size_t reach = 1; reach < std::min<size_t>(m, 64); reach *= 2)
        invalid |= invalid << std::min(reach, m - reach);
    }
    if (earlier > start) invalid |= low_bits(earlier - start);
    word = ~invalid;
    start += 64;
  }
  words.back() &= low_bits(length - 64 * (words.size() - 1));
  notes.valid_from = valid_from;
}

size_t NumericEngine::last(Text text, Cursor& cursor) const noexcept {
  return last_by_blocks(
      text.starts(width()), width(), cursor,
      [&](size_t end, std::span<size_t> offsets) { return collect(text, end, cursor, offsets); });
}

}  // namespace leapfind::detail
