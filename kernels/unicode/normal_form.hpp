// One pattern after folding and decomposition, as a row of symbols, and the test of whether a text
// spells it.
#pragma once

#include "unicode/repertoire.hpp"

namespace leapfind::detail {

class NormalForm : public Repertoire {
 public:
  // `codes` is the normal form of `utf8`.
  NormalForm(Normalizer& normalizer, std::string_view utf8, std::u32string codes);

  const std::u32string& codes() const { return codes_; }
  // The characters that it is made of, when it is composed as far as it can be or not at all.
  std::vector<const Character*> spelling(bool composed) const;
  // Those whose symbols may be the next, after so many. It errs towards too many.
  std::vector<const Character*> continuations(size_t symbols) const;

  // As `OneMatchMember::length_at`.
  size_t length_at(Text text, size_t start, size_t& work) const {
    const size_t length = length_as_given(text, start);
    return length != 0 ? length : length_by_symbols(text, start, work);
  }

 private:
  // Takes a few steps for most matches, and gives 0 for the others.
  size_t length_as_given(Text text, size_t start) const {
    if (text.size - start < given_size_ + 8) return 0;
    uint64_t difference = 0;
    for (size_t i = 0; i < given_size_; i += 8) {
      difference |= (load<uint64_t>(text.data + start + i) ^ load<uint64_t>(&given_[i])) &
                    load<uint64_t>(&given_mask_[i]);
    }
    return difference != 0 || is_mark_at(text, start + given_size_) ? 0 : given_size_;
  }
  size_t length_by_symbols(Text text, size_t start, size_t& work) const;

  void mask_cases(std::string_view utf8);

  // The pattern as it was given, unless it is longer, and the bits of it that matter.
  std::array<Byte, 64> given_{};
  std::array<Byte, 64> given_mask_{};
  size_t given_size_ = 0;
  std::u32string codes_;
  std::vector<bool> sorted_;  // by symbol: whether a text may have it in another place
};

}  // namespace leapfind::detail
