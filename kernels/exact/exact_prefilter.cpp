// The probes of the short search, as a prefilter.

#include "exact/exact_problem.hpp"
#include "exact/short_search.hpp"

namespace leapfind::detail {
namespace {

class ExactPrefilter final : public Prefilter {
 public:
  ExactPrefilter(const ShortPattern& query, const ShortSearchOptions& options)
      : Prefilter(query.probes.count * options.costs.of(options.target).split_load),
        query_(query),
        filter_(short_filter(query, options.target)) {}

  size_t first_possible(const Text& text, size_t begin, size_t end) const noexcept override {
    const size_t stop = std::min(end, text.starts(query_.pattern.size));
    if (begin >= stop) return end;
    const auto [base, bits] = filter_(query_, text.data, text.size, begin, stop);
    return bits == 0 ? end : base + lowest_bit(bits);
  }

 private:
  ShortPattern query_;
  ShortFilterLoop filter_;
};

}  // namespace

OwnedPrefilter OwningExactProblem::make_prefilter(const ShortSearchOptions& options) const {
  const ExactPattern& own = view();
  if (own.size == 0) return nullptr;
  return std::make_unique<const ExactPrefilter>(
      ShortPattern{own, ShortProbes::rarest(own.bytes, own.size, options.costs.calls)}, options);
}

}  // namespace leapfind::detail
