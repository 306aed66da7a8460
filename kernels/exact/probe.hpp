// The probe kernel: compares a few pattern positions across a whole vector of starts.
//
// Starts that pass every probe are verified with a vector compare. When the probes cover the
// pattern there is nothing to verify, and a count is a population count. The speed lies in using
// as few probes as the text allows, which `ProbeLearner` sees to.
//
// A screen may come first: a cheaper test, with no branch, that flags the groups of 256 starts that
// are worth probing. It is the first few probes (`screen=N`), or another kernel's.
#pragma once

#include "exact/exact_problem.hpp"
#include "exact/probe_filters.hpp"

namespace leapfind::detail {

// Another kernel's screen. It names a start by the address of this pattern position.
struct Screen {
  size_t anchor = 0;
  void (*flag_groups)(const Screen&, const Pass&, Byte* flags) noexcept = nullptr;
};

struct ProbeTables {
  Verifier verifier;
  ProbePicker picker;
  ProbePolicy policy;
  Reading reading;
  ProbeFilters filters;
  size_t screen_probes = 0;
  const Screen* screen = nullptr;
};

class Probe final : public Matcher {
 public:
  Probe(const Plan& plan, const Context& context);
  // For another kernel to hand stretches to. `screen` outlives this object.
  Probe(const Context& context, const Target& target, Reading reading,
        const Screen* screen = nullptr);

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    return scan_(tables_, scan, begin, end);
  }
  std::vector<std::string> describe(Text text) const override;

  using Loop = size_t (*)(const ProbeTables&, Scan&, size_t begin, size_t end) noexcept;

 private:
  ProbeTables tables_;
  Loop scan_;
};

Probe::Loop probe_loop(const Target& target);

// Nanoseconds for a cache line, to probe it with no screen.
double cost_of_probing(const Context& context, const Target& target);
// The cost of probing behind a screen that a start passes with this chance, not counting the
// screen.
double cost_behind_screen(const Context& context, const Target& target, double chance);

}  // namespace leapfind::detail
