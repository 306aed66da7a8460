// The motifs of a set as rows of symbol codes, and the stretches of them that seeds can be cut
// from.
#pragma once

#include "motif/motif_problem.hpp"
#include "set/seed_layout.hpp"

namespace leapfind::detail {

class CodedMotifs {
 public:
  // Seeds come from a motif's first positions, so that few bytes beyond a block are read.
  static constexpr size_t most_positions = 256;

  // The motifs outlive this object. A null one is a member that needs no seeds, and has no
  // positions.
  explicit CodedMotifs(std::vector<const MotifProblem*> motifs);

  size_t size() const { return motifs_.size(); }
  const MotifProblem& motif(size_t member) const { return *motifs_[member]; }
  const SymbolCoding& coding() const { return coding_; }
  size_t mismatches() const { return mismatches_; }

  size_t length_of(size_t member) const { return begins_[member + 1] - begins_[member]; }
  // The codes that a position allows.
  std::span<const Byte> codes_at(size_t member, size_t position) const {
    return classes_[class_at_[begins_[member] + position]].codes;
  }

  // As `OneMatchMember::length_at`. A motif's positions lie together here, so it misses the caches
  // less.
  size_t length_at(size_t member, Text text, size_t start, size_t& work) const {
    const size_t length = length_of(member);
    if (length == most_positions) return motifs_[member]->length_at(text, start, work);
    if (length > text.size - start) return 0;
    const uint32_t* const classes = &class_at_[begins_[member]];
    size_t agreeing = 0;
    for (size_t i = 0; i < length; ++i)
      agreeing += classes_[classes[i]].members.has(text.data[start + i]) ? 1U : 0U;
    work += length;
    return agreeing + mismatches_ >= length ? length : 0;
  }

  // The longest stretch that has few spellings, up to `SeedLayout::longest`.
  size_t usable_length(size_t member) const;
  // Where the usable stretch of this length begins that the text is least likely to have.
  size_t rarest_stretch(size_t member, size_t length) const;

 private:
  struct CodedClass {
    ByteSet members;
    std::vector<Byte> codes;
    float chance;  // that a symbol of a typical text is one of them
  };

  void code_positions();
  void count_codes();
  // Calls `visit(begin, end)` for the longest usable stretch that ends at each position.
  template <class Visit>
  void each_usable_stretch(size_t member, const Visit& visit) const;

  std::vector<const MotifProblem*> motifs_;
  SymbolCoding coding_{};
  size_t mismatches_ = 0;
  std::vector<CodedClass> classes_;
  std::vector<uint32_t> class_at_;
  std::vector<uint32_t> begins_;
  // By position and code: the motifs that allow only that code there.
  std::vector<uint32_t> users_;
};

}  // namespace leapfind::detail
