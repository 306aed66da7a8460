#include "set/anchors.hpp"

#include "gapped/gapped_problem.hpp"
#include "set/inner_cursor.hpp"
#include "set/set_problem.hpp"

namespace leapfind::detail {
namespace {

// A shorter anchor would shorten the exact set's stride for all, and a longer one is no rarer.
constexpr size_t shortest_anchor = 4;
constexpr size_t longest_anchor = 32;
// An anchor begins within this many positions, so that few bytes beyond a block are read.
constexpr size_t furthest_anchor = 256;
// A verification takes about as long as a motif's own pass over this many bytes.
constexpr double bytes_for_a_verification = 1000;

struct AnchorRun {
  size_t position = 0;
  std::string bytes{};
  double chance = 1;
  bool caseless = false;
  size_t slack = 0;  // how many bytes further from the start than `position` it may lie
};

// A byte is likelier after its predecessor than it is alone, and likelier still in a run.
double chance_after(const std::string& before, Byte byte, const TextModel& text) {
  const double alone = text.bytes.frequency(byte) + 2e-4;
  const bool in_run = before.size() >= 2 && static_cast<Byte>(before.end()[-2]) == byte;
  if (text.alphabet < few_symbols || before.empty()) return alone;
  return alone + (1 - alone) * (in_run ? 0.7 : text.dependence);
}

AnchorRun rarest_anchor(const MotifProblem& motif, const TextModel& text) {
  AnchorRun best;
  AnchorRun run;
  for (const auto [position, class_index] : motif.constraints()) {
    const ByteSet& set = motif.classes()[class_index].members();
    const ByteSet one = ByteSet::of(set.lowest());
    if (set != one && set != one.with_both_cases()) continue;
    if (position != run.position + run.bytes.size() || run.bytes.size() == longest_anchor) {
      if (position >= furthest_anchor) break;
      run = {position};
    }
    run.chance *=
        chance_after(run.bytes, set == one ? set.lowest() : set.lowest() | case_bit, text);
    run.bytes += static_cast<char>(set.lowest());
    run.caseless = run.caseless || set != one;
    if (run.bytes.size() >= shortest_anchor && run.chance < best.chance) best = run;
  }
  return best;
}

AnchorRun rarest_anchor(const GappedProblem& gapped, const TextModel& text) {
  AnchorRun best;
  for (const FixedStretch& stretch : gapped.stretches()) {
    AnchorRun own = rarest_anchor(stretch.motif, text);
    own.position += stretch.before.least;
    own.slack = stretch.before.most - stretch.before.least;
    // Most of the starts that the slack adds fail at their first byte.
    own.chance *= 1 + static_cast<double>(own.slack) / 8;
    if (own.chance < best.chance && own.position + own.slack < 4 * furthest_anchor) best = own;
  }
  return best;
}

class AnchoredMotifs final : public MemberGroup {
 public:
  struct Anchored {
    const OneMatchMember* motif;
    const StartFilter* starts;  // null unless the motif has gaps
    size_t nearest;             // to the start
    size_t furthest;
  };

  AnchoredMotifs(std::vector<uint32_t> members, std::vector<Anchored> anchored,
                 LiteralSearch anchors)
      : members_(std::move(members)),
        anchored_(std::move(anchored)),
        furthest_(std::ranges::max(anchored_, {}, &Anchored::furthest).furthest),
        anchors_(std::move(anchors)) {}

  std::span<const uint32_t> members() const override { return members_; }
  std::string describe() const override {
    return "by an exact set of their rarest runs: " + std::to_string(members_.size());
  }

  OwnedPrefilter make_prefilter(const ShortSearchOptions& options) const override {
    return within(furthest_, anchors_.problem->make_prefilter(options));
  }

  bool gather(const Scan& scan, BlockMatches& matches) const override {
    const size_t budget = members_.size() * (matches.end() - matches.begin() + 256);
    size_t work = 0;
    InnerCursor cursor(this, scan, matches.begin(), matches);
    LiteralSearch::Found found;
    while (const size_t count =
               anchors_.collect(scan.text, matches.end() + furthest_, cursor, found)) {
      // The motifs of a large set lie outside the caches. Here their misses overlap.
      for (size_t i = 0; i < count; ++i) {
        if (const StartFilter* starts = anchored_[found.extents[i].pattern].starts)
          starts->prefetch();
      }
      for (size_t i = 0; i < count; ++i) {
        const size_t index = found.extents[i].pattern;
        const auto [motif, starts, nearest, furthest] = anchored_[index];
        const size_t end = minus_or_zero(found.offsets[i] + 1, nearest);
        for (size_t start = std::max(matches.begin(), minus_or_zero(found.offsets[i], furthest));
             start < std::min(end, matches.end()) && work++ <= budget; ++start) {
          if (starts != nullptr) start = starts->first_possible(scan.text, start, end, work);
          if (start >= std::min(end, matches.end())) break;
          if (const size_t length = motif->length_at(scan.text, start, work))
            matches.add(members_[index], start, length);
        }
        if ((work += 4) > budget) return false;
      }
    }
    return true;
  }

 private:
  std::vector<uint32_t> members_;
  std::vector<Anchored> anchored_;
  size_t furthest_;
  LiteralSearch anchors_;
};

}  // namespace

std::unique_ptr<const MemberGroup> anchor_motifs(const Members& members, size_t fewest,
                                                 const PrepareLiterals& search_for) {
  if (members.size() < fewest) return nullptr;
  const TextModel text = text_suggested_by(members);
  // With many motifs, the seeds that would take their place cost about as much as twenty passes.
  const double highest_chance =
      std::min(1.0, 20 / static_cast<double>(members.size())) / bytes_for_a_verification;
  std::vector<uint32_t> chosen;
  std::vector<AnchoredMotifs::Anchored> anchored;
  std::string bytes;
  std::vector<uint32_t> ends;
  bool caseless = false;
  for (uint32_t index = 0; index < members.size(); ++index) {
    const Member& member = *members[index];
    const bool is_gapped = &member.kind() == &gapped_kind;
    AnchorRun anchor;
    if (is_gapped) anchor = rarest_anchor(member.as<GappedProblem>(), text);
    if (!is_gapped && member.as<MotifProblem>().mismatches() == 0)
      anchor = rarest_anchor(member.as<MotifProblem>(), text);
    // No seeds can take a gapped motif, so its only other way is a pass of its own.
    if (anchor.chance > (is_gapped ? 1 / bytes_for_a_verification : highest_chance)) continue;
    chosen.push_back(index);
    anchored.push_back({&member.as<OneMatchMember>(),
                        is_gapped ? &member.as<GappedProblem>().start_filter() : nullptr,
                        anchor.position, anchor.position + anchor.slack});
    ends.push_back(static_cast<uint32_t>((bytes += anchor.bytes).size()));
    caseless = caseless || anchor.caseless;
  }
  if (chosen.size() < fewest) return nullptr;
  return std::make_unique<const AnchoredMotifs>(
      std::move(chosen), std::move(anchored),
      search_for({bytes, ends}, MatchKind::overlapping, caseless));
}

}  // namespace leapfind::detail
