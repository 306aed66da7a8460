#include "set/seed_index.hpp"

#include <numeric>

namespace leapfind::detail {
namespace {

// The flags let one word in 32 to 64 pass by accident.
constexpr size_t flags_for_a_posting = 32;
// A posting, and at most 64 flags and four buckets.
constexpr size_t bytes_for_a_posting = 4 + 8 + 16;

// Calls `visit(word)` for each spelling of the seed with these positions, from `begin` on.
template <class Visit>
void each_spelling(const CodedMotifs& motifs, size_t member, size_t begin, uint64_t positions,
                   uint64_t word, const Visit& visit) {
  for (; positions != 0; positions &= positions - 1) {
    const size_t shift = lowest_bit(positions) * motifs.coding().bits;
    const std::span<const Byte> codes = motifs.codes_at(member, begin + lowest_bit(positions));
    for (const uint64_t code : codes.subspan(1))
      each_spelling(motifs, member, begin, positions & (positions - 1), word | code << shift,
                    visit);
    word |= uint64_t{codes[0]} << shift;
  }
  visit(word);
}

// An upper bound, since a seed has no more spellings than its stretch.
size_t postings_for(const CodedMotifs& motifs, std::span<const uint32_t> members,
                    const SeedLayout& layout) {
  size_t total = 0;
  for (const uint32_t member : members) {
    const size_t begin = motifs.rarest_stretch(member, layout.length);
    size_t spellings = 1;
    for (size_t i = 0; i < layout.length; ++i)
      spellings *= motifs.codes_at(member, begin + i).size();
    total += spellings * layout.seeds;
  }
  return total;
}

}  // namespace

SeedIndex::SeedIndex(std::shared_ptr<const CodedMotifs> motifs, std::vector<uint32_t> members,
                     const SeedLayout& layout, const Target& target)
    : motifs_(std::move(motifs)),
      tables_{*motifs_, std::move(members)},
      loop_(seed_loop(target, motifs_->coding())),
      length_(layout.length),
      intact_(layout.intact) {
  for (const uint32_t member : tables_.members) {
    const size_t begin = motifs_->rarest_stretch(member, length_);
    tables_.stretches.push_back(static_cast<Byte>(begin));
    tables_.first_seed = std::min(tables_.first_seed, begin);
    tables_.last_seed = std::max(tables_.last_seed, begin + length_ - 1);
    add_sketch(member, begin);
  }
  for (const SeedLayout::Shape& shape : layout.shapes) tables_.by_shape.push_back(table_for(shape));
}

void SeedIndex::add_sketch(size_t member, size_t begin) {
  const CodedMotifs& motifs = tables_.motifs;
  const size_t bits = motifs.coding().bits;
  const size_t words = SeedTables::sketches_for(bits);
  const size_t first = tables_.sketches.size();
  tables_.sketches.resize(first + words);
  for (size_t i = 0; i < std::min(words * 64 / bits, motifs.length_of(member) - begin); ++i) {
    const std::span<const Byte> codes = motifs.codes_at(member, begin + i);
    if (codes.size() != 1) continue;
    SeedTables::Sketch& sketch = tables_.sketches[first + i * bits / 64];
    sketch.codes |= uint64_t{codes[0]} << i * bits % 64;
    sketch.certain |= uint64_t{1} << i * bits % 64;
  }
}

SeedTables::Table SeedIndex::table_for(const SeedLayout::Shape& shape) const {
  using Posting = SeedTables::Posting;
  const size_t bits = tables_.motifs.coding().bits;
  const std::vector<uint32_t>& members = tables_.members;
  SeedTables::Table table;
  for (uint64_t left = shape.positions; left != 0; left &= left - 1)
    table.mask |= low_bits(bits) << lowest_bit(left) * bits;
  std::vector<std::pair<uint64_t, Posting>> hashed;
  hashed.reserve(members.size() * shape.places.size());
  for (uint32_t index = 0; index < members.size(); ++index) {
    for (const uint32_t place : shape.places) {
      const auto add = [&](uint64_t word) {
        hashed.emplace_back(table.hash_of(word), Posting{index & 0xFFFFFF, place & 0xFF});
      };
      // Most seeds lie in the certain part of the sketch, which is quicker to read.
      const SeedTables::Sketch& sketch = tables_.sketches[index * SeedTables::sketches_for(bits)];
      const size_t shift = place * bits;
      if (shift < 64 && (table.mask & ~(sketch.certain * low_bits(bits) >> shift)) == 0) {
        add(sketch.codes >> shift);
      } else {
        each_spelling(tables_.motifs, members[index], tables_.stretches[index] + place,
                      shape.positions, 0, add);
      }
    }
  }
  const size_t flags = std::bit_ceil(std::max(flags_for_a_posting * hashed.size(), 32 * kib));
  const size_t buckets = std::bit_ceil(2 * hashed.size());
  table.flag_shift = 64 - static_cast<unsigned>(lowest_bit(flags));
  table.bucket_shift = 64 - static_cast<unsigned>(lowest_bit(buckets));
  table.flags.resize(flags / 32);
  table.buckets.resize(buckets + 1);
  table.postings.resize(hashed.size());
  for (const auto& [hash, posting] : hashed) {
    table.flags[(hash >> table.flag_shift) / 32] |= 1U << (hash >> table.flag_shift) % 32;
    ++table.buckets[hash >> table.bucket_shift];
  }
  std::inclusive_scan(table.buckets.begin(), table.buckets.end(), table.buckets.begin());
  for (const auto& [hash, posting] : hashed)
    table.postings[--table.buckets[hash >> table.bucket_shift]] = posting;
  return table;
}

std::string SeedIndex::describe() const {
  return "by " + std::to_string(intact_) + " of " +
         std::to_string(tables_.motifs.mismatches() + intact_) + " parts of " +
         std::to_string(length_) + " positions, in " + std::to_string(tables_.by_shape.size()) +
         " tables: " + std::to_string(tables_.members.size());
}

std::vector<std::unique_ptr<const SeedIndex>> seed_indexes(
    const std::shared_ptr<const CodedMotifs>& shared, std::optional<size_t> intact, double pass,
    const Target& target) {
  const CodedMotifs& motifs = *shared;
  std::vector<size_t> lengths(motifs.size());
  std::vector<size_t> counts(1);
  for (size_t member = 0; member < motifs.size(); ++member) {
    lengths[member] = motifs.usable_length(member);
    counts.resize(std::max(counts.size(), lengths[member] + 1));
    ++counts[lengths[member]];
  }
  std::vector<std::unique_ptr<const SeedIndex>> indexes;
  size_t room = max_seed_bytes / bytes_for_a_posting;
  for (const SeedClass& chosen :
       cheapest_classes(counts, motifs.mismatches(), intact, motifs.coding(), pass)) {
    std::vector<uint32_t> members;
    for (uint32_t member = 0; member < motifs.size(); ++member) {
      if (lengths[member] >= chosen.first_length && lengths[member] <= chosen.last_length)
        members.push_back(member);
    }
    // Fewer parts make fewer seeds.
    for (size_t parts = chosen.layout.intact; parts > 0; --parts) {
      const auto layout =
          SeedLayout::cut(chosen.layout.length, motifs.mismatches(), parts, motifs.coding());
      const size_t postings = layout ? postings_for(motifs, members, *layout) : npos;
      if (postings > room) continue;
      room -= postings;
      indexes.push_back(std::make_unique<const SeedIndex>(shared, members, *layout, target));
      break;
    }
  }
  return indexes;
}

}  // namespace leapfind::detail
