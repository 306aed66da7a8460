// Which spaced seeds find every match of a motif with k mismatches, and what they cost.
//
// A stretch of the motif is cut into k + `intact` parts. A match leaves at least `intact` parts
// without a mismatch, so each choice of that many parts is a seed. More parts make longer seeds,
// which pass less often, but there are more of them to look up. Seeds that differ only by a shift
// have one shape, and share a look-up.
#pragma once

#include <optional>
#include <vector>

#include "core/bytes.hpp"

namespace leapfind::detail {

// How a word holds consecutive symbols, with the first one lowest.
struct SymbolCoding {
  // Two bits tell the bases apart, in either case and with U as T.
  static constexpr size_t bits_of_a_base = 2;
  // Other bytes lose only their case bit.
  static constexpr size_t bits_of_a_byte = 8;

  size_t bits;
  double collision;  // the chance that a symbol of the text has a given position's code

  size_t symbols_in_word() const { return 64 / bits; }
  Byte code_of(Byte byte) const {
    return static_cast<Byte>(bits == bits_of_a_base ? byte >> 1 & 3 : byte & ~case_bit);
  }
};

struct SeedLayout {
  static constexpr size_t longest = 64;
  static constexpr size_t most_intact = 4;

  // Nothing if the stretch is too short for so many parts, or would have too many seeds.
  static std::optional<SeedLayout> cut(size_t length, size_t mismatches, size_t intact,
                                       const SymbolCoding& coding);

  // The time that each byte of the text takes, in look-ups.
  double cost(size_t members) const;

  struct Shape {
    uint64_t positions;            // a bit for each, from the seed's first
    std::vector<uint32_t> places;  // where in the stretch a seed of this shape begins
  };

  size_t length = 0;
  size_t intact = 0;
  // Guides and barcodes often have a scaffold or an adapter in common. So the parts of a stretch of
  // bases take its positions in turn, and each has some of those that tell the motifs apart.
  bool interleaved = false;
  // That needs a stretch that fits a word. In a longer one, a part may lie wholly in the scaffold.
  bool may_be_shared = false;
  std::vector<Shape> shapes{};
  size_t seeds = 0;
  double chance = 0;  // that some seed of one member occurs at a given place in the text
};

// The motifs whose usable stretches have from `first_length` to `last_length` positions.
struct SeedClass {
  SeedLayout layout;
  size_t first_length;
  size_t last_length;
};

// Divides motifs into classes so that all passes together cost least. `counts[length]` of them have
// a usable stretch of that length. A motif that is in no class gets a pass of its own, which costs
// `pass` look-ups a byte. Without `intact`, each class has the number that costs least.
std::vector<SeedClass> cheapest_classes(const std::vector<size_t>& counts, size_t mismatches,
                                        std::optional<size_t> intact, const SymbolCoding& coding,
                                        double pass);

}  // namespace leapfind::detail
