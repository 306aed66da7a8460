// The trie kernel, for large sets that have short entries: a screen of pairs, and then a walk from
// each start that passes. Where so many pass that `dfa` or `hashed` is faster, that takes the
// block. The kernel suits any text, and so is also such a set's prefilter.

#include <cmath>
#include <limits>

#include "set/set_matcher.hpp"

namespace leapfind::detail {
namespace {

// The faster of `dfa` and `hashed`, in a text that is like the entries.
class DenseChoice {
 public:
  DenseChoice(const SetProblem& set, const Costs& costs, const Target& target, Tier tier)
      : text_(set.expected_text()), context_{set, text_, costs, tier} {
    if (set.whole_table()) cost_ = context_.time_per_byte(cost_of_table(*set.whole_table(), costs));
    if (set.indexes().empty()) return;
    Plan plan{.kernel = &hashed_kernel, .target = &target};
    hashed_kernel.complete(plan, context_);
    // The words of a dictionary share more grams than the estimate of `hashed` allows for, so that
    // has to lead the walks clearly.
    const double walking =
        PairScreen::cost(costs) / cache_line + set.trie()->cost_in_own_text(costs);
    if (const double cost = hashed_kernel.estimate(plan, context_);
        cost < std::min(cost_, walking / 1.5)) {
      cost_ = cost;
      hashed_ = plan;
    }
  }

  // Nanoseconds a byte, which are infinite if the set has neither.
  double cost() const { return cost_; }
  bool is_hashed() const { return hashed_.has_value(); }
  // Nothing if the arena has no room.
  std::optional<SetFilters> filters(Arena& arena) const {
    const std::optional<TransitionTable>& table = context_.problem.as<SetProblem>().whole_table();
    return hashed_ ? hashed_filters(*hashed_, context_, arena)
                   : SetFilters{.table = table ? &*table : nullptr};
  }

 private:
  TextModel text_;
  Context context_;
  double cost_ = std::numeric_limits<double>::infinity();
  std::optional<Plan> hashed_;
};

class TrieScan {
 public:
  TrieScan(const SetProblem& set, const Costs& costs, const Target& target, Tier tier, Arena& arena)
      : set_(set), loop_(screen_loop(target)) {
    const DenseChoice choice(set, costs, target, tier);
    if (const std::optional<SetFilters> filters = choice.filters(arena)) {
      for_dense_ = *filters;
      // In a dense text the screen has no help from runs.
      const double for_walks = choice.cost() - PairScreen::cost(costs) / cache_line;
      densest_ = std::max(for_walks, choice.cost() / 8) / set.trie()->cost_of_a_walk(costs);
    }
  }

  const SetProblem& set() const { return set_; }
  ScreenLoop loop() const { return loop_; }

  size_t operator()(Scan& scan, size_t begin, size_t end) const {
    return scan_blocks(set_.dictionary(), set_.shape().longest, scan, begin, end,
                       [&](Block& block) {
                         if (!set_.trie()->mark(block, loop_, densest_)) for_dense_.mark(block);
                       });
  }

 private:
  const SetProblem& set_;
  ScreenLoop loop_;
  SetFilters for_dense_;
  double densest_ = 1;
};

class TrieMatcher final : public Matcher {
 public:
  TrieMatcher(const Plan& plan, const Context& context, Arena& arena)
      : scan_(context.problem.as<SetProblem>(), context.costs, *plan.target, context.tier, arena) {}

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    return scan_(scan, begin, end);
  }
  std::vector<std::string> describe(Text /*text*/) const override {
    return {"distinct patterns: " + std::to_string(scan_.set().dictionary().size()),
            "trie: " + std::to_string(scan_.set().trie()->size_in_bytes()) + " bytes"};
  }

 private:
  TrieScan scan_;
};

class TriePrefilter final : public Prefilter {
 public:
  TriePrefilter(const SetProblem& set, const ShortSearchOptions& options)
      : Prefilter(PairScreen::cost(options.costs)),
        trie_(*set.trie()),
        scan_(set, options.costs, options.target, Tier::core, arena_) {}

  size_t first_possible(const Text& text, size_t begin, size_t end) const noexcept override {
    PassedStarts passed;
    for (size_t steps = 0, first = begin; begin < end; begin += passed.screened) {
      scan_.loop()(trie_.screen(), text, begin, end, true, passed);
      // Several starts mostly include a match, and `scan` walks them faster.
      if (passed.count > 2) return begin + passed.starts[0];
      for (const size_t start : passed.view()) {
        if (steps > 16 + (begin - first) / 32 ||
            trie_.longest_at(text, begin + start, steps) != no_entry)
          return begin + start;
      }
    }
    return end;
  }

  size_t scan(Scan& scan, size_t begin, size_t end,
              CandidateBudget& budget) const noexcept override {
    // A search for one match has mostly been brought close to it, so it tries a few starts alone.
    const size_t alone = std::min(end, begin + (scan.output.room() == 1 ? 8 : 0));
    while (begin < alone && !scan.output.full() && budget.allows(begin)) {
      size_t steps = 0;
      const uint32_t entry = trie_.longest_at(scan.text, begin, steps);
      budget.charge(steps);
      begin = entry == no_entry ? begin + 1 : scan_.set().dictionary().report(entry, begin, scan);
    }
    return scan.output.full() ? begin : scan_(scan, begin, end);
  }
  bool decides() const override { return true; }
  bool suits_any_text() const override { return true; }

 private:
  const EntryTrie& trie_;
  Arena arena_;
  TrieScan scan_;
};

double estimate_trie(const Plan& plan, const Context& context) {
  const auto& set = context.problem.as<SetProblem>();
  const EntryTrie& trie = *set.trie();
  const Costs& costs = context.costs;
  // The share of the text's bytes that are as the entries would have them.
  double alike = 0;
  for (unsigned byte = 0; byte < 256; ++byte)
    alike += std::min(context.text.bytes.frequency(static_cast<Byte>(byte)),
                      set.own_bytes().frequency(static_cast<Byte>(byte)));
  const bool by_first_test = plan.target->vector_bytes >= 16 && alike < 0.4;
  const double walking =
      PairScreen::cost(costs) * (by_first_test ? trie.screen().share_in_random_bytes : 1) +
      cache_line * trie.cost_in_own_text(costs) * std::pow(alike, 3);
  // At worst it is about as slow as the kernel to which it hands its blocks. Some blocks of any
  // text are sparse, which makes up for the screen's time against the table, but not against
  // `hashed`.
  const DenseChoice dense(set, costs, *plan.target, context.tier);
  return std::min(context.time_per_byte(walking), (dense.is_hashed() ? 1.05 : 0.95) * dense.cost());
}

}  // namespace

OwnedPrefilter make_trie_prefilter(const SetProblem& set, const ShortSearchOptions& options) {
  return std::make_unique<const TriePrefilter>(set, options);
}

extern constinit const Kernel trie_kernel = {
    .name = "trie",
    .summary =
        "large sets with short patterns: screens pairs of bytes, then walks many starts at once",
    .kind = &set_kind,
    .vectorised = true,
    .prefilters = true,
    .declines = [](const Problem& problem, const Target& /*target*/) -> const char* {
      return problem.as<SetProblem>().trie() != nullptr ? nullptr
                                                        : "it takes sets whose trie fits 64 MiB";
    },
    .estimate = estimate_trie,
    .prepare = [](const Plan& plan, const Context& context, Arena& arena) -> const Matcher* {
      return arena.make<TrieMatcher>(plan, context, arena);
    },
};

}  // namespace leapfind::detail
