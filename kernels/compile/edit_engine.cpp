#include "compile/edit_engine.hpp"

#include "compile/general_set_engine.hpp"
#include "compile/motif_engine.hpp"
#include "compile/set_engine.hpp"
#include "edit/edit_problem.hpp"
#include "set/edit_pieces.hpp"

namespace leapfind::detail {

void check_edit_length(size_t length) {
  if (length > max_edit_pattern_length)
    throw std::length_error("with edits, a pattern may have at most " +
                            std::to_string(max_edit_pattern_length) + " positions (got " +
                            std::to_string(length) + ")");
}

void check_edits(size_t length, size_t edits) {
  check_edit_length(length);
  if (edits >= length)
    throw std::invalid_argument("there have to be fewer edits than the pattern's " +
                                std::to_string(length) + " positions (got " +
                                std::to_string(edits) + "), or it would match everywhere");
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
    check_edits(motif.size(), options.edits);
    positions += motif.size();
  }
  check_set_limit(strands * motifs.size(), max_edit_patterns,
                  "patterns with edits, counting each strand");
  check_set_limit(strands * positions, max_edit_positions, "positions in patterns with edits");

  if (motifs.empty()) return set_engine({}, {}, {.kind = MatchKind::overlapping}, rules);
  const bool forces_set =
      !options.kernel.empty() && parse_plan(options.kernel).kernel->kind == &general_set_kind;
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
  const SetPlan set = plan_for(members, MatchKind::overlapping, options, rules);
  auto pieced =
      group_by_pieces(members, grouping_rules(set, options), literals_with(options.profile));
  return general_set_engine(set, std::move(members), MatchKind::overlapping, std::move(pieced),
                            options, rules);
}

size_t differences_in(const Engine& engine, std::string_view text,
                      const leapfind::Match& match) noexcept {
  if (match.pattern >= engine.problem().pattern_count() || match.offset > text.size() ||
      match.length > text.size() - match.offset)
    return npos;
  return engine.problem().differences(match.pattern, Text(text.substr(match.offset, match.length)));
}

size_t edits_in(const Engine& engine, std::string_view text,
                const leapfind::Match& match) noexcept {
  return engine.problem().has_edits(match.pattern) ? differences_in(engine, text, match) : npos;
}

std::string cigar_of(const Engine& engine, std::string_view text, const leapfind::Match& match,
                     size_t differences) {
  if (differences == npos)
    throw std::invalid_argument("that is no match of this searcher in this text");
  return engine.problem().cigar(match.pattern, Text(text.substr(match.offset, match.length)));
}

}  // namespace leapfind::detail
