// A gapped motif's automaton, with a bit for each state (Navarro and Raffinot, 2003).
//
// State i is about to read position i. A byte moves each state whose position allows it on to the
// next, which is one AND and one shift for 64 states. Jumps then follow, which read no byte: out of
// the optional part of a repeat, into an alternative, and out of one. All of them lead forwards.
//
// A long optional part has one state and a countdown, in place of a state for each position. Only
// its latest entry matters, since that can leave it whenever an earlier one still could.
#pragma once

#include <leapfind/gapped.hpp>

#include "core/text.hpp"
#include "gapped/tokens.hpp"

namespace leapfind::detail {

class Automaton {
  // An optional part of more positions than a word has bits gets a countdown.
  static constexpr size_t longest_in_states = 64;

 public:
  // The states that are active. Only the words from `low` up to `high` mean anything.
  struct States {
    std::array<uint64_t, max_gapped_positions / 64 + 2> words;
    size_t low = 0;
    size_t high = 0;
    // For each countdown, the steps for which its part can still be left, this one included. They
    // all count as 0 unless `counts_down`.
    std::array<std::uint16_t, max_gapped_positions / longest_in_states> steps_left;
    bool counts_down = false;

    bool empty() const { return low == high; }
  };

  explicit Automaton(std::span<const Token> tokens);

  // The operations that a byte takes at most.
  size_t cost() const { return words_ + jumps_.size(); }

  // Adds the first state, and those that it jumps to.
  void start(States& states) const;
  void read(States& states, Byte byte) const;
  bool accepts(const States& states) const {
    return states.high == words_ && (states.words[words_ - 1] >> accepting_ % 64 & 1) != 0;
  }

  // The length of the shortest match at the start of `text`, or 0. Adds its operations to `work`.
  size_t shortest_match(Text text, size_t& work) const;
  bool matches_all_of(Text text) const;

 private:
  // From any of the states in [first, last].
  struct Jump {
    uint32_t first;
    uint32_t last;
    uint32_t target;
    uint32_t countdown = 0;  // if not 0, the positions of the optional part that `first` stands for
  };

  void start_counting(States& states) const;
  void count_down(States& states, const uint64_t* allowing) const;
  void follow_jumps(States& states) const;
  size_t shortest_match_in_a_word(Text text, size_t& work) const;

  size_t accepting_ = 0;
  size_t words_ = 0;
  std::vector<uint64_t> masks_;    // for each byte, the positions that allow it
  std::vector<Jump> jumps_;        // by `last`, so that one which leads to another comes first
  std::vector<uint64_t> initial_;  // the words of the first state and of those that it jumps to
  std::vector<uint32_t> counted_;  // the state of each countdown, in the order of `jumps_`
  std::vector<std::uint16_t> initial_steps_;  // empty if the first state starts no countdown
};

}  // namespace leapfind::detail
