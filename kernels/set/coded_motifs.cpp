#include "set/coded_motifs.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace leapfind::detail {
namespace {

// A seed is stored once for each spelling. This many allow two unknown bases.
constexpr size_t most_spellings = 16;

SymbolCoding coding_for(std::span<const MotifProblem* const> motifs) {
  std::array<double, 256> counts{};
  double total = 1;
  for (const MotifProblem* motif : motifs) {
    if (motif == nullptr) continue;
    for (const char byte : motif->typical_bytes().view())
      ++counts[static_cast<Byte>(byte & ~case_bit)];
    total += static_cast<double>(motif->typical_bytes().size);
  }
  double bases = 0;
  for (const char base : std::string_view("ACGTUN")) bases += counts[static_cast<Byte>(base)];
  // Genomes favour some bases and some pairs, so each agrees a little more often than one in four.
  if (bases > 0.9 * total) return {SymbolCoding::bits_of_a_base, 0.26};
  double collision = 0;
  for (const double count : counts) collision += count * count / (total * total);
  // In language and in code, a byte that agrees makes it likelier that the next one does.
  return {SymbolCoding::bits_of_a_byte, collision + (1 - collision) * 0.08};
}

}  // namespace

CodedMotifs::CodedMotifs(std::vector<const MotifProblem*> motifs)
    : motifs_(std::move(motifs)), coding_(coding_for(motifs_)) {
  for (const MotifProblem* motif : motifs_)
    mismatches_ = std::max(mismatches_, motif != nullptr ? motif->mismatches() : 0);
  code_positions();
  count_codes();
}

void CodedMotifs::code_positions() {
  std::map<ByteSet, uint32_t> known;
  const auto class_of = [&](const ByteSet& set) {
    const auto [place, added] = known.try_emplace(set, static_cast<uint32_t>(classes_.size()));
    if (!added) return place->second;
    ByteSet codes;
    set.for_each([&](Byte byte) { codes.add(coding_.code_of(byte)); });
    CodedClass& coded = classes_.emplace_back();
    coded.members = set;
    codes.for_each([&](Byte code) {
      const ByteModel& typical = ByteModel::typical();
      coded.codes.push_back(code);
      coded.chance += coding_.bits == SymbolCoding::bits_of_a_base
                          ? 0.25F
                          : typical.frequency(code) + typical.frequency(code | case_bit);
    });
    return place->second;
  };
  const uint32_t wildcard = class_of(ByteSet::all());
  std::vector<uint32_t> own;
  begins_.push_back(0);
  for (const MotifProblem* motif : motifs_) {
    if (motif == nullptr) {
      begins_.push_back(begins_.back());
      continue;
    }
    own.clear();
    for (const ByteClass& one : motif->classes()) own.push_back(class_of(one.members()));
    class_at_.resize(class_at_.size() + std::min(motif->size(), most_positions), wildcard);
    for (const auto [position, class_index] : motif->constraints()) {
      if (position < most_positions) class_at_[begins_.back() + position] = own[class_index];
    }
    begins_.push_back(static_cast<uint32_t>(class_at_.size()));
  }
}

void CodedMotifs::count_codes() {
  for (size_t member = 0; member < size(); ++member) {
    users_.resize(std::max(users_.size(), length_of(member) << coding_.bits));
    for (size_t position = 0; position < length_of(member); ++position) {
      const std::span<const Byte> codes = codes_at(member, position);
      if (codes.size() == 1) ++users_[position << coding_.bits | codes[0]];
    }
  }
}

template <class Visit>
void CodedMotifs::each_usable_stretch(size_t member, const Visit& visit) const {
  // A position that allows nothing is left to verification, as one that allows too much is.
  const auto spellings_at = [&](size_t position) {
    const size_t count = codes_at(member, position).size();
    return count == 0 ? most_spellings + 1 : count;
  };
  size_t spellings = 1;
  for (size_t begin = 0, end = 1; end <= length_of(member); ++end) {
    for (spellings *= spellings_at(end - 1); spellings > most_spellings;)
      spellings /= spellings_at(begin++);
    visit(begin, end);
  }
}

size_t CodedMotifs::usable_length(size_t member) const {
  // A motif that matches everywhere has no seed.
  if (length_of(member) == 0 || motif(member).constraints().empty()) return 0;
  size_t longest = 0;
  each_usable_stretch(member,
                      [&](size_t begin, size_t end) { longest = std::max(longest, end - begin); });
  return std::min(longest, SeedLayout::longest);
}

size_t CodedMotifs::rarest_stretch(size_t member, size_t length) const {
  if (length == length_of(member)) return 0;
  // The sums of the positions' log chances. What many motifs share, such as an adapter beside their
  // barcodes, tells them apart no better than a common symbol does.
  std::array<float, most_positions + 1> sums;
  sums[0] = 0;
  for (size_t position = 0; position < length_of(member); ++position) {
    const CodedClass& coded = classes_[class_at_[begins_[member] + position]];
    const float shared =
        coded.codes.size() != 1
            ? 0
            : static_cast<float>(users_[position << coding_.bits | coded.codes[0]]) /
                  static_cast<float>(size() + 16);
    sums[position + 1] = sums[position] + std::log(std::max({coded.chance, shared, 1e-4F}));
  }
  size_t best = 0;
  float lowest = HUGE_VALF;
  each_usable_stretch(member, [&](size_t begin, size_t end) {
    if (end - begin < length || sums[end] - sums[end - length] >= lowest) return;
    best = end - length;
    lowest = sums[end] - sums[best];
  });
  return best;
}

}  // namespace leapfind::detail
