#include "skip/tbm.hpp"

#include "skip/skip_loop.hpp"

namespace leapfind::detail {
namespace {

using Forward = TbmStep<Direction::forward>;
using Backward = TbmStep<Direction::backward>;

class Tbm final : public SkipLoop<Forward> {
 public:
  Tbm(const Plan& plan, const Problem& problem)
      : SkipLoop(plan, problem, Forward(problem.pattern)),
        mirror_(plan, problem, Backward(problem.pattern)) {}

  std::optional<size_t> scan_backward(Scan& scan) const noexcept override {
    return mirror_.scan(scan, 0, scan.text.starts(step().reach));
  }

 private:
  SkipLoop<Backward> mirror_;
};

constexpr std::array tbm_parameters = {cursors_parameter, unroll_parameter};

}  // namespace

constinit const Kernel tbm_kernel = {
    .name = "tbm",
    .summary = "Tuned Boyer-Moore: an unrolled skip loop, with sentinels where it may write",
    .parameters = tbm_parameters,
    .complete = complete_skip_plan<7>,
    .prepare = [](const Plan& plan, const Problem& problem) -> std::unique_ptr<Matcher> {
      return std::make_unique<Tbm>(plan, problem);
    },
};

}  // namespace leapfind::detail
