// The spellings kernel. In each block, `lanes` seeks a layout's motif, and a second pass the
// other forms from it. The starts that either suggests are verified.

#include <cmath>

#include "motif/lanes.hpp"
#include "unicode/other_forms.hpp"
#include "unicode/unicode_problem.hpp"

namespace leapfind::detail {

extern constinit const Kernel lanes_kernel;

namespace {

enum SpellingsKey : size_t { layout_key, other_forms_key, block_key };

constexpr auto spellings_parameters = std::to_array<Parameter>({
    {.name = "layout", .min = 0, .max = 2},
    {.name = "departures", .min = 0, .max = 1},
    // A short block is still in L1 for the second pass, and a long one has less
    // set-up.
    {.name = "block",
     .min = 2 * kib,
     .max = StartSet::longest_block,
     .alternative =
         [](size_t block, const Context& /*context*/) {
           return block == StartSet::longest_block ? block / 4 : StartSet::longest_block;
         }},
});

class Spellings final : public Matcher {
 public:
  Spellings(const Plan& plan, const Context& context, const Layout& layout, const Matcher& lanes,
            const Matcher* other_form_filter)
      : problem_(context.problem.as<UnicodeProblem>()),
        layout_(layout),
        lanes_(lanes),
        other_forms_(layout, context, *plan.target, other_form_filter),
        block_(plan[block_key]) {}

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    // Blocks grow, so that little is wasted when the output fills.
    for (size_t length = scan.output.room() == 1 ? 256 : 2 * kib; begin < end;
         length = std::min(2 * length, block_)) {
      std::array<size_t, 256> starts;
      Scan inner{scan.text, scan.cursor, MatchWriter(starts)};
      size_t stop = std::min(end, begin + length);
      if (const size_t last = std::min(stop, scan.text.starts(layout_.motif()->size()));
          begin < last) {
        const size_t next = lanes_.scan(inner, begin, last);
        if (next < last) stop = next;
      }
      const size_t last =
          verify_block(scan, begin, stop, std::span(starts).first(inner.output.found()));
      if (last != npos) return last + 1;
      begin = stop;
    }
    return begin;
  }

  std::vector<std::string> describe(Text text) const override {
    std::vector<std::string> lines = lanes_.describe(text);
    lines.push_back("layout: " + std::to_string(layout_.motif()->size()) + " bytes, and " +
                    std::to_string(layout_.other_forms().size()) +
                    " characters that depart from it");
    return lines;
  }

 private:
  // Returns the start after which it had to stop, or else `npos`.
  size_t verify_block(Scan& scan, size_t begin, size_t end,
                      std::span<const size_t> by_motif) const {
    StartSet merged;
    other_forms_.mark(scan, begin, end, merged);
    if (merged.empty()) {
      for (const size_t start : by_motif) {
        if (!verify(scan, start)) return start;
      }
      return npos;
    }
    for (const size_t start : by_motif) merged.add(start - begin);
    const size_t index = merged.first_failing([&](size_t at) { return verify(scan, begin + at); });
    return index == npos ? npos : begin + index;
  }

  // Returns whether to go on.
  LEAPFIND_INLINE bool verify(Scan& scan, size_t start) const {
    size_t work = 0;
    const size_t length = problem_.form().length_at(scan.text, start, work);
    if (length != 0) scan.output.add(start, {static_cast<uint32_t>(length), 0});
    scan.cursor.guard.charge(work);
    return !scan.output.full() && scan.cursor.guard.allows(start, problem_.shape().longest);
  }

