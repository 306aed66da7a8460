// Signatures that are cut from machine code.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "corpus.hpp"

namespace leapfind::bench {

struct Spelt {
  std::string motif;
  std::string regex;
};

// As around operands: a hole of one or four bytes for every eight, and none at either end.
inline Spelt with_holes(const std::string& bytes, std::mt19937_64& random) {
  std::vector<bool> holes(bytes.size());
  for (size_t i = 0; i < bytes.size() / 8; ++i) {
    const size_t length = random() % 2 == 0 ? 1 : 4;
    const auto first = static_cast<std::ptrdiff_t>(1 + random() % (bytes.size() - length - 1));
    std::fill_n(holes.begin() + first, length, true);
  }
  Spelt signature;
  for (size_t i = 0; i < bytes.size(); ++i) {
    const std::string hex = fmt::format("{:02x}", static_cast<unsigned char>(bytes[i]));
    signature.motif += (holes[i] ? "??" : hex) + " ";
    signature.regex += holes[i] ? "." : "\\x" + hex;
  }
  return signature;
}

// Nobody seeks padding, so a piece that is mostly one byte is passed over.
inline std::vector<std::string> code_pieces(std::string_view text, size_t m, std::uint64_t seed,
                                            size_t count = 10) {
  std::vector<std::string> pieces = cut_patterns(text, m, 10 * count, seed);
  std::stable_partition(pieces.begin(), pieces.end(), [](const std::string& piece) {
    return std::ranges::all_of(
        piece, [&](char byte) { return 2 * std::ranges::count(piece, byte) <= std::ssize(piece); });
  });
  pieces.resize(count);
  return pieces;
}

}  // namespace leapfind::bench
