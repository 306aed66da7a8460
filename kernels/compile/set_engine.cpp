#include "compile/set_engine.hpp"

#include "compile/general_set_engine.hpp"
#include "compile/motif_engine.hpp"
#include "gapped/gapped_problem.hpp"
#include "set/anchors.hpp"
#include "set/set_problem.hpp"

namespace leapfind::detail {
namespace {

bool is_second_spelling(const PatternList& literals, size_t place) {
  return place > 0 && place < literals.size() &&
         literals.index_of(place) == literals.index_of(place - 1);
}

MatchKind kind_of(const SetOptions& options) {
  return options.kind.value_or(MatchKind::leftmost_longest);
}

// A set forgets the case of its letters and the order of a pattern's spellings, so neither counts.
uint64_t digest_of(const PatternList& literals, bool ignore_case) {
  uint64_t sum = 0;
  std::string bytes;
  for (size_t place = 0; place < literals.size(); ++place) {
    bytes = literals[place];
    bool folds = false;
    for (char& byte : bytes) {
      if (!ignore_case || !is_letter(static_cast<Byte>(byte))) continue;
      byte = static_cast<char>(byte | case_bit);
      folds = true;
    }
    sum += Digest().add(literals.index_of(place)).add(bytes).add_flags({folds}).value();
  }
  return sum;
}

std::shared_ptr<const Engine> literal_set_engine(const PatternList& literals,
                                                 const SetOptions& options,
                                                 const MatchRules& rules) {
  const SetPlan set = set_plan(set_kind, options, rules, [&](Digest& digest) {
    digest.add(digest_of(literals, options.ignore_case))
        .add(static_cast<uint64_t>(kind_of(options)));
  });
  return engine_known_by<SetProblem>(set.digest, options, rules, literals, kind_of(options),
                                     options.ignore_case, Text(options.sample),
                                     costs_of(tuning_of(options).get()), set.plan);
}

Tokens tokens_of(const GappedMotif& motif, const SetOptions& options) {
  Tokens tokens = Access::tokens(motif);
  for (Token& token : tokens)
    token.set = options.ignore_case ? token.set.with_both_cases() : token.set;
  return tokens;
}

}  // namespace

void each_as_motif(const PatternList& literals, const std::function<void(const Motif&)>& visit) {
  for (size_t i = 0; i < literals.size(); ++i) {
    Motif motif = Motif::literal(literals[i]);
    if (is_second_spelling(literals, i + 1)) {
      Positions positions = Access::positions(motif);
      const std::string_view second = literals[++i];
      for (size_t at = 0; at < second.size(); ++at)
        positions[at] = (ByteSet{positions[at]} |= ByteSet::of(second.substr(at, 1))).words;
      motif = Access::motif(std::move(positions));
    }
    visit(motif);
  }
}

void check_set_limit(size_t amount, size_t limit, const char* what) {
  if (amount > limit)
    throw std::length_error("a set may have at most " + std::to_string(limit) + " " + what);
}

void check_motif_limits(size_t motifs, size_t positions) {
  check_set_limit(motifs, max_set_motifs, "motifs, or patterns with mismatches");
  check_set_limit(positions, max_set_positions,
                  "positions in its motifs, or in patterns with mismatches");
}

PrepareLiterals literals_with(const std::optional<Profile>& profile) {
  return [&profile](const PatternList& literals, MatchKind kind, bool ignore_case) {
    const SetOptions options{.kind = kind, .ignore_case = ignore_case, .profile = profile};
    const std::shared_ptr<const Engine> engine =
        literal_set_engine(literals, options, rules_of(options));
    const auto collect = [engine](const Text& text, size_t end, Cursor& cursor,
                                  LiteralSearch::Found& found) {
      return engine->collect(text, std::min(end, engine->starts(text)), cursor, found.offsets,
                             found.extents.data());
    };
    return LiteralSearch{collect, &engine->problem().as<SetProblem>()};
  };
}

std::shared_ptr<const Engine> set_engine(const PatternList& literals, std::span<const Motif> motifs,
                                         const SetOptions& options, const MatchRules& rules,
                                         std::span<const GappedMotif> gapped) {
  const size_t count = literals.count() + motifs.size() + gapped.size();
  const std::optional<Plan> plan = forced_by(options.kernel);
  const ProblemKind* const forced = plan ? plan->kernel->kind : nullptr;
  const bool forces_motifs = forced == &general_set_kind ||
                             ((forced == &motif_kind || forced == &gapped_kind) && count == 1);
  if (count == 0 ||
      (motifs.empty() && gapped.empty() && options.mismatches == 0 && !forces_motifs)) {
    if (literals.size() == 1 && forced != &set_kind)
      return engine_with<OwningExactProblem>(options, rules, literals[0], options.ignore_case);
    return literal_set_engine(literals, options, rules);
  }
  size_t size = 0;
  for (size_t i = 0; i < literals.size(); ++i)
    size += is_second_spelling(literals, i) ? 0 : literals[i].size();
  for (const Motif& motif : motifs) size += motif.size();
  for (const GappedMotif& motif : gapped) size += states_of(Access::tokens(motif));
  check_motif_limits(count, size);

  std::vector<Positions> all;
  const auto add = [&](const Motif& motif) {
    all.push_back(positions_of(motif, options.ignore_case));
  };
  each_as_motif(literals, add);
  std::ranges::for_each(motifs, add);
  if (count == 1 && forced != &general_set_kind && !gapped.empty())
    return engine_with<GappedProblem>(options, rules, tokens_of(gapped[0], options));
  if (count == 1 && forced == &gapped_kind && options.mismatches == 0 && rules.words == nullptr)
    return engine_with<GappedProblem>(options, rules, tokens_of(Access::motif(all[0]), options));
  if (count == 1 && forced != &general_set_kind)
    return motif_engine(
        all[0], {options.mismatches, false, options.sample, options.kernel, options.profile},
        rules);
  Members members;
  for (const Positions& positions : all)
    members.push_back(std::make_shared<const MotifProblem>(positions, options.mismatches));
  for (const GappedMotif& motif : gapped) {
    if (const std::optional<Motif> fixed = motif.fixed()) {
      members.push_back(std::make_shared<const MotifProblem>(
          positions_of(*fixed, options.ignore_case), options.mismatches));
    } else {
      members.push_back(std::make_shared<const GappedProblem>(tokens_of(motif, options)));
    }
  }
  const SetPlan set = plan_for(members, kind_of(options), options, rules);
  auto anchored = anchor_motifs(members, grouping_rules(set, options).fewest_for_exact_set,
                                literals_with(options.profile));
  return general_set_engine(set, std::move(members), kind_of(options), std::move(anchored), options,
                            rules);
}

}  // namespace leapfind::detail
