// The set kernels that work by blocks: `buckets`, `dfa`, and `hashed`, which leaves a set's short
// entries to one of those two.

#include "core/messages.hpp"
#include "set/buckets.hpp"
#include "set/set_problem.hpp"
#include "set/short_set.hpp"
#include "vector/reading.hpp"

namespace leapfind::detail {
namespace {

// Any of its filters may be missing. The table comes first, as it expects a block with no marks.
struct SetFilters {
  const TransitionTable* table = nullptr;
  const BucketTables* buckets = nullptr;
  BucketLoop bucket_loop = nullptr;
  const IndexTables* index = nullptr;
  IndexLoop index_loop = nullptr;
  size_t prefetch = 0;
};

class SetMatcher final : public Matcher {
 public:
  SetMatcher(const Problem& problem, const SetFilters& filters)
      : set_(problem.as<SetProblem>()), filters_(filters) {}

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    return scan_blocks(set_.dictionary(), set_.shape().longest, scan, begin, end,
                       [&](Block& block) {
                         if (filters_.table != nullptr) filters_.table->mark(block);
                         if (filters_.buckets != nullptr)
                           filters_.bucket_loop(*filters_.buckets, block, filters_.prefetch);
                         if (filters_.index != nullptr)
                           filters_.index_loop(*filters_.index, block, filters_.prefetch);
                       });
  }

  std::vector<std::string> describe(Text /*text*/) const override {
    std::vector<std::string> lines = {"distinct patterns: " +
                                      std::to_string(set_.dictionary().size())};
    if (const IndexTables* index = filters_.index) {
      lines.push_back("stride: " + std::to_string(index->stride) + ", with flags in " +
                      std::to_string(index->flags.size()) + " bytes");
      if (set_.short_entries() > 0)
        lines.push_back("left to another filter: " + std::to_string(set_.short_entries()) +
                        " of under " + std::to_string(set_.split()) + " bytes");
    }
    if (filters_.table != nullptr)
      lines.push_back("transitions: " + std::to_string(filters_.table->size_in_bytes()) + " bytes");
    if (const BucketTables* buckets = filters_.buckets) {
      lines.push_back("probed positions: " +
                      listed(std::span(buckets->positions).first(buckets->checks),
                             [](Byte position) { return std::to_string(position); }));
    }
    return lines;
  }

 private:
  const SetProblem& set_;
  SetFilters filters_;
};

// Each of these kernels has `prefetch` second, if at all.
constexpr size_t set_prefetch_key = 1;

void complete_prefetch(Plan& plan, const Context& context) {
  plan.set_default(set_prefetch_key, static_cast<size_t>(context.costs.of(context.tier).prefetch));
}

// Nanoseconds for a cache line.
double cost_of_table(const TransitionTable& table, const Costs& costs) {
  return cache_line * costs.look_up * (table.size_in_bytes() <= costs.limits.core_text ? 2.5 : 3.5);
}

constexpr auto buckets_parameters = std::to_array<Parameter>({
    {.name = "probes", .min = 1, .max = BucketTables::most_checks},
    prefetch_parameter,
});

void complete_buckets(Plan& plan, const Context& context) {
  if (!plan.values[0]) plan.set(0, BucketTables(context, *plan.target, npos, {}).checks);
  complete_prefetch(plan, context);
}

void vary_buckets(const Plan& leader, const Context& /*context*/, PlanList& plans) {
  if (leader[0] < BucketTables::most_checks) plans.add(leader.with(0, leader[0] + 1));
  if (leader[0] + 1 < BucketTables::most_checks) plans.add(leader.with(0, leader[0] + 2));
  if (leader[0] > 1) plans.add(leader.with(0, leader[0] - 1));
}

const Matcher* prepare_buckets(const Plan& plan, const Context& context, Arena& arena) {
  const auto* const tables = arena.make<BucketTables>(context, *plan.target, npos, plan[0]);
  if (tables == nullptr) return nullptr;
  return arena.make<SetMatcher>(context.problem,
                                SetFilters{.buckets = tables,
                                           .bucket_loop = bucket_loop(*plan.target),
                                           .prefetch = plan[set_prefetch_key]});
}

constexpr auto hashed_parameters = std::to_array<Parameter>({
    {.name = "q", .min = 1, .max = 8},
    prefetch_parameter,
});

// Of those that were built, the one whose q is nearest the plan's.
const GramIndex& index_for(const Plan& plan, const Context& context) {
  const auto indexes = context.problem.as<SetProblem>().indexes();
  const size_t q = plan.values[0].value_or(indexes.front().q());
  return *std::ranges::min_element(indexes, {}, [&](const GramIndex& index) {
    return std::max(index.q(), q) - std::min(index.q(), q);
  });
}

void complete_hashed(Plan& plan, const Context& context) {
  plan.set(0, index_for(plan, context).q());
  complete_prefetch(plan, context);
}

// The cost of the short entries for a cache line, and whether that is by buckets.
std::pair<double, bool> cost_of_short_entries(const Context& context, const Target& target) {
  const auto& set = context.problem.as<SetProblem>();
  if (set.short_entries() == 0) return {0, false};
  const std::pair by_table(cost_of_table(*set.short_table(), context.costs), false);
  if (set.short_entries() > BucketTables::most_entries || target.vector_bytes < 16) return by_table;
  return std::min(by_table, std::pair(BucketTables(context, target, set.split(), {}).cost, true));
}

double estimate_hashed(const Plan& plan, const Context& context) {
  const GramIndex& index = index_for(plan, context);
  const Costs& costs = context.costs;
  // A candidate takes a dozen or so look-ups, but no wrong branch.
  const double per_point = costs.look_up * ((index.tables().packed ? 2 : 1.3) +
                                            12 * (index.accidents() + index.candidates()));
  return context.time_per_byte(per_point * cache_line / static_cast<double>(index.stride()) +
                               cost_of_short_entries(context, *plan.target).first);
}

const Matcher* prepare_hashed(const Plan& plan, const Context& context, Arena& arena) {
  const auto& set = context.problem.as<SetProblem>();
  const IndexTables& tables = index_for(plan, context).tables();
  SetFilters filters{.index = &tables,
                     .index_loop = gram_index_loop(*plan.target, tables),
                     .prefetch = plan[set_prefetch_key]};
  if (cost_of_short_entries(context, *plan.target).second) {
    filters.buckets = arena.make<BucketTables>(context, *plan.target, set.split(), std::nullopt);
    filters.bucket_loop = bucket_loop(*plan.target);
    if (filters.buckets == nullptr) return nullptr;
  } else if (set.short_table()) {
    filters.table = &*set.short_table();
  }
  return arena.make<SetMatcher>(set, filters);
}

}  // namespace

