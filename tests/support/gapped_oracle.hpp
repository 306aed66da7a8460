// Gapped motifs as trees, with their hex and what they match, worked out in the plainest way.
#pragma once

#include <set>

#include "support/motif_oracle.hpp"

namespace leapfind::test {

// One byte, a jump, or alternatives.
struct GappedPart {
  using Sequence = std::vector<GappedPart>;

  std::optional<char> byte{};
  std::size_t least = 1;
  std::size_t most = 1;
  std::vector<Sequence> branches{};
};

inline GappedPart::Sequence random_parts(Random& random, std::string_view symbols,
                                         std::size_t longest_jump, std::size_t depth = 0) {
  GappedPart::Sequence parts(1 + random() % (depth == 0 ? 12 : 3));
  for (GappedPart& part : parts) {
    const std::size_t choice = random() % 8;
    if (choice == 0 && depth < 2) {
      for (std::size_t left = 1 + random() % 3; left > 0; --left)
        part.branches.push_back(random_parts(random, symbols, longest_jump, depth + 1));
    } else if (choice == 1) {
      part.least = random() % 3;
      part.most = part.least + random() % (longest_jump + 1);
    } else {
      part.byte = symbols[random() % symbols.size()];
    }
  }
  return parts;
}

inline std::string hex_of(const GappedPart::Sequence& parts) {
  std::string hex;
  for (const GappedPart& part : parts) {
    if (part.byte) {
      for (const int shift : {4, 0})
        hex += "0123456789ABCDEF"[static_cast<unsigned char>(*part.byte) >> shift & 15];
    } else if (part.branches.empty()) {
      hex += "[" + std::to_string(part.least) + "-" + std::to_string(part.most) + "]";
    } else {
      for (const auto& branch : part.branches)
        hex += (&branch == part.branches.data() ? "(" : "|") + hex_of(branch);
      hex += ")";
    }
    hex += ' ';
  }
  return hex;
}

inline std::string random_match(Random& random, const GappedPart::Sequence& parts,
                                std::string_view symbols) {
  std::string text;
  for (const GappedPart& part : parts) {
    if (part.byte) text += *part.byte;
    if (!part.branches.empty())
      text += random_match(random, part.branches[random() % part.branches.size()], symbols);
    if (!part.byte && part.branches.empty())
      text += random_text(random, symbols, part.least + random() % (part.most - part.least + 1));
  }
  return text;
}

// Every offset that the parts can reach from one of `offsets`.
inline std::set<std::size_t> ends_of(const GappedPart::Sequence& parts, std::string_view text,
                                     std::set<std::size_t> offsets) {
  for (std::size_t i = 0; i < parts.size() && !offsets.empty(); ++i) {
    const GappedPart& part = parts[i];
    std::set<std::size_t> next;
    for (const auto& branch : part.branches) next.merge(ends_of(branch, text, offsets));
    for (const std::size_t at : part.branches.empty() ? offsets : std::set<std::size_t>()) {
      for (std::size_t length = part.least; length <= part.most && at + length <= text.size();
           ++length)
        if (!part.byte || text[at] == *part.byte) next.insert(at + length);
    }
    offsets = std::move(next);
  }
  return offsets;
}

// With a leftmost kind, the winner at every start.
inline Found naive_gapped_matches(std::string_view text,
                                  const std::vector<GappedPart::Sequence>& motifs, MatchKind kind) {
  Found found;
  for (std::size_t start = 0; start < text.size(); ++start) {
    for (std::uint32_t index = 0; index < motifs.size(); ++index) {
      const std::set<std::size_t> ends = ends_of(motifs[index], text, {start});
      if (ends.empty()) continue;
      const detail::Match match{start, {static_cast<std::uint32_t>(*ends.begin() - start), index}};
      if (kind == MatchKind::overlapping || found.empty() || found.back().offset != start) {
        found.push_back(match);
      } else if (kind == MatchKind::leftmost_longest && match.end() > found.back().end()) {
        found.back() = match;
      }
    }
  }
  return found;
}

}  // namespace leapfind::test
