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
  size_t last = 0;
  for (size_t left = heads_.size(); left > 1; left -= left / 2)
    last += left / 2 & (0 - size_t{heads_[last + left / 2] <= head});
  // Of the entries that begin as the text does, a few are quicker to try than to bisect.
  constexpr size_t most_tried = 8;
  for (size_t tried = 0; heads_[last] == head; ++tried, --last) {
    if (tried == most_tried) return dictionary_.longest_at(text, start, steps);
    size_t work = 0;
    const bool occurs = dictionary_.ends_and_occurs_at(last, text, start, work);
    steps += 1 + work / 4;
    if (occurs) return static_cast<uint32_t>(last);
    if (last == 0) return no_entry;
  }
  // An entry that occurs here is a prefix of all that sort between it and the text.
  const auto shared = static_cast<size_t>(std::countl_zero(heads_[last] ^ head)) / 8;
  auto entry = static_cast<uint32_t>(last);
  for (; entry != no_entry && dictionary_.length_of(entry) > shared; ++steps)
    entry = dictionary_.prefix_of(entry);
  return entry;
}

}  // namespace leapfind::detail