extern constinit const Kernel buckets_kernel = {
    .name = "buckets",
    .summary = "small sets: looks a few nibbles of each start up in tables of eight buckets",
    .kind = &set_kind,
    .vectorised = true,
    .parameters = buckets_parameters,
    .declines = [](const Problem& problem, const Target& target) -> const char* {
      if (target.vector_bytes < 16) return "it needs a target with vectors";
      return problem.workload_size() <= BucketTables::most_entries ? nullptr
                                                                   : "it takes up to 64 patterns";
    },
    .complete = complete_buckets,
    .vary = vary_buckets,
    .estimate =
        [](const Plan& plan, const Context& context) {
          return context.time_per_byte(BucketTables(context, *plan.target, npos, plan[0]).cost);
        },
    .prepare = prepare_buckets,
    .set_short_search = set_short_search_for_set,
};

extern constinit const Kernel hashed_kernel = {
    .name = "hashed",
    .summary = "large sets: looks each pattern's rarest q-grams up in a bitmap, at a stride",
    .kind = &set_kind,
    .vectorised = true,
    .parameters = hashed_parameters,
    .declines = [](const Problem& problem, const Target& /*target*/) -> const char* {
      return problem.as<SetProblem>().indexes().empty() ? "all the patterns are too short"
                                                        : nullptr;
    },
    .complete = complete_hashed,
    .vary =
        [](const Plan& leader, const Context& context, PlanList& plans) {
          for (const GramIndex& index : context.problem.as<SetProblem>().indexes())
            plans.add(leader.with(0, index.q()));
        },
    .estimate = estimate_hashed,
    .prepare = prepare_hashed,
};

extern constinit const Kernel dfa_kernel = {
    .name = "dfa",
    .summary = "sets with short patterns: a full transition table, read in eight places at once",
    .kind = &set_kind,
    .declines = [](const Problem& problem, const Target& /*target*/) -> const char* {
      return problem.as<SetProblem>().whole_table()
                 ? nullptr
                 : "it takes small sets that have a pattern of under 8 bytes, and none of over 64";
    },
    .estimate =
        [](const Plan& /*plan*/, const Context& context) {
          return context.time_per_byte(
              cost_of_table(*context.problem.as<SetProblem>().whole_table(), context.costs));
        },
    .prepare = [](const Plan& /*plan*/, const Context& context, Arena& arena) -> const Matcher* {
      return arena.make<SetMatcher>(
          context.problem, SetFilters{.table = &*context.problem.as<SetProblem>().whole_table()});
    },
};

}  // namespace leapfind::detail
