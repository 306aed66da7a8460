#include "exact/tbm.hpp"

#include "exact/skip_loop.hpp"

namespace leapfind::detail {
namespace {

using Forward = TbmStep<Direction::forward>;
using Backward = TbmStep<Direction::backward>;

class Tbm final : public SkipLoop<Forward> {
 public:
  Tbm(const Plan& plan, const Context& context)
      : SkipLoop(plan, context, Forward(pattern_of(context))),
        mirror_(plan, context, Backward(pattern_of(context))) {}

  std::optional<size_t> scan_backward(Scan& scan) const noexcept override {
    return mirror_.scan(scan, 0, scan.text.starts(step().reach));
  }

 private:
  SkipLoop<Backward> mirror_;
};

constexpr std::array tbm_parameters = {cursors_parameter, unroll_parameter};

}  // namespace

extern constinit const Kernel tbm_kernel = {
    .name = "tbm",
    .summary = "Tuned Boyer-Moore: an unrolled skip loop, with sentinels where it may write",
    .kind = &exact_kind,
    .parameters = tbm_parameters,
    .complete = complete_skip_plan<7>,
    .estimate = estimate_one_look_up,
    .prepare = prepare_in_arena<Tbm>,
};

}  // namespace leapfind::detail
