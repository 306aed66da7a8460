#include "numeric/window_matcher.hpp"

namespace leapfind::detail {

struct WindowMatcher::State {
  size_t begin = 0;  // the latest run, which is empty before the first
  size_t end = 0;
  size_t next_length = 0;  // of a run that the end of a call does not cut short
  size_t valid_from = 0;   // the start after the latest byte outside the alphabet
  std::array<uint64_t, 4> carried{};
  std::array<uint64_t, longest_numeric_run / 64> words;
};

size_t WindowMatcher::scan(Scan& scan, size_t begin, size_t end) const noexcept {
  auto& state = scan.cursor.scratch.state<State>([] {
    State blank;
    return blank;
  });
  MatchWriter& output = scan.output;
  while (begin < end && !output.full()) {
    if (begin >= state.end) {
      // Runs grow, so an early match wastes little.
      state.next_length = std::clamp<size_t>(2 * state.next_length, 192, longest_numeric_run);
      decide(scan, begin, std::min(state.next_length, end - begin), state);
    }
    LEAPFIND_ASSERT(state.begin <= begin && begin < state.end);
    const size_t stop = std::min(end, state.end) - state.begin;
    const size_t from = begin - state.begin;
    const size_t last = (stop - 1) / 64;
    state.words[from / 64] &= ~low_bits(from % 64);
    const uint64_t last_word = state.words[last] & low_bits(stop - 64 * last);
    loops_.deliver(std::span(state.words).first(last).subspan(from / 64),
                   state.begin + from / 64 * 64, output);
    loops_.deliver({&last_word, 1}, state.begin + 64 * last, output);
    begin = output.full() ? output.resume_point() : state.begin + stop;
  }
  return begin;
}

void WindowMatcher::decide(Scan& scan, size_t begin, size_t length, State& state) const {
  constexpr size_t near = 256;
  const Text text = scan.text;
  WorkGuard& guard = scan.cursor.guard;
  const size_t m = width_;
  const bool continues = state.end != 0;
  state.begin = begin;
  state.end = begin + length;
  if (!continues) {
    state.valid_from = begin + m - 1;
    while (state.valid_from > begin &&
           (map_.codes[text.data[state.valid_from - 1]] ^ 0x80U) < map_.base) {
      --state.valid_from;
    }
    guard.record(m);
  }

  alignas(64) std::array<Byte, longest_numeric_run + near + digit_slack> digits;
  const auto translate = [&](size_t from, size_t count) {
    loops_.translate(map_, text.data + from, count, digits.data());
    std::fill_n(digits.data() + count, digit_slack, biased(0));
  };
  // Unless the windows' ends are near their starts, they need a translation of their own.
  if (m > near) {
    translate(begin + m - 1, length);
    mark_valid(digits.data(), length, state);
  }
  translate(begin, length + std::min(m, near) - 1);
  if (m <= near) mark_valid(&digits[m - 1], length, state);
  apply({text, begin, length, std::span(state.words).first((length + 63) / 64), digits.data(),
         continues, state.carried, guard});
}

// A byte outside the alphabet rules out the window that it ends, and the m - 1 after that.
void WindowMatcher::mark_valid(const Byte* last_digits, size_t length, State& state) const {
  const size_t m = width_;
  const std::span words = std::span(state.words).first((length + 63) / 64);
  if (!loops_.mark_above(last_digits, biased(map_.base - 1), words)) {
    const bool all_valid = state.valid_from <= state.begin;
    std::ranges::fill(words, all_valid ? ~uint64_t{0} : 0);
    words.back() &= low_bits(length - 64 * (words.size() - 1));
    if (all_valid) return;
  }
  size_t valid_from = state.valid_from;
  size_t start = state.begin;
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
  state.valid_from = valid_from;
}

}  // namespace leapfind::detail
