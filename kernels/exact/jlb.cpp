// JLB (Silva de Jesus, 2023) as an exact search: a rolling frame, compared for equality.
//
// The pattern's distinct bytes are the digits from 1 up, and every other byte is 0. The base is the
// next power of two, so the frame rolls by a shift. A pattern too long for one register is known by
// the symbols that fit, and then verified.

#include "exact/exact_problem.hpp"

namespace leapfind::detail {
namespace {

class Jlb final : public Matcher {
 public:
  Jlb(const Plan& /*plan*/, const Context& context) : pattern_(pattern_of(context)) {
    const ExactPattern& pattern = pattern_;
    for (size_t distinct = 0; width_ < pattern.size; ++width_) {
      if (digits_[pattern.bytes[width_]] != 0) {
        if ((width_ + 1) * shift_ > 64) break;
        continue;
      }
      const auto shift = static_cast<size_t>(std::bit_width(++distinct));
      if ((width_ + 1) * shift > 64) break;
      shift_ = shift;
      digits_[pattern.bytes[width_]] = static_cast<Byte>(distinct);
      digits_[pattern.other_case(width_)] = static_cast<Byte>(distinct);
    }
    value_ = frame_of(pattern.bytes, width_);
  }

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    const Byte* const text = scan.text.data;
    const Byte* const entering = text + width_ - 1;
    const uint64_t mask = low_bits(width_ * shift_);
    const uint64_t value = value_;
    const size_t shift = shift_;
    uint64_t frame = frame_of(text + begin, width_ - 1);
    for (size_t start = begin; start < end; ++start) {
      frame = frame << shift | digits_[entering[start]];
      if ((frame & mask) != value) [[likely]]
        continue;
      const size_t agreed = pattern_.mismatch(text + start, width_, pattern_.size);
      if (agreed == pattern_.size) scan.output.add(start);
      if (width_ < pattern_.size) scan.cursor.guard.charge(agreed - width_);
      if (scan.output.full() || !scan.cursor.guard.allows(start + 1, pattern_.size))
        return start + 1;
    }
    return end;
  }

  std::vector<std::string> describe(Text /*text*/) const override {
    return {"tables: " + std::to_string(sizeof digits_) + " bytes",
            "frame: " + std::to_string(width_) + " symbols in base " +
                std::to_string(size_t{1} << shift_)};
  }

 private:
  uint64_t frame_of(const Byte* symbols, size_t count) const {
    uint64_t frame = 0;
    for (const Byte symbol : std::span(symbols, count)) frame = frame << shift_ | digits_[symbol];
    return frame;
  }

  ExactPattern pattern_;
  std::array<Byte, 256> digits_{};
  size_t width_ = 0;
  size_t shift_ = 1;
  uint64_t value_ = 0;
};

}  // namespace

extern constinit const Kernel jlb_kernel = {
    .name = "jlb",
    .summary = "reads each window as a number, in a rolling frame",
    .kind = &exact_kind,
    .estimate =
        [](const Plan& /*plan*/, const Context& context) {
          return context.time_per_byte(cache_line * 2 * context.costs.look_up);
        },
    .prepare = prepare_in_arena<Jlb>,
};

}  // namespace leapfind::detail
