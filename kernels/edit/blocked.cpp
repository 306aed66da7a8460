// The blocked kernel: Myers' recurrence on every byte, in as many words as the pattern needs, with
// Ukkonen's cut-off. It takes at most ceil(m / 64) words a byte, and is the others' fallback.

#include "edit/end_scanner.hpp"

namespace leapfind::detail {
namespace {

class Blocked final : public Matcher {
 public:
  Blocked(const Plan& /*plan*/, const Context& context)
      : problem_(context.problem.as<EditProblem>()) {}

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    return scan_every_end(problem_, scan, begin, end);
  }

  std::vector<std::string> describe(Text /*text*/) const override {
    return {"words for each byte: at most " + std::to_string(problem_.masks().words())};
  }

 private:
  const EditProblem& problem_;
};

}  // namespace

size_t scan_every_end(const EditProblem& problem, Scan& scan, size_t begin, size_t end) {
  return scan_ends(problem, scan, begin, end, [](auto& ends) { ends.decide(0, ends.limit()); });
}

extern constinit const Kernel blocked_kernel = {
    .name = "blocked",
    .summary = "edits: bit vectors for the whole pattern, and the other edit kernels' fallback",
    .kind = &edit_kind,
    .linear = true,
    .estimate =
        [](const Plan& /*plan*/, const Context& context) {
          return context.problem.as<EditProblem>().cost_of_a_byte(context.costs);
        },
    .prepare = prepare_in_arena<Blocked>,
};

}  // namespace leapfind::detail