  const UnicodeProblem& problem_;
  const Layout& layout_;
  const Matcher& lanes_;
  OtherFormFinder other_forms_;
  size_t block_;
};

const Layout& layout_of(const Plan& plan, const Context& context) {
  const auto layouts = context.problem.as<UnicodeProblem>().layouts();
  return layouts[std::min(plan[layout_key], layouts.size() - 1)];
}

// Null if the plan seeks the other forms by single bytes.
const MotifProblem* other_form_motif_of(const Plan& plan, const Context& context) {
  return plan[other_forms_key] != 0 ? layout_of(plan, context).other_form_motif() : nullptr;
}

// Calls `use(plan, context)` for the lanes kernel on one of the layout's motifs.
template <class Use>
auto with_lanes(const Plan& plan, const Context& context, const MotifProblem& motif,
                const Use& use) {
  const Context inner{motif, context.text, context.costs, context.tier, context.horizon};
  const Layout& layout = layout_of(plan, context);
  const bool own = &motif == layout.motif();
  // A plan has room for the hints of one filter.
  Plan lanes =
      Plan{.kernel = &lanes_kernel, .target = plan.target}.with(lane_adapt_key, own ? 1 : 0);
  if (!own) lanes.set(lane_prefetch_key, other_form_prefetch(context));
  lanes_kernel.complete(lanes, inner);
  return use(lanes, inner);
}

double cost_of_motif(const Plan& plan, const Context& context, const MotifProblem& motif) {
  double chance = 1;
  for (const auto constraint : motif.constraints()) {
    const double alone =
        motif.classes()[constraint.class_index].chance_with(ClassTest::bitmap, context.text.bytes);
    chance *= alone + (constraint.position > 0 ? (1 - alone) * 2 * context.text.dependence : 0);
  }
  return with_lanes(plan, context, motif, lanes_kernel.estimate) +
         chance * context.costs.false_candidate;
}

double estimate_spellings(const Plan& plan, const Context& context) {
  const Layout& layout = layout_of(plan, context);
  const MotifProblem* const other_forms = other_form_motif_of(plan, context);
  return cost_of_motif(plan, context, *layout.motif()) +
         (other_forms != nullptr ? cost_of_motif(plan, context, *other_forms)
                                 : OtherFormFinder(layout, context, *plan.target, nullptr)
                                       .cost(context.costs, *plan.target));
}

template <class Visit>
void each_spellings_plan(const Plan& plan, const Context& context, const Visit& visit) {
  const auto layouts = context.problem.as<UnicodeProblem>().layouts();
  for (size_t i = 0; i < layouts.size(); ++i) {
    const Plan laid_out = plan.with(layout_key, i);
    visit(laid_out.with(other_forms_key, 0));
    if (layouts[i].other_form_motif() != nullptr) visit(laid_out.with(other_forms_key, 1));
  }
}

void complete_spellings(Plan& plan, const Context& context) {
  plan.set_default(block_key, StartSet::longest_block);
  const Plan given = plan;
  double lowest = HUGE_VAL;
  each_spellings_plan(given, context, [&](Plan other) {
    for (const size_t key : {layout_key, other_forms_key})
      other.set(key, given.values[key].value_or(other[key]));
    const double cost = estimate_spellings(other, context);
    if (cost >= lowest) return;
    lowest = cost;
    plan = other;
  });
}

const Matcher* prepare_spellings(const Plan& plan, const Context& context, Arena& arena) {
  const auto filter_for = [&](const MotifProblem& motif) {
    return with_lanes(plan, context, motif, [&](const Plan& own, const Context& inner) {
      return prepare_lane_filter(own, inner, arena);
    });
  };
  const Layout& layout = layout_of(plan, context);
  const MotifProblem* const other_forms = other_form_motif_of(plan, context);
  const Matcher* const lanes = filter_for(*layout.motif());
  const Matcher* const other_form_filter =
      other_forms != nullptr ? filter_for(*other_forms) : nullptr;
  if (lanes == nullptr || (other_forms != nullptr && other_form_filter == nullptr)) return nullptr;
  return arena.make<Spellings>(plan, context, layout, *lanes, other_form_filter);
}

}  // namespace

extern constinit const Kernel spellings_kernel = {
    .name = "spellings",
    .summary = "Unicode: a motif for the usual spellings, and a filter for departures from it",
    .kind = &unicode_kind,
    .vectorised = true,
    .parameters = spellings_parameters,
    .declines = [](const Problem& /*problem*/, const Target& target) -> const char* {
      return target.vector_bytes < 16 ? "it needs a target with vectors" : nullptr;
    },
    .complete = complete_spellings,
    .vary =
        [](const Plan& leader, const Context& context, PlanList& plans) {
          each_spellings_plan(leader, context, [&](const Plan& plan) { plans.add(plan); });
        },
    .estimate = estimate_spellings,
    .table_room = [](const Problem& /*problem*/,
                     const autotune::Limits& /*limits*/) { return 16 * kib; },
    .prepare = prepare_spellings,
};

}  // namespace leapfind::detail
