#include "set/pair_screen.hpp"

#include <cmath>

namespace leapfind::detail {
namespace {

constexpr size_t screened_positions = PairScreen::positions;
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

void fill_pair_slots(const Dictionary& dictionary, bool has_single_bytes,
                     std::span<uint32_t> slots) {
  // Alternate pairs skip position 0 of every other start. So if the bucket of single bytes is
  // empty, it has to fail at position 1 too.
  uint32_t tested = has_single_bytes ? 0 : failure_bit(0, 1);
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

// That a start in random bytes has a run of this class.
double chance_of_run(const ByteSet& bytes, size_t length) {
  return std::pow(static_cast<double>(bytes.size()) / 256, length);
}

// The chance that a start in random bytes passes alternate pairs. An odd start passes if its second
// byte ends any entry of two bytes. Each of the four buckets of long entries has to pass two pairs.
double chance_of_alternate_pairs(const Dictionary& dictionary, size_t of_two_bytes, size_t slots) {
  // A fifth of the byte values are letters, which fill a slot for each case.
  const double cases = dictionary.caseless() ? 1.2 : 1;
  const double filled =
      cases * static_cast<double>(dictionary.size()) / 4 / static_cast<double>(slots);
  return cases * static_cast<double>(of_two_bytes) / 256 / 2 + 4 * filled * filled;
}

}  // namespace

// A slot depends on all of a pair's first byte, and on three to five bits of its second.
PairScreen::PairScreen(const Dictionary& dictionary, const Costs& costs)
    : slots(std::clamp(
          std::bit_floor(std::min(costs.limits.table / sizeof(uint32_t), 8 * dictionary.size())),
          2 * kib, 8 * kib)) {
  size_t of_two_bytes = 0;
  ByteSet in_short;
  ByteSet in_long;
  for (size_t entry = 0; entry < dictionary.size(); ++entry) {
    const size_t length = dictionary.length_of(entry);
    short_run = std::min(short_run, length);
    of_two_bytes += length == 2 ? 1 : 0;
    const Text head(dictionary.bytes_of(entry),
                    length < positions ? std::min<size_t>(length, 2) : positions);
    (length < positions ? in_short : in_long) |= ByteSet::of(head.view());
  }
  if (dictionary.caseless()) {
    in_short = in_short.with_both_cases();
    in_long = in_long.with_both_cases();
  }
  short_entries = ByteClass(in_short).tables_for(ClassTest::bitmap);
  long_entries = ByteClass(in_long).tables_for(ClassTest::bitmap);
  fill_pair_slots(dictionary, short_run == 1, slots);
  // A start that passes the first test takes four look-ups, and about three more to be reached.
  const auto consider = [&](FirstTest test, double own_cost, double chance) {
    const double share = own_cost / cost(costs) + 7 * chance;
    if (share >= share_in_random_bytes) return;
    first_test = test;
    share_in_random_bytes = share;
  };
  consider(FirstTest::runs, 2 * cost_of_check(costs.of(best_target()), ClassTest::bitmap),
           chance_of_run(in_short, short_run) + chance_of_run(in_long, positions));
  // Alternate pairs take half the look-ups, and about six more to turn their results into bits.
  if (short_run > 1)
    consider(FirstTest::alternate_pairs, cost(costs) / 2 + 6 * costs.look_up,
             chance_of_alternate_pairs(dictionary, of_two_bytes, slots.size()));
}

}  // namespace leapfind::detail
