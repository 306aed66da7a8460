#include "gapped/automaton.hpp"

#include <algorithm>

namespace leapfind::detail {
namespace {

// The bits of one word that lie in [first, last], if any do.
uint64_t bits_between(size_t first, size_t last, size_t word) {
  return low_bits(minus_or_zero(last + 1, 64 * word)) & ~low_bits(minus_or_zero(first, 64 * word));
}

void activate(Automaton::States& states, size_t state) {
  if (states.empty()) states.low = states.high = state / 64;
  while (states.low > state / 64) states.words[--states.low] = 0;
  while (states.high <= state / 64) states.words[states.high++] = 0;
  states.words[state / 64] |= uint64_t{1} << state % 64;
}

}  // namespace

Automaton::Automaton(std::span<const Token> tokens) {
  struct Alternatives {
    uint32_t entry;
    std::vector<uint32_t> branch_ends{};
  };
  std::vector<Alternatives> open;
  struct Placed {
    const ByteSet& allowed;
    uint32_t first;
    uint32_t end;
  };
  std::vector<Placed> placed;
  uint32_t state = 0;
  for (const Token& token : tokens) {
    if (token.kind == Token::Kind::positions) {
      const auto needed_end = static_cast<uint32_t>(state + token.least);
      const auto optional = static_cast<uint32_t>(token.most - token.least);
      const bool is_counted = optional > longest_in_states;
      const uint32_t end = needed_end + (is_counted ? 1 : optional);
      if (optional > 0) jumps_.push_back({needed_end, end - 1, end, is_counted ? optional : 0});
      if (is_counted) counted_.push_back(needed_end);
      if (end > state) placed.push_back({token.set, state, end});
      state = end;
    } else if (token.kind == Token::Kind::open) {
      open.push_back({state});
    } else if (token.kind == Token::Kind::bar) {
      // A position that allows no byte keeps one branch from running into the next.
      open.back().branch_ends.push_back(state++);
      jumps_.push_back({open.back().entry, open.back().entry, state});
    } else {
      for (const uint32_t end : open.back().branch_ends) jumps_.push_back({end, end, state});
      open.pop_back();
    }
  }
  std::ranges::sort(jumps_, {}, &Jump::last);
  accepting_ = state;
  words_ = state / 64 + 1;
  masks_.resize(256 * words_);
  for (const auto& [allowed, first, end] : placed) {
    for (size_t word = first / 64; 64 * word < end; ++word) {
      const uint64_t bits = bits_between(first, end - 1, word);
      allowed.for_each([&](Byte byte) { masks_[byte * words_ + word] |= bits; });
    }
  }
  States states;
  activate(states, 0);
  follow_jumps(states);
  initial_.assign(states.words.data(), states.words.data() + states.high);
  if (states.counts_down)
    initial_steps_.assign(states.steps_left.data(), states.steps_left.data() + counted_.size());
}

void Automaton::start_counting(States& states) const {
  if (!std::exchange(states.counts_down, true))
    std::fill_n(states.steps_left.begin(), counted_.size(), 0);
}

void Automaton::count_down(States& states, const uint64_t* allowing) const {
  size_t any_left = 0;
  for (size_t i = 0; i < counted_.size(); ++i) {
    const bool goes_on = (allowing[counted_[i] / 64] >> counted_[i] % 64 & 1) != 0;
    any_left |= states.steps_left[i] =
        static_cast<std::uint16_t>(goes_on ? minus_or_zero(states.steps_left[i], 1) : 0);
  }
  states.counts_down = any_left != 0;
}

void Automaton::follow_jumps(States& states) const {
  std::uint16_t* steps_left = states.steps_left.data();
  for (const auto [first, last, target, countdown] : jumps_) {
    uint64_t active = 0;
    for (size_t word = std::max<size_t>(first / 64, states.low);
         word <= last / 64 && word < states.high; ++word)
      active |= states.words[word] & bits_between(first, last, word);
    if (countdown != 0) {
      if (active != 0) {
        start_counting(states);
        *steps_left = static_cast<std::uint16_t>(countdown + 1);
      }
      active = states.counts_down ? *steps_left : 0;
      ++steps_left;
    }
    if (active != 0) activate(states, target);
  }
}

void Automaton::start(States& states) const {
  if (states.empty()) states.low = states.high = 0;
  if (!initial_steps_.empty()) start_counting(states);
  for (size_t i = 0; i < initial_steps_.size(); ++i)
    states.steps_left[i] = std::max(states.steps_left[i], initial_steps_[i]);
  while (states.low > 0) states.words[--states.low] = 0;
  while (states.high < initial_.size()) states.words[states.high++] = 0;
  for (size_t word = 0; word < initial_.size(); ++word) states.words[word] |= initial_[word];
}

void Automaton::read(States& states, Byte byte) const {
  const uint64_t* const allowing = &masks_[byte * words_];
  uint64_t carry = 0;
  for (size_t word = states.low; word < states.high; ++word) {
    const uint64_t moving = states.words[word] & allowing[word];
    states.words[word] = moving << 1 | std::exchange(carry, moving >> 63);
  }
  if (carry != 0) states.words[states.high++] = carry;
  while (!states.empty() && states.words[states.low] == 0) ++states.low;
  while (!states.empty() && states.words[states.high - 1] == 0) --states.high;
  if (states.counts_down) count_down(states, allowing);
  if (!states.empty() || states.counts_down) follow_jumps(states);
}

size_t Automaton::shortest_match(Text text, size_t& work) const {
  if (words_ == 1 && counted_.empty()) return shortest_match_in_a_word(text, work);
  States states;
  start(states);
  for (size_t length = 1; length <= text.size && !states.empty(); ++length) {
    work += states.high - states.low + jumps_.size();
    read(states, text.data[length - 1]);
    if (accepts(states)) return length;
  }
  return 0;
}

bool Automaton::matches_all_of(Text text) const {
  States states;
  start(states);
  for (size_t at = 0; at < text.size; ++at) {
    if (states.empty()) return false;
    read(states, text.data[at]);
  }
  return accepts(states);
}

// Most motifs have under 64 states, which then stay in a register.
size_t Automaton::shortest_match_in_a_word(Text text, size_t& work) const {
  uint64_t states = initial_[0];
  for (size_t length = 1; length <= text.size; ++length) {
    states = (states & masks_[text.data[length - 1]]) << 1;
    if (states == 0) break;
    work += cost();
    for (const auto [first, last, target, countdown] : jumps_)
      states |= uint64_t{states << (63 - last) >> (63 - last + first) != 0} << target;
    if ((states >> accepting_ & 1) != 0) return length;
  }
  return 0;
}

}  // namespace leapfind::detail
