// Which pattern positions to probe: chosen by rarity, then corrected by what the text shows.
#pragma once

#include <array>
#include <span>

#include "core/byte_model.hpp"
#include "core/pattern.hpp"
#include "dispatch/target.hpp"

namespace leapfind::detail {

inline constexpr size_t max_probes = 16;

// Distinct positions, the most telling first.
class ProbeSet {
 public:
  size_t size() const { return size_; }
  size_t operator[](size_t index) const { return positions_[index]; }
  bool contains(size_t position) const;
  size_t leftmost() const { return leftmost_; }
  // The bytes from the leftmost probe to the rightmost.
  size_t span() const { return rightmost_ - leftmost_ + 1; }

  void add(size_t position);
  void remove(size_t index);

 private:
  std::array<size_t, max_probes> positions_{};
  size_t size_ = 0;
  size_t leftmost_ = npos;
  size_t rightmost_ = 0;
};

// Picks probes for one pattern. Picking takes constant time, whatever the pattern's length.
class ProbePicker {
 public:
  ProbePicker(const Pattern& pattern, const ByteModel& bytes, const Target& target);

  // The rarest positions, spread apart: at least `fewest`, and more, up to `most`, while another
  // would spare more time in false candidates than it costs.
  ProbeSet pick(const ByteModel& bytes, size_t fewest, size_t most) const;

  const Pattern& pattern() const { return pattern_; }
  // A probe costs as much as one false candidate in this many bytes.
  size_t break_even() const { return break_even_; }

 private:
  static constexpr size_t shortlist_size = 32;

  Pattern pattern_;
  size_t break_even_;
  std::array<size_t, shortlist_size> shortlist_{};
  size_t listed_ = 0;
};

// How a plan lets its probes change during a search.
struct ProbePolicy {
  ProbeSet initial;
  size_t fewest;
  size_t most;
  bool sampled;  // whether `initial` already reflects the text
};

// The most starts that are filtered before their candidates are verified, from L1.
inline constexpr size_t longest_run = 16 * kib;

// What verifying one run of candidates came to.
struct Verdicts {
  size_t decided = 0;      // the first start that is left
  bool cut_short = false;  // whether candidates are left too
  size_t matches = 0;
  size_t failures = 0;
  size_t failed_bytes = 0;  // compared in vain
  size_t failed_at = 0;     // the position at which the latest failure differed
};

// The probes of one search. False candidates run up a debt, which clean text pays off. When it
// grows too large, the position that gave the latest one away becomes a probe: that finds what no
// byte count can, such as the one flaw in a periodic pattern. On a long text the probes are also
// picked afresh, once, from a glance at its bytes. After a calm stretch a learnt probe is dropped.
class ProbeLearner {
 public:
  explicit ProbeLearner(const ProbePolicy& policy) : probes_(policy.initial) {}

  const ProbeSet& probes() const { return probes_; }
  // How far to search before the next `review`, at most.
  size_t horizon() const { return minus_or_zero(next_review_, passed_) + kib; }

  // How far to filter before verifying. Runs grow, except when one had to be cut short.
  size_t run() const { return run_; }

  // Accounts for `passed` more starts. `ahead` is the text that follows them.
  void review(const ProbePicker& picker, const ProbePolicy& policy, size_t passed,
              const Verdicts& verdicts, Text ahead) {
    passed_ += passed;
    run_ = std::min(longest_run, verdicts.cut_short ? passed + passed / 4 + 256 : run_ + passed);
    failure_debt_ = minus_or_zero(failure_debt_, passed) +
                    (verdicts.failures + verdicts.failed_bytes / kib) * picker.break_even();
    // Covering the pattern spares matches their verification, but costs every missing probe.
    const size_t missing = picker.pattern().size - probes_.size();
    match_debt_ = minus_or_zero(match_debt_, passed * std::min(missing, max_probes)) +
                  verdicts.matches * picker.break_even();
    if (std::max(failure_debt_, match_debt_) > tolerance * picker.break_even()) {
      strengthen(picker, policy, verdicts);
    }
    if (passed_ >= next_review_) reconsider(picker, policy, ahead);
  }

 private:
  // False candidates in excess that prove a burst is no accident.
  static constexpr size_t tolerance = 8;
  // A search that ends sooner than this pays for no sampling.
  static constexpr size_t first_review = 16 * kib;

  void strengthen(const ProbePicker& picker, const ProbePolicy& policy, const Verdicts& verdicts);
  void reconsider(const ProbePicker& picker, const ProbePolicy& policy, Text ahead);

  ProbeSet probes_;
  size_t passed_ = 0;
  size_t run_ = 512;
  size_t failure_debt_ = 0;
  size_t match_debt_ = 0;
  size_t next_review_ = first_review;
  size_t patience_ = 4 * first_review;
  size_t replaced_ = 0;
  bool troubled_ = false;  // since the last review
  bool repicked_ = false;
};

}  // namespace leapfind::detail
