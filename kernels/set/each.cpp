// The each kernel: lets each group of a set's members search a block in turn, and merges their
// matches. The groups come with the problem.

#include <numeric>

#include "set/blocks.hpp"
#include "set/general_set.hpp"
#include "set/grouping_rules.hpp"
#include "set/seed_layout.hpp"

namespace leapfind::detail {

namespace {

Ranking ranking_of(const GroupedSetProblem& set) {
  Ranking ranking{.rank_of = std::vector<uint32_t>(set.size()),
                  .member_at = std::vector<uint32_t>(set.size()),
                  .leftmost = set.match_kind() != MatchKind::overlapping,
                  .two_strands = set.shape().two_strands,
                  .words = set.members().empty() ? nullptr : set.rules().words};
  std::iota(ranking.member_at.begin(), ranking.member_at.end(), 0);
  const bool longest_wins = set.match_kind() == MatchKind::leftmost_longest;
  ranking.by_length =
      longest_wins &&
      (set.members().empty() || std::ranges::any_of(set.members(), &Member::varies_in_symbols));
  if (longest_wins && !ranking.by_length)
    std::ranges::stable_sort(ranking.member_at, std::greater(),
                             [&](uint32_t member) { return set.members()[member]->symbols(); });
  for (uint32_t rank = 0; rank < ranking.member_at.size(); ++rank)
    ranking.rank_of[ranking.member_at[rank]] = rank;
  return ranking;
}

class MergedGroups final : public Matcher {
 public:
  MergedGroups(const Plan& /*plan*/, const Context& context)
      : set_(context.problem.as<GroupedSetProblem>()), ranking_(ranking_of(set_)) {}

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    struct Hints {
      BlockSizer sizer;
      InnerRace inner_race;
    };
    auto& [sizer, inner_race] = scan.cursor.scratch.hints<Hints>([] { return Hints(); });
    // If matches overlap, the next key's place. Otherwise the number of matches that have been
    // reported at the next start.
    size_t& resume = scan.cursor.next_pattern;
    while (begin < end && !scan.output.full()) {
      const size_t base = begin;
      const size_t earlier = scan.output.found();
      // The groups of a mixed set add to `found` themselves, and so fill no block.
      const size_t starts =
          scan.cursor.found != nullptr && set_.members().empty()
              ? BlockMatches::most_starts
              : sizer.length_for(std::min(scan.output.room(), BlockMatches::capacity / 2),
                                 BlockMatches::most_starts);
      BlockMatches matches(ranking_, scan, base, std::min(end - base, starts),
                           ranking_.leftmost ? 0 : resume, inner_race);
      set_.gather(scan, matches);
      const std::span<const BlockMatches::Key> sorted = matches.in_output_order();
      size_t next = ranking_.leftmost ? resume : 0;
      for (; next < sorted.size() && !scan.output.full(); ++next) {
        const BlockMatches::Key key = sorted[next];
        scan.output.add(base + key.start(), {key.length(), ranking_.member_at[key.rank()]});
      }
      const BlockMatches::Key reached = next < sorted.size() ? sorted[next] : matches.limit();
      begin = base + reached.start();
      resume = reached.place();
      if (ranking_.leftmost)
        resume = next > 0 && sorted[next - 1].start() == reached.start() ? 1 : 0;
      sizer.review(begin - base, scan.output.found() - earlier);
    }
    return begin;
  }

  std::vector<std::string> describe(Text /*text*/) const override {
    std::vector<std::string> lines;
    for (const auto& group : set_.groups()) lines.push_back(group->describe());
    return lines;
  }

 private:
  const GroupedSetProblem& set_;
  Ranking ranking_;
};

GroupingRules rules_in(const Plan& plan, const Context& context) {
  const Members& members = context.problem.as<GroupedSetProblem>().members();
  return {plan, context.costs,
          !members.empty() && members[0]->outline().form == Outline::Form::unicode};
}

constexpr auto each_parameters = std::to_array<Parameter>({
    constructing<1, max_set_motifs + 1>({"seeded", 1, max_set_motifs + 1}),
    constructing<1, 2, SeedLayout::most_intact>({"intact", 0, SeedLayout::most_intact}),
    constructing<1, max_set_motifs + 1>({"exact", 1, max_set_motifs + 1}),
});

}  // namespace

// This kernel is its own fallback, so the constructor prepares it, once.
extern constinit const Kernel each_kernel = {
    .name = "each",
    .summary = "sets of anything but plain bytes: a pass for each, or one for many",
    .kind = &general_set_kind,
    .vectorised = true,
    .linear = true,
    .allocates = true,
    .parameters = each_parameters,
    .complete =
        [](Plan& plan, const Context& context) {
          const GroupingRules rules = rules_in(plan, context);
          plan.set(exact_key, rules.fewest_for_exact_set);
          plan.set(seeded_key, rules.fewest_seeded);
          plan.set(intact_key, rules.intact);
        },
    .estimate =
        [](const Plan& plan, const Context& context) {
          return context.time_per_byte(
              rules_in(plan, context).cost_of(context.problem.as<GroupedSetProblem>().size()));
        },
    .prepare = prepare_in_arena<MergedGroups>,
};

}  // namespace leapfind::detail
