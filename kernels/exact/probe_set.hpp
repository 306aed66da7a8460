// Which pattern positions to probe: chosen by rarity, then corrected by what the text shows.
#pragma once

#include <array>
#include <span>

#include "core/byte_model.hpp"
#include "core/pattern.hpp"

namespace leapfind::detail {

inline constexpr size_t max_probes = 16;

// Distinct positions, the most selective first.
class ProbeSet {
 public:
  size_t size() const { return size_; }
  size_t operator[](size_t index) const { return positions_[index]; }
  std::span<const uint32_t> positions() const { return std::span(positions_).first(size_); }
  bool contains(size_t position) const;
  size_t leftmost() const { return leftmost_; }
  // The bytes from the leftmost probe to the rightmost.
  size_t span() const { return rightmost_ - leftmost_ + 1; }

  ProbeSet first(size_t count) const;

  void add(size_t position);
  void remove(size_t index);

 private:
  std::array<uint32_t, max_probes> positions_{};
  uint32_t size_ = 0;
  uint32_t leftmost_ = UINT32_MAX;
  uint32_t rightmost_ = 0;
};

// The rarest positions, spread apart, and what each adds to those before it.
struct ProbeRanking {
  // How many probes to use, from `fewest` to `most`. One more is added while it saves more time
  // than it costs. A probe costs as much as one false candidate in `break_even` bytes.
  size_t worthwhile(size_t break_even, size_t fewest, size_t most) const;
  // The chance that a start passes the first `count`.
  double chance(size_t count) const { return chances[std::min(count, probes.size()) - 1]; }

  ProbeSet probes;
  std::array<float, max_probes> chances{};
};

// Ranks probes for one pattern. Ranking takes constant time, whatever the pattern's length.
class ProbePicker {
 public:
  ProbePicker(const ExactPattern& pattern, const ByteModel& bytes);

  // At least `fewest` if the pattern has them, and as many more as any target could want.
  ProbeRanking rank(const ByteModel& bytes, size_t fewest) const;

  const ExactPattern& pattern() const { return pattern_; }
  // Whether the first two probes are at a break in the pattern's period.
  bool has_flaw() const { return has_flaw_; }

 private:
  static constexpr size_t shortlist_size = 32;

  ExactPattern pattern_;
  std::array<uint32_t, shortlist_size> shortlist_;
  uint32_t listed_;
  // The places in the shortlist of two positions that show a break in the pattern's period.
  bool has_flaw_ = false;
  std::array<Byte, 2> flaw_sections_{};
};

// How a plan lets its probes change during a search.
struct ProbePolicy {
  ProbeSet initial;
  size_t fewest;
  size_t most;
  size_t break_even;  // a probe costs as much as one false candidate in this many bytes
  bool sampled;       // whether `initial` comes from some text's byte counts
};

// The most starts that are filtered before their candidates are verified. A run costs as much to
// set up as 4 KiB does to filter, but many candidates are best verified while they are in L1.
inline constexpr size_t longest_run = 128 * kib;
inline constexpr size_t longest_dense_run = 16 * kib;

// A pattern, and its first bytes padded to the widest vector, which settle most candidates.
struct Verifier {
  explicit Verifier(const ExactPattern& whole) : pattern(whole) {
    std::copy_n(pattern.bytes, std::min(pattern.size, bytes.size()), bytes.begin());
    if (pattern.caseless())
      std::copy_n(pattern.folds, std::min(pattern.size, folds.size()), folds.begin());
  }

  ExactPattern pattern;
  std::array<Byte, 64> bytes{};
  std::array<Byte, 64> folds{};
};

// The result of verifying one run of candidates.
struct RunResult {
  size_t decided = 0;      // the first start that is left
  bool cut_short = false;  // whether candidates are left too
  size_t matches = 0;      // a run of them at the pattern's period counts as one
  size_t failures = 0;
  size_t failed_bytes = 0;  // compared in vain
  size_t failed_at = 0;     // the position at which the latest failure differed
};

// The probes of one search. False candidates run up a debt, which clean text pays off. When it
// grows too large, the position at which the latest one failed becomes a probe. This finds what no
// byte count can, such as the one flaw in a periodic pattern. A probe too many costs far more than
// the few candidates that show it is needed, so after a stretch without false candidates the newest
// probe is dropped again. Where matches are dense the probes cover the pattern, and on a long text
// they are picked afresh, once, from a sample of its bytes.
class ProbeLearner {
 public:
  explicit ProbeLearner(const ProbePolicy& policy)
      : probes_(policy.initial), picked_(policy.sampled ? probes_.size() : 0) {}

