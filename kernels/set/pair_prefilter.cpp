// The screen of pairs as a prefilter, for a set whose short entries are too many for `buckets` to
// filter well.

#include <atomic>

#include "set/set_problem.hpp"

namespace leapfind::detail {
namespace {

class PairPrefilter final : public Prefilter {
 public:
  PairPrefilter(const SetProblem& set, const Costs& costs)
      : Prefilter(PairScreen::cost(costs)), dictionary_(set.dictionary()), screen_(*set.screen()) {}

  size_t first_possible(const Text& text, size_t begin, size_t end) const noexcept override {
    if (is_skipped(text, begin)) return begin;
    const auto [base, bits] = screen_.next(text, begin, end);
    review(count_bits(bits) > few_candidates);
    return bits == 0 ? end : base + lowest_bit(bits);
  }

  size_t scan(Scan& scan, size_t begin, size_t end,
              CandidateBudget& budget) const noexcept override {
    // Dense candidates are mostly matches, so a search for one match soon ends among them.
    const bool wants_one = scan.output.room() == 1;
    if (!wants_one && is_skipped(scan.text, begin)) return begin;
    const size_t first = begin;
    for (size_t candidates = 0; begin < end;) {
      auto [base, bits] = screen_.next(scan.text, begin, end);
      candidates += count_bits(bits);
      const bool is_dense = candidates > few_candidates + (base - first) / shortest_gap;
      if (begin == first) review(is_dense);
      if (is_dense && !wants_one) return base;
      for (; bits != 0; bits &= bits - 1) {
        const size_t start = base + lowest_bit(bits);
        if (start < begin) continue;
        if (!budget.allows(start)) return start;
        size_t steps = 0;
        const uint32_t entry = screen_.heads().longest_at(scan.text, start, steps);
        budget.charge(4 * steps);
        if (entry == no_entry) continue;
        begin = dictionary_.report(entry, start, scan);
        if (scan.output.full()) return begin;
      }
      begin = std::max(begin, std::min(end, base + PairScreen::starts_at_once));
    }
    return begin;
  }
  bool decides() const override { return true; }

 private:
  // The plan reads a table, whose speed does not depend on the candidates. Beyond these few, and
  // then one in this many starts, it is the faster.
  static constexpr size_t few_candidates = 3;
  static constexpr size_t shortest_gap = 32;
  static constexpr size_t longest_streak = 3;

  // After a streak of dense texts, only one call in sixteen tries the screen. The text's bytes pick
  // that call, since a count of the calls would have threads write to one cache line all the time.
  bool is_skipped(const Text& text, size_t begin) const {
    return dense_streak_.load(std::memory_order_relaxed) == longest_streak &&
           padded_word(text, (begin + text.size) / 2) * golden_multiplier >> 60 != 0;
  }
  void review(bool is_dense) const {
    const size_t streak = dense_streak_.load(std::memory_order_relaxed);
    const size_t next = is_dense ? std::min(streak + 1, longest_streak) : minus_or_zero(streak, 1);
    if (next != streak) dense_streak_.store(next, std::memory_order_relaxed);
  }

  const Dictionary& dictionary_;
  const PairScreen& screen_;
  mutable std::atomic<size_t> dense_streak_ = 0;  // affects only speed
};

}  // namespace

OwnedPrefilter make_pair_prefilter(const SetProblem& set, const Costs& costs) {
  return std::make_unique<const PairPrefilter>(set, costs);
}

}  // namespace leapfind::detail
