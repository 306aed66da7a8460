// Turns characters of one and two bytes into symbols, a vector at a time.
#pragma once

#include <array>
#include <span>

#include "core/target.hpp"
#include "core/text.hpp"

namespace leapfind::detail {

// The symbol of every character that no pattern has.
inline constexpr Byte foreign_symbol = 0xFF;

// The symbols of sixteen characters of two bytes, whose codes differ only in their lowest four
// bits.
struct SymbolPage {
  alignas(16) std::array<Byte, 16> symbols;
  Byte number;  // those codes, divided by 16
};

// Converts whole characters from `offset` on that end by `stop`, and moves `offset` past them.
// Returns their number. It ends at any other kind of character, and may end at any time before
// that. The characters that no page has are foreign. `offset` is not 0, and its byte continues no
// character.
using SymbolLoop = size_t (*)(std::span<const SymbolPage> pages, Text text, size_t& offset,
                              size_t stop, std::span<Byte> room);
SymbolLoop symbol_loop(const Target& target);

}  // namespace leapfind::detail