  const ProbeSet& probes() const { return probes_; }
  // How far to filter before verifying. Runs grow, except when one had to be cut short.
  size_t run() const { return sparse() ? run_ : std::min(run_, longest_dense_run); }
  // Whether candidates are rare enough for a branch on them to be predicted.
  bool sparse() const { return density_ < longest_dense_run; }

  // Whether the next run should be screened.
  bool screening() const { return unscreened_ == 0; }
  // A screen that most groups pass is left out, for ever longer while that goes on.
  void review_screen(size_t groups, size_t passing) {
    constexpr size_t longest_pause = 256 * kib;
    doubts_order_ = doubts_order_ || passing > 2 + groups / 16;
    const bool useless = passing > 2 + groups * 3 / 4;
    pause_ = static_cast<uint32_t>(
        useless ? std::clamp<size_t>(2 * size_t{pause_}, 8 * kib, longest_pause) : pause_ / 2);
    unscreened_ = useless ? pause_ : 0;
  }

  // Accounts for `passed` more starts.
  void review(const ProbePicker& picker, const ProbePolicy& policy, size_t passed,
              const RunResult& result, const Text& text) {
    run_ = std::min(longest_run, result.cut_short ? passed + passed / 4 + 256 : run() + passed / 2);
    const size_t break_even = policy.break_even;
    // Candidates closer than this cost more in mispredictions than a bitmap of all starts does.
    const size_t sparse_gap = std::max(2 * kib, break_even / 3);
    density_ =
        std::min(4 * longest_dense_run,
                 minus_or_zero(density_ + (result.failures + result.matches) * sparse_gap, passed));
    debt_ =
        minus_or_zero(debt_ + (result.failures + result.failed_bytes / 256) * break_even, passed);
    if (debt_ > tolerance * break_even && result.failures > 0) add_probe(policy, result.failed_at);
    unscreened_ = static_cast<uint32_t>(minus_or_zero(unscreened_, passed));
    passed_ += passed;
    matches_ += result.matches;
    if (passed_ >= epoch || matches_ >= 256)
      end_epoch(picker, policy, text.view().substr(result.decided));
  }

 private:
  // This many false candidates above the break-even rate are too many to be a chance burst.
  static constexpr size_t tolerance = 12;
  // The first run with new probes, which shows whether they are too few before that costs much.
  static constexpr size_t trial_run = 8 * kib;
  // A search that ends sooner than this pays for no sampling.
  static constexpr size_t epoch = 16 * kib;

  void add_probe(const ProbePolicy& policy, size_t position);
  void end_epoch(const ProbePicker& picker, const ProbePolicy& policy, std::string_view ahead);
  void drop_probes(const ProbePicker& picker, const ProbePolicy& policy);

  ProbeSet probes_;
  size_t run_ = 512;
  size_t density_ = 0;
  size_t debt_ = 0;
  size_t passed_ = 0;  // in this epoch, like `matches_`
  size_t matches_ = 0;
  size_t bytes_since_change_ = 0;  // the starts passed since the probes changed
  size_t drop_after_ = 2 * epoch;  // the starts after which a probe is dropped
  size_t filtering_ = 0;  // how many probes there were before they came to cover the pattern
  size_t epochs_ = 0;
  size_t replaced_ = 0;
  uint32_t unscreened_ = 0;  // the starts that are left of a pause in screening
  uint32_t pause_ = 0;
  bool doubts_order_ = false;  // whether the first probes let much through
  bool sampled_here_ = false;
  bool just_dropped_ = false;
  size_t picked_;  // how many were picked by the text's byte counts, if any were
};

}  // namespace leapfind::detail
