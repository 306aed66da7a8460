#include <leapfind/set.hpp>

#include "api/motif_engine.hpp"
#include "motif/motif_problem.hpp"
#include "plan/registry.hpp"
#include "set/general_set.hpp"
#include "set/set_problem.hpp"

namespace leapfind {
namespace {

void check_limit(std::size_t amount, std::size_t limit, const char* what) {
  if (amount > limit)
    throw std::length_error("a set may have at most " + std::to_string(limit) + " " + what);
}

constexpr const char* inexact_patterns = "motifs, or patterns with mismatches";
constexpr const char* inexact_positions = "positions in its motifs, or in patterns with mismatches";

}  // namespace

SetSearcher::Gathered::Gathered(std::size_t expected) {
  check_limit(expected, max_set_patterns, "patterns");
}

void SetSearcher::Gathered::add(std::string_view pattern) {
  if (pattern.empty())
    throw std::invalid_argument("pattern " + std::to_string(count_) + " of the set is empty");
  check_limit(++count_, max_set_patterns, "patterns");
  check_limit(positions_ += pattern.size(), max_set_bytes, "bytes in its patterns");
  bytes_ += pattern;
  ends_.push_back(static_cast<std::uint32_t>(bytes_.size()));
}

void SetSearcher::Gathered::add(const Motif& motif) {
  const auto literal = detail::literal_of(detail::Access::positions(motif), false);
  if (literal && (motifs_.empty() || literal->empty())) return add(*literal);
  check_limit(++count_, max_set_motifs, inexact_patterns);
  check_limit(positions_ += motif.size(), max_set_positions, inexact_positions);
  motifs_.push_back(motif);
}

std::shared_ptr<const detail::Engine> SetSearcher::Gathered::prepare(const SetOptions& options) {
  const detail::PatternList literals{bytes_, ends_};
  const bool overlapping = options.kind == MatchKind::overlapping;
  const detail::ProblemKind* const forced =
      options.kernel.empty() ? nullptr : detail::parse_plan(options.kernel).kernel->kind;
  const auto options_for = [&](const detail::Problem& problem) {
    return planning_options(problem, options);
  };
  if (count_ == 0 ||
      (motifs_.empty() && options.mismatches == 0 && forced != &detail::general_set_kind)) {
    if (count_ == 1 && forced != &detail::set_kind)
      return detail::make_engine<detail::OwningExactProblem>(options_for, literals[0],
                                                             options.ignore_case, overlapping);
    const auto& tuning =
        detail::Access::tuning(options.profile ? *options.profile : Profile::active());
    return detail::make_engine<detail::SetProblem>(
        options_for, literals, options.kind, options.ignore_case, detail::Text(options.sample),
        (tuning != nullptr ? tuning->costs : detail::built_in_costs()).limits);
  }
  check_limit(count_, max_set_motifs, inexact_patterns);
  check_limit(positions_, max_set_positions, inexact_positions);
  std::vector<detail::Positions> all;
  for (std::size_t i = 0; i < literals.size(); ++i)
    all.push_back(detail::positions_of(Motif::literal(literals[i]), options.ignore_case));
  for (const Motif& motif : motifs_)
    all.push_back(detail::positions_of(motif, options.ignore_case));
  if (count_ == 1 && forced != &detail::general_set_kind) {
    return detail::motif_engine(
        all[0], {options.mismatches, false, options.sample, options.kernel, options.profile},
        overlapping);
  }
  detail::Members members;
  for (const detail::Positions& positions : all)
    members.push_back(std::make_shared<const detail::MotifProblem>(positions, options.mismatches));
  return detail::make_engine<detail::GeneralSetProblem>(options_for, std::move(members),
                                                        options.kind, detail::kernel_named("lanes"),
                                                        detail::kernel_named("shiftadd"));
}

SetSearcher::SetSearcher(Gathered gathered, const SetOptions& options)
    : MatchSearch(gathered.prepare(options)), size_(gathered.count_) {}

std::vector<std::size_t> SetSearcher::count_each(std::string_view text) const {
  std::vector<std::size_t> counts(size_);
  // `at`, since another searcher may have been assigned to this one's base.
  for (const Match match : find_all(text)) ++counts.at(match.pattern);
  return counts;
}

}  // namespace leapfind
