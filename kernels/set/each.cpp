// The each kernel: searches a block for each member in turn, and merges their matches. Each has its
// own filter, guard and fallback, so the worst case is the sum of theirs. Where there are many, one
// pass for a group of them takes the place of theirs, for as long as it costs less.

#include <cmath>
#include <numeric>

#include "gapped/gapped_problem.hpp"
#include "set/blocks.hpp"
#include "set/general_set.hpp"
#include "set/seed_index.hpp"

namespace leapfind::detail {

extern constinit const Kernel each_kernel;

namespace {

enum EachKey : size_t { seeded_key, intact_key, exact_key };

// The look-ups for each byte that the simplest pass for seeds takes.
constexpr double simplest_seeds = 7;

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

class EachMember final : public Matcher {
 public:
  EachMember(const Plan& plan, const Context& context)
      : set_(context.problem.as<GroupedSetProblem>()),
        ranking_(ranking_of(set_)),
        matchers_(set_.members().size()) {
    for (const auto& group : set_.groups()) groups_.push_back(group.get());
    index_seeds(plan);
    std::vector<bool> grouped(matchers_.size());
    for (const MemberGroup* group : groups_) {
      for (const uint32_t member : group->members()) grouped[member] = true;
    }
    for (uint32_t member = 0; member < matchers_.size(); ++member) {
      if (!grouped[member]) alone_.push_back(member);
      // Should a group give up, verifying every start of a short motif takes constant time too.
      const Member& own = *set_.members()[member];
      const bool is_slow_to_verify =
          &own.kind() == &gapped_kind || (&own.kind() == &motif_kind && own.symbols() > 64);
      if (!grouped[member] || is_slow_to_verify) prepare(member, *plan.target, context.costs);
    }
  }

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    auto& sizer = scan.cursor.scratch.hints<BlockSizer>([] { return BlockSizer(); });
    // If matches overlap, the next key's place. Otherwise the number of matches that have been
    // reported at the next start.
    size_t& resume = scan.cursor.next_pattern;
    while (begin < end && !scan.output.full()) {
      const size_t base = begin;
      const size_t earlier = scan.output.found();
      const size_t starts = sizer.length_for(
          std::min(scan.output.room(), BlockMatches::capacity / 2), BlockMatches::most_starts);
      BlockMatches matches(ranking_, scan, base, std::min(end - base, starts),
                           ranking_.leftmost ? 0 : resume);
      gather(scan, matches);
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
    std::vector<std::string> lines = {"with a pass each: " + std::to_string(alone_.size())};
    for (const MemberGroup* group : groups_) lines.push_back(group->describe());
    return lines;
  }

 private:
  // Either may be null.
  struct OwnMatchers {
    const Matcher* filter = nullptr;
    const Matcher* fallback = nullptr;
  };

  void index_seeds(const Plan& plan) {
    std::vector<const MotifProblem*> motifs;
    for (const auto& member : set_.members())
      motifs.push_back(&member->kind() == &motif_kind ? &member->as<MotifProblem>() : nullptr);
    for (const auto& group : set_.groups()) {
      for (const uint32_t member : group->members()) motifs[member] = nullptr;
    }
    if (motifs.size() - static_cast<size_t>(std::ranges::count(motifs, nullptr)) < plan[seeded_key])
      return;
    const CodedMotifs& coded = coded_.emplace(std::move(motifs));
    // Each mismatch makes a motif's own pass about a third longer, in the `motifs` suite.
    const double pass = simplest_seeds / static_cast<double>(plan[seeded_key]) *
                        (1 + static_cast<double>(coded.mismatches()) / 3);
    const auto intact = plan[intact_key] == 0 ? std::nullopt : std::optional(plan[intact_key]);
    indexes_ = seed_indexes(coded, intact, pass, *plan.target);
    for (const auto& index : indexes_) groups_.push_back(index.get());
  }

  void prepare(size_t index, const Target& target, const Costs& costs) {
    const Member& member = *set_.members()[index];
    const TextModel text = member.expected_text();
    const Context own{member, text, costs, Tier::cache};
    matchers_[index].fallback = member.kind().kernels.back()->prepare({}, own, arena_);
    const KernelList kernels = member.kind().kernels.first(member.kind().set_filters);
    // An estimate takes as long as the rest of the preparation, and one kernel needs none.
    Plan filter = kernels.size() > 1 ? cheapest_plan(kernels, target, own).first
                                     : Plan{.kernel = kernels.front(), .target = &target};
    if (filter.kernel == nullptr || !filter.kernel->takes(member, *filter.target)) return;
    filter.kernel->complete(filter, own);
    matchers_[index].filter = filter.kernel->prepare(filter, own, arena_);
  }

