#include "set/entry_heads.hpp"

namespace leapfind::detail {

EntryHeads::EntryHeads(const Dictionary& dictionary)
    : dictionary_(dictionary),
      flags_(std::bit_ceil(std::clamp<size_t>(dictionary.size(), 256, 32 * kib))),
      flag_shift_(64 - lowest_bit(64 * flags_.size())),
      heads_(dictionary.size()) {
  for (size_t entry = 0; entry < heads_.size(); ++entry) {
    const size_t length = dictionary.length_of(entry);
    const uint64_t word = load<uint64_t>(dictionary.bytes_of(entry)) & low_bits(8 * length);
    const size_t flag = flag_of(word, std::min(length, longest_hashed));
    flags_[flag / 64] |= uint64_t{1} << flag % 64;
    heads_[entry] = byte_swapped(word);
  }
}

uint32_t EntryHeads::longest_at(Text text, size_t start, size_t& steps) const {
  const uint64_t head = byte_swapped(folded(padded_word(text, start)));
  if (head < heads_.front()) return no_entry;
  // Every entry that occurs here is a prefix of the last one that does not sort after the text.
  size_t last = 0;
  for (size_t left = heads_.size(); left > 1; left -= left / 2)
    last += left / 2 & (0 - size_t{heads_[last + left / 2] <= head});
  if (heads_[last] == head) {
    size_t work = 0;
    const bool occurs = dictionary_.occurs_at(last, text, start, work);
    steps += work / 4;
    if (occurs) return static_cast<uint32_t>(last);
    size_t below = last;
    for (size_t step = 1; below > 0 && heads_[below] == head; step *= 2)
      below = minus_or_zero(below, step);
    return dictionary_.longest_at(text, start, steps, below, last + 1);
  }
  const auto shared = static_cast<size_t>(std::countl_zero(heads_[last] ^ head)) / 8;
  auto entry = static_cast<uint32_t>(last);
  for (; entry != no_entry && dictionary_.length_of(entry) > shared; ++steps)
    entry = dictionary_.prefix_of(entry);
  return entry;
}

}  // namespace leapfind::detail
