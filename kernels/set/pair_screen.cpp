#include "set/pair_screen.hpp"

namespace leapfind::detail {
namespace {

constexpr size_t screened_positions = 4;
constexpr size_t screen_buckets = 8;

constexpr uint32_t failure_bit(size_t bucket, size_t position) {
  return uint32_t{1} << (8 * (screened_positions - 1 - position) + bucket);
}

// A bucket tests nothing beyond the end of its shortest entry, so each short length has its own.
// Longer entries are divided in their order, which puts those with the same first pairs together.
size_t screen_bucket_of(const Dictionary& dictionary, size_t entry) {
  const size_t length = dictionary.length_of(entry);
  if (length <= screened_positions) return length - 1;
  return screened_positions + entry * (screen_buckets - screened_positions) / dictionary.size();
}

void fill_pair_slots(const Dictionary& dictionary, std::span<uint32_t> slots) {
  uint32_t tested = 0;
  for (size_t bucket = 0; bucket < screen_buckets; ++bucket) {
    for (size_t position = 0; position < std::min(bucket + 1, screened_positions); ++position)
      tested |= failure_bit(bucket, position);
  }
  std::ranges::fill(slots, tested);
  for (size_t entry = 0; entry < dictionary.size(); ++entry) {
    const size_t length = dictionary.length_of(entry);
    const size_t bucket = screen_bucket_of(dictionary, entry);
    for (size_t position = 0; position < std::min(length, screened_positions); ++position) {
      const auto allow = [&](size_t pair) {
        // The second byte's case bit lies above those that choose the slot.
        const bool has_cases = dictionary.caseless() && is_letter(static_cast<Byte>(pair));
        slots[pair] &= ~failure_bit(bucket, position);
        slots[has_cases ? pair ^ case_bit : pair] &= ~failure_bit(bucket, position);
      };
      const Byte* const bytes = dictionary.bytes_of(entry) + position;
      if (position + 1 < length) {
        allow(load<std::uint16_t>(bytes) & (slots.size() - 1));
      } else {
        for (size_t pair = bytes[0]; pair < slots.size(); pair += 256) allow(pair);
      }
    }
  }
}

// A bit for each byte that is not all ones.
uint64_t bits_of_passing_bytes(uint64_t failures) {
  const uint64_t high = ((~failures & in_every_byte(0x7F)) + in_every_byte(0x7F)) | ~failures;
  return (high >> 7 & in_every_byte(1)) * 0x0102040810204080 >> 56;
}

}  // namespace

// A slot depends on all of a pair's first byte, and on three to five bits of its second.
PairScreen::PairScreen(const Dictionary& dictionary, const autotune::Limits& limits)
    : slots_(std::clamp(
          std::bit_floor(std::min(limits.table / sizeof(uint32_t), 8 * dictionary.size())), 2 * kib,
          8 * kib)),
      heads_(dictionary) {
  fill_pair_slots(dictionary, slots_);
}

// The starts before `end` that some bucket passes, without most of those that share no more than
// their pairs with the entries.
LEAPFIND_NOINLINE uint64_t PairScreen::confirmed(Text text, size_t base,
                                                 std::span<const uint64_t> failures,
                                                 size_t end) const {
  uint64_t bits = 0;
  for (size_t i = 0; i < failures.size(); ++i) bits |= bits_of_passing_bytes(failures[i]) << 8 * i;
  bits &= low_bits(end - base);
  // So many will make the caller give up in any case.
  if (count_bits(bits) > starts_at_once / 6) return bits;
  for (uint64_t left = bits; left != 0; left &= left - 1) {
    const uint64_t fails = heads_.may_begin(padded_word(text, base + lowest_bit(left))) ? 0 : 1;
    bits ^= fails << lowest_bit(left);
  }
  return bits;
}

PairScreen::Stretch PairScreen::next(Text text, size_t begin, size_t end) const {
  const uint32_t* const slots = slots_.data();
  const size_t mask = slots_.size() - 1;
  const auto slot = [=](size_t pair, size_t shift) {
    return uint64_t{slots[pair & mask]} << 8 * shift;
  };
  // Byte t of the result is for the start that lies three before pair t.
  const auto four_at = [=](const Byte* at) {
    return slot(load<std::uint16_t>(at), 0) | slot(load<std::uint16_t>(at + 1), 1) |
           slot(load<std::uint16_t>(at + 2), 2) | slot(load<std::uint16_t>(at + 3), 3);
  };
  const auto four_in = [=](uint64_t word) {
    return slot(word, 0) | slot(word >> 8, 1) | slot(word >> 16, 2) | slot(word >> 24, 3);
  };
  // What the pairs so far say of the starts that are not yet decided.
  uint64_t carried = four_in(padded_word(text, begin) << 8) >> 32;
  std::array<uint64_t, starts_at_once / 8> failures;
  uint64_t all = ~uint64_t{0};
  const auto add_eight = [&](size_t index, uint64_t earlier, uint64_t later) {
    all &= failures[index] = carried | earlier | later << 32;
    carried = later >> 32;
  };
  constexpr size_t lead = screened_positions - 1;
  for (; begin < end; begin += starts_at_once, all = ~uint64_t{0}) {
    size_t words = failures.size();
    if (begin + starts_at_once <= end && begin + starts_at_once + lead < text.size) [[likely]] {
      const Byte* const at = text.data + begin + lead;
      LEAPFIND_UNROLL(8)
      for (size_t i = 0; i < failures.size(); ++i)
        add_eight(i, four_at(at + 8 * i), four_at(at + 8 * i + 4));
    } else {
      words = std::min(words, (end - begin + 7) / 8);
      for (size_t i = 0, at = begin + lead; i < words; ++i, at += 8) {
        if (at + 8 < text.size) {
          add_eight(i, four_at(text.data + at), four_at(text.data + at + 4));
        } else {
          const uint64_t last = padded_word(text, at);
          add_eight(i, four_in(last), four_in(last >> 32));
        }
      }
    }
    if (all == ~uint64_t{0}) continue;
    if (const uint64_t bits = confirmed(text, begin, std::span(failures).first(words), end))
      return {begin, bits};
  }
  return {end, 0};
}

bool PairScreen::try_to_mark(Block& block, size_t gap) const {
  // A few candidates may come close together by chance.
  constexpr size_t spare_candidates = 4;
  // A shorter block is mostly a call on which the prefilter has just tried this screen.
  if (block.end - block.begin < 4 * starts_at_once) return false;
  std::array<std::uint16_t, Block::longest> starts;
  size_t count = 0;
  for (size_t begin = block.begin; begin < block.end;) {
    auto [base, bits] = next(block.text, begin, block.end);
    begin = base + starts_at_once;
    if ((count + count_bits(bits)) * gap > begin - block.begin + spare_candidates * gap)
      return false;
    for (; bits != 0; bits &= bits - 1)
      starts[count++] = static_cast<std::uint16_t>(base - block.begin + lowest_bit(bits));
  }
  for (size_t i = 0; i < count && !block.overspent(); ++i) {
    size_t steps = 0;
    const uint32_t entry = heads_.longest_at(block.text, block.begin + starts[i], steps);
    block.work += 4 * steps;
    if (entry != no_entry) block.mark(block.begin + starts[i], entry);
  }
  return true;
}

}  // namespace leapfind::detail
