// Finds many motifs in one pass, by their spaced seeds.
//
// The text is coded into a word for each position, which holds the symbols from there on. For each
// shape of seed, a mask and a hash of that word lead to a flag, and a set flag to the motifs that
// have the seed. A second word then counts a motif's mismatches, and only what passes is verified.
#pragma once

#include "core/target.hpp"
#include "set/block_matches.hpp"
#include "set/coded_motifs.hpp"

namespace leapfind::detail {

struct SeedTables {
  // A word's worth of a motif from its stretch on, and the lowest bit of each symbol that is
  // certain.
  struct Sketch {
    uint64_t codes = 0;
    uint64_t certain = 0;
  };
  // One word would hold little more of a motif of bytes than its seed does.
  static constexpr size_t sketches_for(size_t bits) {
    return bits == SymbolCoding::bits_of_a_byte ? 3 : 1;
  }
  // One spelling of one seed.
  struct Posting {
    uint32_t index : 24;  // in `members`
    uint32_t place : 8;   // in the stretch
  };
  // For the seeds of one shape.
  struct Table {
    uint64_t hash_of(uint64_t word) const { return (word & mask) * golden_multiplier; }

    uint64_t mask = 0;
    unsigned flag_shift = 0;
    unsigned bucket_shift = 0;
    std::vector<uint32_t> flags;
    std::vector<uint32_t> buckets;  // where each begins in `postings`
    std::vector<Posting> postings;
  };

  const CodedMotifs& motifs;
  std::vector<uint32_t> members;
  std::vector<Sketch> sketches{};  // a few in a row for each member
  std::vector<Byte> stretches{};   // where each begins in its motif
  // The positions in a motif between which seeds begin.
  size_t first_seed = npos;
  size_t last_seed = 0;
  std::vector<Table> by_shape{};
};

// As `MemberGroup::gather`.
using SeedLoop = bool (*)(const SeedTables&, Text, BlockMatches&);
SeedLoop seed_loop(const Target& target, const SymbolCoding& coding);

class SeedIndex final : public MemberGroup {
 public:
  // Each member has a usable stretch of the layout's length.
  SeedIndex(std::shared_ptr<const CodedMotifs> motifs, std::vector<uint32_t> members,
            const SeedLayout& layout, const Target& target);

  std::span<const uint32_t> members() const override { return tables_.members; }
  bool gather(const Scan& scan, BlockMatches& matches) const override {
    return loop_(tables_, scan.text, matches);
  }
  std::string describe() const override;

 private:
  void add_sketch(size_t member, size_t begin);
  SeedTables::Table table_for(const SeedLayout::Shape& shape) const;

  std::shared_ptr<const CodedMotifs> motifs_;
  SeedTables tables_;
  SeedLoop loop_;
  size_t length_;
  size_t intact_;
};

// The indexes that make the search for these motifs cheapest, as `cheapest_classes` has it. No
// index is made whose tables would take the total past `max_seed_bytes`.
inline constexpr size_t max_seed_bytes = 128 * mib;
std::vector<std::unique_ptr<const SeedIndex>> seed_indexes(
    const std::shared_ptr<const CodedMotifs>& shared, std::optional<size_t> intact, double pass,
    const Target& target);

}  // namespace leapfind::detail
