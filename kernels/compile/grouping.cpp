#include "compile/grouping.hpp"

#include <map>

#include "compile/general_set_engine.hpp"
#include "compile/symbol_groups.hpp"
#include "compile/uniform_engine.hpp"

namespace leapfind::detail {
namespace {

// What the patterns of a group have in common.
struct GroupKey {
  auto operator<=>(const GroupKey&) const = default;

  Likeness likeness;
  bool is_literal;      // and exact; one motif among them would make motifs of them all
  Placement placement;  // only edits need a group for each
};

struct Draft {
  GroupKey key;
  std::vector<uint32_t> patterns{};
  std::unique_ptr<SymbolCoder> coder{};  // null if the engine searches the text itself
  bool mixes_cases = false;
};

class Grouper {
 public:
  Grouper(const GivenPatterns& given, const CompileOptions& options, const Rewrite& letters)
      : given_(given), options_(options), letters_(letters) {
    options_.kind = MatchKind::overlapping;
    for (uint32_t index = 0; index < given.size() && !options.both_strands && !letters.position;
         ++index) {
      const GroupKey key = key_of(index);
      literals_ignore_case_ =
          literals_ignore_case_ || (key.is_literal && key.likeness.folding == Folding::ascii);
    }
    for (uint32_t index = 0; index < given.size(); ++index) place(index);
  }

  EngineGroups groups() {
    EngineGroups groups;
    for (Draft& draft : drafts_) groups.push_back(group_of(draft));
    // A plan for `each` suits the whole set, even if it suits no group.
    if (refusals_.size() == groups.size() &&
        (!options_.kernel.starts_with("each") ||
         forced_by(options_.kernel)->kernel->kind != &general_set_kind))
      std::rethrow_exception(refusals_.front());
    return groups;
  }

 private:
  GroupKey key_of(uint32_t index) const {
    const PatternRules& rules = given_.rules(index);
    const Likeness& likeness = rules.likeness;
    return {
        likeness,
        !given_.bytes(index).empty() && likeness.differences() == 0 && !likeness.needs_unicode(),
        likeness.edits > 0 ? rules.placement : Placement()};
  }

  void place(uint32_t index) {
    const std::string_view bytes = given_.bytes(index);
    if (bytes.size() > max_mixed_pattern_length)
      throw PatternError(
          index, "with windows, anchors or options that differ, a pattern may have at most 64 KiB");
    // A literal whose case matters can share the pass of those that ignore it, and be compared
    // afterwards. A long one may not, since each comparison has to take constant time.
    constexpr size_t longest_compared = 64;
    GroupKey key = key_of(index);
    const bool is_compared = literals_ignore_case_ && key.is_literal &&
                             key.likeness.folding == Folding::none &&
                             bytes.size() <= longest_compared;
    if (is_compared) key.likeness.folding = Folding::ascii;

    auto [open, is_new] = open_drafts_.try_emplace(key, drafts_.size());
    if (is_new || (drafts_[open->second].coder && !drafts_[open->second].coder->try_add(bytes))) {
      open->second = drafts_.size();
      Draft& draft = drafts_.emplace_back(Draft{key});
      if (key.likeness.characters || !key.placement.is_anywhere())
        (draft.coder = std::make_unique<SymbolCoder>(key.likeness))->try_add(bytes);
    }
    Draft& draft = drafts_[open->second];
    draft.patterns.push_back(index);
    draft.mixes_cases = draft.mixes_cases || is_compared;
  }

  std::shared_ptr<const Engine> engine_of(const UniformPatterns& patterns) {
    try {
      return uniform_engine(patterns, options_);
    } catch (const std::invalid_argument&) {
      if (options_.kernel.empty()) throw;
      refusals_.push_back(std::current_exception());
    }
    CompileOptions automatic = options_;
    automatic.kernel.clear();
    return uniform_engine(patterns, automatic);
  }

  // Of k + 1 pieces of a pattern, a match with k differences has one unchanged.
  PieceFilter filter_for(const Draft& draft) const {
    // Shorter pieces, and those of many patterns, would be everywhere.
    constexpr size_t shortest_piece = 3;
    constexpr size_t most_pieces = 64;
    const Likeness& likeness = draft.key.likeness;
    const size_t k = likeness.differences();
    if (!likeness.characters || letters_.position || k >= most_pieces / draft.patterns.size())
      return {};
    const CompileOptions options{.kind = MatchKind::leftmost_first, .profile = options_.profile};
    GivenPatterns pieces(options, given_.unicode());
    PieceFilter filter;
    for (const uint32_t index : draft.patterns) {
      const std::string_view bytes = given_.bytes(index);
      const RowUnits units(Text(bytes), {0, bytes.size(), 0}, true);
      const size_t m = draft.coder->symbols_of(bytes).size();
      for (size_t i = 0, begin = 0, end = 0; i <= k; ++i, begin = end) {
        end = units.forward(begin, (i + 1) * m / (k + 1) - i * m / (k + 1));
        if (end - begin < shortest_piece) return {};
        pieces.add({std::string(bytes.substr(begin, end - begin))});
      }
      filter.longest_match =
          std::max(filter.longest_match, 4 * k + (likeness.needs_unicode() ? 4 * m : bytes.size()));
    }
    const Likeness exact{std::min(likeness.folding, Folding::simple)};
    filter.engine = uniform_engine({pieces, pieces.all_indices(), exact}, options);
    return filter;
  }

  std::unique_ptr<const EngineGroup> group_of(Draft& draft) {
    const Likeness& likeness = draft.key.likeness;
    std::shared_ptr<const Engine> engine =
        engine_of({given_, draft.patterns, likeness, false, draft.coder.get()});
    if (letters_.position && likeness.needs_unicode() && !likeness.characters)
      throw PatternError(draft.patterns[0],
                         "in a mixed set, a Unicode pattern does not go with FASTA or FASTQ");
    engine = Access::shared_engine(rewritten(Access::search(engine), letters_));
    PieceFilter filter = filter_for(draft);
    GroupParts parts{given_,
                     std::move(draft.patterns),
                     options_.both_strands ? 2U : 1U,
                     std::move(engine),
                     draft.mixes_cases,
                     grouped_};
    grouped_ += parts.patterns.size() * parts.strands;
    if (!draft.coder) return std::make_unique<const EngineGroup>(std::move(parts));
    return symbol_group(std::move(parts), std::move(*draft.coder), draft.key.placement,
                        std::move(filter));
  }

  const GivenPatterns& given_;
  CompileOptions options_;
  const Rewrite& letters_;
  bool literals_ignore_case_ = false;
  size_t grouped_ = 0;  // patterns, on all strands
  std::vector<Draft> drafts_;
  std::map<GroupKey, size_t> open_drafts_;    // those that the next pattern may join
  std::vector<std::exception_ptr> refusals_;  // of the forced plan, one for each group at most
};

}  // namespace

EngineGroups groups_for(const GivenPatterns& given, const CompileOptions& options,
                        const Rewrite& letters) {
  return Grouper(given, options, letters).groups();
}

}  // namespace leapfind::detail