  void gather(const Scan& scan, BlockMatches& matches) const {
    for (const MemberGroup* group : groups_) {
      if (group->gather(scan, matches)) continue;
      for (const uint32_t member : group->members()) gather_member(member, scan, matches);
    }
    const FoundPatterns* const found = scan.cursor.found;
    for (const uint32_t member : alone_) {
      if (found == nullptr || !found->has(member)) gather_member(member, scan, matches);
    }
  }

  // Not inlined, so that a member's buffers are off the stack while a group searches.
  LEAPFIND_NOINLINE void gather_member(size_t index, const Scan& scan,
                                       BlockMatches& matches) const {
    const Text text = scan.text;
    const Member& member = *set_.members()[index];
    const auto end = [&] { return std::min(matches.end(), text.starts(member.shape().shortest)); };
    const auto [filter, fallback] = matchers_[index];
    if (fallback == nullptr) {
      for (size_t start = matches.begin(), work = 0; start < end(); ++start) {
        if (const size_t length = member.as<OneMatchMember>().length_at(text, start, work))
          matches.add(index, start, length);
      }
      return;
    }
    const Matcher* matcher = filter != nullptr ? filter : fallback;
    MatchBuffer<256> found;
    Cursor cursor(matches.begin());
    cursor.rows = scan.cursor.rows;
    while (cursor.next < end()) {
      Scan inner{
          text, cursor,
          MatchWriter(found.offsets, member.shape().uniform ? nullptr : found.extents.data())};
      cursor.scratch.enter(matcher, cursor.next);
      cursor.scratch.leave(cursor.next = matcher->scan(inner, cursor.next, end()));
      for (size_t i = 0; i < inner.output.found(); ++i) {
        const Match match = inner.output.at(i, member.shape().extent());
        matches.add(index, match.offset, match.extent.length);
      }
      if (!inner.output.full()) matcher = fallback;
    }
  }

  const GroupedSetProblem& set_;
  Ranking ranking_;
  Arena arena_;
  std::vector<OwnMatchers> matchers_;
  std::optional<CodedMotifs> coded_;
  std::vector<std::unique_ptr<const SeedIndex>> indexes_;
  std::vector<const MemberGroup*> groups_;
  std::vector<uint32_t> alone_;
};

// Nanoseconds for a cache line.
double cost_of_pass(const Target& target, const Costs& costs) {
  return 10 * costs.of(target).split_load;
}
double cost_of_look_ups(double for_a_byte, const Costs& costs) {
  return for_a_byte * cache_line * costs.look_up;
}

// The members whose own passes together cost as much as so many look-ups for each byte.
size_t passes_for(double look_ups, const Target& target, const Costs& costs) {
  return static_cast<size_t>(std::clamp(
      std::ceil(cost_of_look_ups(look_ups, costs) / cost_of_pass(target, costs)), 2.0, 1000.0));
}

constexpr auto each_parameters = std::to_array<Parameter>({
    {.name = "seeded", .min = 1, .max = max_set_motifs + 1},
    {.name = "intact", .min = 0, .max = SeedLayout::most_intact},
    {.name = "exact", .min = 1, .max = max_set_motifs + 1},
});

}  // namespace

size_t fewest_for_exact_set(const std::optional<Plan>& forced, const Costs& costs, bool folds) {
  const Plan plan = forced && forced->kernel == &each_kernel ? *forced : Plan();
  if (plan.values[exact_key]) return plan[exact_key];
  if (plan.values[seeded_key]) return plan[seeded_key];
  // A small exact set takes about a look-up for each byte in the `sweep` suite, and folding
  // another.
  return passes_for(folds ? 2 : 1, plan.target != nullptr ? *plan.target : best_target(), costs);
}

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
          const Members& members = context.problem.as<GroupedSetProblem>().members();
          const bool folds =
              !members.empty() && members[0]->outline().form == Outline::Form::unicode;
          plan.set(exact_key, fewest_for_exact_set(plan, context.costs, folds));
          plan.set_default(seeded_key, passes_for(simplest_seeds, *plan.target, context.costs));
          plan.set_default(intact_key, 0);
        },
    .estimate =
        [](const Plan& plan, const Context& context) {
          const size_t members = context.problem.as<GroupedSetProblem>().size();
          return context.time_per_byte(members < plan[seeded_key]
                                           ? static_cast<double>(members) *
                                                 cost_of_pass(*plan.target, context.costs)
                                           : cost_of_look_ups(simplest_seeds, context.costs));
        },
    .prepare = prepare_in_arena<EachMember>,
};

}  // namespace leapfind::detail
