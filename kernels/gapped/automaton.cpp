#include "gapped/automaton.hpp"

#include <algorithm>

namespace leapfind::detail {
namespace {

// The bits of one word that lie in [first, last], if any do.
uint64_t bits_between(size_t first, size_t last, size_t word) {
  return low_bits(minus_or_zero(last + 1, 64 * word)) & ~low_bits(minus_or_zero(first, 64 * word));
}

}  // namespace

Automaton::Automaton(std::span<const Token> tokens) {
  struct Alternatives {
    uint32_t entry;
    std::vector<uint32_t> branch_ends{};
  };
  std::vector<Alternatives> open;
  std::vector<std::pair<const Token*, uint32_t>> placed;
  uint32_t state = 0;
  for (const Token& token : tokens) {
    if (token.kind == Token::Kind::positions) {
      placed.emplace_back(&token, state);
      const auto end = static_cast<uint32_t>(state + token.most);
      if (!token.is_fixed())
        jumps_.push_back({static_cast<uint32_t>(state + token.least), end - 1, end});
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
  for (const auto& [token, first] : placed) {
    for (size_t word = first / 64; 64 * word < first + token->most && token->most > 0; ++word) {
      const uint64_t bits = bits_between(first, first + token->most - 1, word);
      token->set.for_each([&](Byte byte) { masks_[byte * words_ + word] |= bits; });
    }
  }
  States states;
  states.words[0] = states.high = 1;
  follow_jumps(states);
  initial_.assign(states.words.data(), states.words.data() + states.high);
}

void Automaton::follow_jumps(States& states) const {
  for (const auto [first, last, target] : jumps_) {
    uint64_t active = 0;
    for (size_t word = std::max<size_t>(first / 64, states.low);
         word <= last / 64 && word < states.high; ++word)
      active |= states.words[word] & bits_between(first, last, word);
    if (active == 0) continue;
    while (states.high <= target / 64) states.words[states.high++] = 0;
    states.words[target / 64] |= uint64_t{1} << target % 64;
  }
}

void Automaton::start(States& states) const {
  if (states.empty()) states.low = states.high = 0;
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
  if (states.empty()) states.low = states.high = 0;
  if (!states.empty()) follow_jumps(states);
}

size_t Automaton::shortest_match(Text text, size_t& work) const {
  if (words_ == 1) return shortest_match_in_a_word(text, work);
  States states;
  start(states);
  for (size_t length = 1; length <= text.size && !states.empty(); ++length) {
    work += states.high - states.low + jumps_.size();
    read(states, text.data[length - 1]);
    if (accepts(states)) return length;
  }
  return 0;
}

// Most motifs have under 64 states, which then stay in a register.
size_t Automaton::shortest_match_in_a_word(Text text, size_t& work) const {
  uint64_t states = initial_[0];
  for (size_t length = 1; length <= text.size; ++length) {
    states = (states & masks_[text.data[length - 1]]) << 1;
    if (states == 0) break;
    work += cost();
    for (const auto [first, last, target] : jumps_)
      states |= uint64_t{states << (63 - last) >> (63 - last + first) != 0} << target;
    if ((states >> accepting_ & 1) != 0) return length;
  }
  return 0;
}

}  // namespace leapfind::detail
