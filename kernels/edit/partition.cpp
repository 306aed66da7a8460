// The partition kernel: exact search for k + 1 pieces of the pattern, of which a match has one
// whole (Wu and Manber, 1992). It suits long patterns with few edits.

#include "edit/end_filter.hpp"

namespace leapfind::detail {
namespace {

// Marks the last byte that a match would have if it had no insertion or deletion after its piece.
class Partition final : public EndFilter {
 public:
  Partition(const EditProblem& edits, const ExactPieces::Filters& filters)
      : EndFilter(edits, 0, edits.edits()), filters_(filters) {}

  std::vector<std::string> describe(Text /*text*/) const override {
    return problem().pieces().describe(filters_);
  }

 private:
  void mark(Text text, Granules& granules) const noexcept override {
    for (size_t i = 0; i < problem().pieces().size(); ++i) {
      const ExactPieces::Piece& piece = problem().pieces()[i];
      const size_t to_last = problem().size() - piece.position - 1;
      const size_t end =
          std::min(minus_or_zero(granules.end(), to_last), text.starts(piece.pattern.size));
      if (!each_occurrence(
              filters_[i], text, minus_or_zero(granules.begin(), to_last), end,
              [&](size_t start) { granules.mark(start + to_last, start + to_last + 1); }))
        return granules.mark(0, npos);
    }
  }

  ExactPieces::Filters filters_;
};

const Matcher* prepare_partition(const Plan& plan, const Context& context, Arena& arena) {
  const auto& edits = context.problem.as<EditProblem>();
  const auto filters = edits.pieces().prepare(*plan.target, context, arena);
  return filters ? arena.make<Partition>(edits, *filters) : nullptr;
}

}  // namespace

extern constinit const Kernel partition_kernel = {
    .name = "partition",
    .summary = "edits: exact search for k + 1 stretches, of which a match has one",
    .kind = &edit_kind,
    .vectorised = true,
    .declines =
        [](const Problem& problem, const Target& /*target*/) {
          return problem.as<EditProblem>().pieces().declines();
        },
    .estimate =
        [](const Plan& plan, const Context& context) {
          const auto& edits = context.problem.as<EditProblem>();
          return edits.pieces().estimate(*plan.target, context,
                                         edits.cost_of_a_candidate(context.costs));
        },
    .table_room =
        [](const Problem& problem, const autotune::Limits& limits) {
          return problem.as<EditProblem>().pieces().table_room(limits);
        },
    .prepare = prepare_partition,
};

}  // namespace leapfind::detail
