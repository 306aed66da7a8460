#include "compile/edit_engine.hpp"

#include "compile/motif_engine.hpp"
#include "compile/set_engine.hpp"
#include "edit/edit_problem.hpp"
#include "set/general_set.hpp"

namespace leapfind::detail {

void check_edit_length(size_t length) {
  if (length > max_edit_pattern_length)
    throw std::length_error("with edits, a pattern may have at most " +
                            std::to_string(max_edit_pattern_length) + " positions (got " +
                            std::to_string(length) + ")");
}

MatchRules edit_rules(std::span<const Motif> motifs, const EditOptions& options) {
  MatchRules rules{.two_strands = options.both_strands,
                   .always_overlap = true,
                   .ignore_case = options.ignore_case};
  for (const Motif& motif : motifs) rules = rules.with(motif.syntax());
  return rules;
}

std::shared_ptr<const Engine> edit_engine(std::span<const Motif> motifs, const EditOptions& options,
                                          const MatchRules& rules) {
  const size_t strands = options.both_strands ? 2 : 1;
  size_t positions = 0;
  for (const Motif& motif : motifs) {
    check_edit_length(motif.size());
    if (options.edits >= motif.size())
      throw std::invalid_argument(
          "there have to be fewer edits than the pattern's " + std::to_string(motif.size()) +
          " positions (got " + std::to_string(options.edits) + "), or it would match everywhere");
    positions += motif.size();
  }
  check_set_limit(strands * motifs.size(), max_edit_patterns,
                  "patterns with edits, counting each strand");
  check_set_limit(strands * positions, max_edit_positions, "positions in patterns with edits");

  if (motifs.empty()) return set_engine({}, {}, {.kind = MatchKind::overlapping}, rules);
  const bool forces_set =
      !options.kernel.empty() &&
      parse_plan(options.kernel, {&edit_kind, &general_set_kind}).kernel->kind == &general_set_kind;
  if (strands * motifs.size() == 1 && !forces_set)
    return engine_with<EditProblem>(options, rules, positions_of(motifs[0], options.ignore_case),
                                    options.edits, options.every_end);
  Members members;
  const auto add = [&](const Motif& motif) {
    members.push_back(std::make_shared<const EditProblem>(positions_of(motif, options.ignore_case),
                                                          options.edits, options.every_end));
  };
  for (const Motif& motif : motifs) {
    add(motif);
    if (options.both_strands) add(motif.reverse_complement());
  }
  return engine_with<GeneralSetProblem>(options, rules, std::move(members), MatchKind::overlapping);
}

namespace {

// Null if the engine has no such pattern.
const EditProblem* edit_problem_of(const Engine& engine, size_t pattern) {
  const Problem* problem = &engine.problem();
  if (&problem->kind() == &general_set_kind) {
    const Members& members = problem->as<GeneralSetProblem>().members();
    if (pattern < members.size()) problem = members[std::exchange(pattern, 0)].get();
  }
  return pattern == 0 && &problem->kind() == &edit_kind ? &problem->as<EditProblem>() : nullptr;
}

}  // namespace

size_t edits_in(const Engine& engine, std::string_view text,
                const leapfind::Match& match) noexcept {
  const EditProblem* const problem = edit_problem_of(engine, match.pattern);
  if (problem == nullptr || match.offset > text.size() || match.length > text.size() - match.offset)
    return npos;
  return problem->differences(0, Text(text.substr(match.offset, match.length)));
}

std::string cigar_of(const Engine& engine, std::string_view text, const leapfind::Match& match) {
  if (edits_in(engine, text, match) == npos)
    throw std::invalid_argument("that is no match of this searcher in this text");
  return edit_problem_of(engine, match.pattern)
      ->cigar(0, Text(text.substr(match.offset, match.length)));
}

}  // namespace leapfind::detail
