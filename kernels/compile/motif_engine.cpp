#include "compile/motif_engine.hpp"

#include "motif/motif_problem.hpp"

namespace leapfind::detail {

Positions positions_of(const Motif& motif, bool ignore_case) {
  Positions positions = Access::positions(motif);
  for (ByteSet::Words& words : positions)
    words = ignore_case ? ByteSet{words}.with_both_cases().words : words;
  return positions;
}

std::optional<std::string> literal_of(const Positions& positions, bool ignore_case) {
  std::string bytes;
  for (const ByteSet::Words& words : positions) {
    const ByteSet one = ByteSet::of(ByteSet{words}.lowest());
    if (words != (ignore_case ? one.with_both_cases() : one).words) return {};
    bytes += static_cast<char>(one.lowest());
  }
  return bytes;
}

std::optional<std::pair<std::string, std::string>> as_dna_and_rna(const Motif& motif) {
  if (!Access::u_is_t(motif)) return {};
  std::pair<std::string, std::string> spellings;
  for (const ByteSet::Words& words : Access::positions(motif)) {
    const ByteSet set{words};
    const bool t_or_u = set == ByteSet::of("TU") || set == ByteSet::of("tu");
    if (!t_or_u && set.size() != 1) return {};
    spellings.first += static_cast<char>(set.lowest());
    spellings.second += static_cast<char>(set.lowest() + (t_or_u ? 'U' - 'T' : 0));
  }
  return spellings;
}

std::shared_ptr<const Engine> motif_engine(const Positions& positions, const MotifOptions& options,
                                           const MatchRules& rules) {
  const bool forced =
      !options.kernel.empty() && parse_plan(options.kernel).kernel->kind == &motif_kind;
  if (positions.empty()) return engine_with<OwningExactProblem>(Options(), rules, "", false);
  for (const bool ignore_case : {false, true}) {
    const auto literal =
        options.mismatches == 0 && !forced ? literal_of(positions, ignore_case) : std::nullopt;
    if (literal) return engine_with<OwningExactProblem>(options, rules, *literal, ignore_case);
  }
  return engine_with<MotifProblem>(options, rules, positions, options.mismatches);
}

}  // namespace leapfind::detail
