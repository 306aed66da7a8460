// The probe kernel: compares a few pattern positions across a whole vector of starts.
//
// Starts that pass every probe are verified with a vector compare. When the probes cover the
// pattern there is nothing to verify, and a count is a population count. The speed lies in using
// as few probes as the text allows, which `ProbeLearner` sees to.
#pragma once

#include "core/kernel.hpp"
#include "core/matcher.hpp"
#include "simd/probe_set.hpp"

namespace leapfind::detail {

struct ProbeTables {
  Verifier verifier;
  ProbePicker picker;
  ProbePolicy policy;
  size_t prefetch;
  size_t cache_text;  // the largest text that may be in the caches
};

// Holds no heap memory, so the one-shot searches can keep one on the stack.
class Probe final : public Matcher {
 public:
  enum Key : size_t { probes, adapt, prefetch };

  // The probe that the planner would choose.
  Probe(const Problem& problem, const Target& target);
  Probe(const Problem& problem, const Plan& plan);

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    return scan_(tables_, scan, begin, end);
  }
  std::vector<std::string> describe(Text text) const override;

  const ProbeSet& initial_probes() const { return tables_.policy.initial; }

  using Loop = size_t (*)(const ProbeTables&, Scan&, size_t begin, size_t end) noexcept;

 private:
  ProbeTables tables_;
  Loop scan_;
};

Probe::Loop probe_loop(const Target& target);

}  // namespace leapfind::detail
