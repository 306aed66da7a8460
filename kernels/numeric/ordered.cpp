// Ordered comparison at any width.
//
// Vectors compare each window's first few digits, joined into bytes, with the bound's, which
// decides all but one in a thousand. For those that tie, the Z algorithm (Main and Lorentz, 1984)
// finds the first digit that differs. It never reads an agreeing byte twice, so a text that ties
// everywhere is linear too.

#include <cmath>

#include "numeric/window_tests.hpp"

namespace leapfind::detail {
namespace {

// The text from `from` up to `to` is known to agree with the start of the bound.
struct Agreement {
  uint64_t& from;
  uint64_t& to;
};

// How many digits from `start` on agree with the bound, up to `limit`. Starts must ascend.
template <class DigitAt>
size_t agreed_length(std::span<const Byte> bound, std::span<const uint32_t> overlaps,
                     Agreement known, size_t start, size_t limit, const DigitAt& digit_at) {
  size_t length = minus_or_zero(known.to, start);
  if (length > 0 && overlaps[start - known.from] < length) return overlaps[start - known.from];
  while (length < limit && digit_at(start + length) == bound[length]) ++length;
  known.from = start;
  known.to = start + length;
  return length;
}

// How far each suffix of the bound agrees with the bound.
std::vector<uint32_t> self_overlaps(std::span<const Byte> bound) {
  std::vector<uint32_t> overlaps(bound.size());
  uint64_t from = 0;
  uint64_t to = 0;
  for (size_t i = 1; i < bound.size(); ++i) {
    overlaps[i] = static_cast<uint32_t>(agreed_length(
        bound, overlaps, {from, to}, i, bound.size() - i, [&](size_t at) { return bound[at]; }));
  }
  return overlaps;
}

class Ordered final : public WindowTest {
 public:
  Ordered(const DigitMap& map, std::vector<Bound> bounds, const DigitLoops& loops)
      : codes_(map.codes),
        bounds_(std::move(bounds)),
        loops_(loops),
        bits_(std::bit_ceil<size_t>(std::bit_width(map.base - 1))) {
    const size_t m = bounds_[0].digits.size();
    group_ = std::min(8 / bits_, std::bit_floor(m));
    // Two columns of joined digits, or of a large alphabet, already leave few ties.
    depth_ = std::min(m, group_ * (std::pow(map.base, 2 * group_) < 1000 ? max_columns : 2));
    for (const Bound& bound : bounds_) {
      overlaps_.push_back(self_overlaps(bound.digits));
      columns_.push_back(columns_of(bound));
    }
  }

  void apply(const NumericRun& run) const noexcept override {
    if (!run.continues) run.carried = {};
    alignas(64) std::array<Byte, longest_numeric_run + digit_slack> joined;
    const Byte* digits = run.digits;
    for (size_t group = 1; group < group_; group *= 2) {
      // Each round reads a little past what it writes, so the earlier ones write more.
      loops_.join(digits, 64 * run.words.size() + 32 - 4 * group, group * bits_, group,
                  joined.data());
      digits = joined.data();
    }
    for (size_t i = 0; i < bounds_.size(); ++i) apply_bound(run, digits, i);
  }

 private:
  // The last column may overlap the one before, which changes no order.
  std::vector<Column> columns_of(const Bound& bound) const {
    std::vector<Column> columns;
    for (size_t next = 0; next < depth_; next += group_) {
      const size_t position = std::min(next, depth_ - group_);
      size_t value = 0;
      for (size_t i = 0; i < group_; ++i)
        value = value << bits_ | (bound.digits[position + i] ^ biased(0));
      columns.push_back({position, biased(value)});
    }
    return columns;
  }

  void apply_bound(const NumericRun& run, const Byte* digits, size_t index) const {
    const Bound& bound = bounds_[index];
    const size_t words = run.words.size();
    std::array<uint64_t, longest_numeric_run / 64> less;
    std::array<uint64_t, longest_numeric_run / 64> equal;
    loops_.compare(digits, columns_[index], std::span(less).first(words), equal.data(),
                   run.text.data + run.begin + run.length);

    const size_t m = bound.digits.size();
    const Agreement known{run.carried[2 * index], run.carried[2 * index + 1]};
    const auto digit_at = [&](size_t at) { return codes_[run.text.data[at]]; };
    for (size_t word = 0; word < words && depth_ < m; ++word) {
      if (equal[word] == 0) [[likely]]
        continue;
      for (uint64_t ties = equal[word] & run.words[word]; ties != 0; ties &= ties - 1) {
        const size_t start = run.begin + 64 * word + lowest_bit(ties);
        const size_t read_to = std::max<size_t>(known.to, start);
        const size_t agreed =
            agreed_length(bound.digits, overlaps_[index], known, start, m, digit_at);
        run.guard.record(1 + minus_or_zero(known.to, read_to));
        if (agreed == m) continue;
        const uint64_t bit = ties & (0 - ties);
        equal[word] ^= bit;
        if (static_cast<std::int8_t>(digit_at(start + agreed)) <
            static_cast<std::int8_t>(bound.digits[agreed]))
          less[word] |= bit;
      }
    }

    const auto all_if = [](bool passes) { return passes ? ~uint64_t{0} : 0; };
    const uint64_t otherwise = all_if(bound.greater);
    const uint64_t if_less = all_if(bound.less) ^ otherwise;
    const uint64_t if_equal = all_if(bound.equal) ^ otherwise;
    for (size_t word = 0; word < words; ++word) {
      run.words[word] &= otherwise ^ (less[word] & if_less) ^ (equal[word] & if_equal);
    }
  }

  std::array<Byte, 256> codes_;
  std::vector<Bound> bounds_;
  std::vector<std::vector<uint32_t>> overlaps_;
  std::vector<std::vector<Column>> columns_;
  const DigitLoops& loops_;
  size_t bits_;   // in a digit
  size_t group_;  // digits in a column
  size_t depth_;  // digits in all the columns
};

}  // namespace

std::unique_ptr<WindowTest> ordered_test(const DigitMap& map, std::vector<Bound> bounds,
                                         const DigitLoops& loops) {
  return std::make_unique<Ordered>(map, std::move(bounds), loops);
}

}  // namespace leapfind::detail
