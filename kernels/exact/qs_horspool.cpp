// Horspool's algorithm (1980) and Quick Search (Sunday, 1990).
//
// Both shift until one byte of the text lines up with its last occurrence further left in the
// pattern: Horspool takes the window's last byte, and Quick Search the byte after it.

#include "exact/skip_loop.hpp"

namespace leapfind::detail {
namespace {

struct OneByteStep {
  static constexpr Direction direction = Direction::forward;
  static constexpr bool stalls = false;

  OneByteStep(const ExactPattern& pattern, size_t pivot)
      : shifts(shifts_before(pattern, pivot)), reach(static_cast<uint32_t>(pivot + 1)) {}

  size_t shift(const Byte* window) const { return shifts[window[reach - 1]]; }
  static size_t table_bytes() { return sizeof(ShiftTable); }

  ShiftTable shifts;
  uint32_t reach;
};

constexpr std::array baseline_parameters = {cursors_parameter, unroll_parameter};

template <size_t bytes_before_the_end>
const Matcher* prepare_baseline(const Plan& plan, const Context& context, Arena& arena) {
  const OneByteStep step(pattern_of(context), pattern_of(context).size - bytes_before_the_end);
  return arena.make<SkipLoop<OneByteStep>>(plan, context, step);
}

}  // namespace

extern constinit const Kernel qs_kernel = {
    .name = "qs",
    .summary = "Quick Search: shifts by the byte after the window",
    .kind = &exact_kind,
    .parameters = baseline_parameters,
    .complete = complete_skip_plan<8>,
    .estimate = estimate_one_look_up,
    .prepare = prepare_baseline<0>,
};

extern constinit const Kernel horspool_kernel = {
    .name = "horspool",
    .summary = "Horspool: shifts by the window's last byte",
    .kind = &exact_kind,
    .parameters = baseline_parameters,
    .complete = complete_skip_plan<8>,
    .estimate = estimate_one_look_up,
    .prepare = prepare_baseline<1>,
};

}  // namespace leapfind::detail
