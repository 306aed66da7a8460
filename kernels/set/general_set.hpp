// The search for several motifs, Unicode patterns, or patterns with edits.
#pragma once

#include <leapfind/set.hpp>

#include "core/kernel.hpp"
#include "core/member.hpp"
#include "set/member_passes.hpp"

namespace leapfind::detail {

extern const ProblemKind general_set_kind;

using Members = std::vector<std::shared_ptr<const Member>>;

using MemberGroups = std::vector<std::unique_ptr<const MemberGroup>>;

// What the `each` kernel searches for.
class GroupedSetProblem : public Problem {
 public:
  size_t size() const { return size_; }
  MatchKind match_kind() const { return kind_; }
  // One for each pattern, or none. With none, the groups find every pattern and test for words.
  const Members& members() const { return members_; }
  const MemberGroups& groups() const { return groups_; }

  // Adds the matches of all the patterns.
  void gather(const Scan& scan, BlockMatches& matches) const {
    for (const auto& group : groups_) {
      if (group->gather(scan, matches)) continue;
      for (const uint32_t member : group->members()) passes_->gather_member(member, scan, matches);
    }
  }

  OwnedPrefilter make_prefilter(const ShortSearchOptions& options) const final {
    std::vector<OwnedPrefilter> parts;
    for (const auto& group : groups_) {
      if (group.get() != passes_ || !passes_->alone.empty())
        parts.push_back(group->make_prefilter(options));
    }
    return any_of(std::move(parts));
  }

  size_t pattern_count() const noexcept final { return size_; }
  bool kernels_test_words() const final { return true; }

 protected:
  GroupedSetProblem(const MatchShape& shape, size_t size, MatchKind kind)
      : Problem(general_set_kind, shape), size_(size), kind_(kind) {}
  ~GroupedSetProblem() = default;

  size_t size_;
  MatchKind kind_;
  Members members_;
  MemberGroups groups_;
  const MemberPasses* passes_ = nullptr;  // the last group, if there are members
};

// A set whose members all have the same options.
class GeneralSetProblem final : public GroupedSetProblem {
 public:
  // There is at least one member. Each is in one of the groups, or else alone in `passes`.
  GeneralSetProblem(Members members, MatchKind kind, MemberGroups groups,
                    std::unique_ptr<const MemberPasses> passes)
      : GroupedSetProblem(shape_of(members, kind), members.size(), kind) {
    members_ = std::move(members);
    groups_ = std::move(groups);
    passes_ = passes.get();
    groups_.push_back(std::move(passes));
    for (const auto& member : members_)
      pattern_length_ = std::max(pattern_length_, member->pattern_length());
  }

  Outline outline() const override {
    Outline all = members_.front()->outline();
    for (const auto& member : members_) {
      const Outline own = member->outline();
      all.named_bytes |= own.named_bytes;
      all.spans_lines = all.spans_lines || own.spans_lines;
      all.mismatches = std::max(all.mismatches, own.mismatches);
    }
    all.patterns = members_.size();
    all.kind = kind_;
    return all;
  }
  void each_pattern(const PatternVisitor& visit) const override {
    for (size_t index = 0; index < members_.size(); ++index)
      members_[index]->each_pattern(
          [&](size_t /*own*/, std::string_view bytes) { visit(index, bytes); });
  }
  Positions motif(size_t index) const override { return members_[index]->motif(0); }
  bool has_edits(size_t index) const noexcept override {
    return index < size() && members_[index]->has_edits(0);
  }
  size_t differences(size_t index, Text bytes) const noexcept override {
    return members_[index]->differences(0, bytes);
  }
  std::string cigar(size_t index, Text bytes) const override {
    return members_[index]->cigar(0, bytes);
  }
  bool verify(Text text, const Match& match) const override {
    return members_[match.extent.pattern]->verify(text, match);
  }
  bool ends_cleanly(Text text, size_t end) const override {
    return members_.front()->ends_cleanly(text, end);
  }
  TextModel expected_text() const override { return members_.front()->expected_text(); }
  Text typical_bytes() const override { return members_.front()->typical_bytes(); }
  size_t pattern_length() const override { return pattern_length_; }

 private:
  static MatchShape shape_of(const Members& members, MatchKind kind) {
    MatchShape shape{npos, 0, /*uniform=*/false, kind != MatchKind::overlapping,
                     members.front()->shape().looks_ahead};
    for (const auto& member : members) {
      shape.shortest = std::min(shape.shortest, member->shape().shortest);
      shape.longest = std::max(shape.longest, member->shape().longest);
      shape.behind = std::max(shape.behind, member->shape().behind);
    }
    return shape;
  }

  size_t pattern_length_ = 0;
};

// The members of a general set, or else the problem itself.
inline std::vector<const Problem*> members_of(const Problem& problem) {
  if (problem.kind().name != general_set_kind.name) return {&problem};
  std::vector<const Problem*> members;
  for (const auto& member : problem.as<GroupedSetProblem>().members())
    members.push_back(member.get());
  return members;
}

}  // namespace leapfind::detail
