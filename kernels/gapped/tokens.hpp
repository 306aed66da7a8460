// A gapped motif, as the tokens that its syntax was read into.
#pragma once

#include <span>
#include <vector>

#include "motif/syntax.hpp"

namespace leapfind::detail {

using Tokens = std::vector<Token>;

// The fewest and the most bytes that some tokens match.
struct Lengths {
  size_t least = 0;
  size_t most = 0;
};

// Adds up the lengths of tokens that come one at a time.
class LengthCounter {
 public:
  void add(const Token& token) {
    if (token.kind == Token::Kind::positions) {
      here_ = {here_.least + token.least, here_.most + token.most};
    } else if (token.kind == Token::Kind::open) {
      open_.push_back({here_, no_branch});
    } else {
      auto& [entry, exit] = open_.back();
      exit = {std::min(exit.least, here_.least), std::max(exit.most, here_.most)};
      here_ = token.kind == Token::Kind::bar ? entry : exit;
      if (token.kind == Token::Kind::close) open_.pop_back();
    }
  }

  // From the motif's start, by way of the latest alternatives.
  Lengths so_far() const { return here_; }
  bool is_in_alternatives() const { return !open_.empty(); }

 private:
  static constexpr Lengths no_branch{SIZE_MAX, 0};

  struct Alternatives {
    Lengths entry;
    Lengths exit;  // by the branches that have ended
  };

  Lengths here_;
  std::vector<Alternatives> open_;
};

inline Lengths lengths_of(std::span<const Token> tokens) {
  LengthCounter counter;
  for (const Token& token : tokens) counter.add(token);
  return counter.so_far();
}

// No fewer than its automaton has.
inline size_t states_of(std::span<const Token> tokens) {
  size_t states = 0;
  for (const Token& token : tokens) states += std::max<size_t>(token.most, 1);
  return states;
}

// The motif that matches each match backwards.
inline Tokens reversed(std::span<const Token> tokens) {
  Tokens backwards(tokens.rbegin(), tokens.rend());
  for (Token& token : backwards) {
    if (token.kind == Token::Kind::open || token.kind == Token::Kind::close)
      token.kind = token.kind == Token::Kind::open ? Token::Kind::close : Token::Kind::open;
  }
  return backwards;
}

}  // namespace leapfind::detail
