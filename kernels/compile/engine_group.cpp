#include "compile/engine_group.hpp"

#include "engine/whole_words.hpp"
#include "gapped/gapped_problem.hpp"
#include "set/general_set.hpp"
#include "set/inner_cursor.hpp"

namespace leapfind::detail {

EngineGroup::EngineGroup(GroupParts parts) : parts_(std::move(parts)) {
  for (const uint32_t index : parts_.patterns) {
    const Placement& placement = parts_.given.rules(index).placement;
    first_start_ = std::min(first_start_, placement.min_start);
    last_start_ = std::max(last_start_, placement.last_start());
    all_end_their_rows_ = all_end_their_rows_ && placement.at_end();
    if (problems_.empty() && placement.at_end() && parts_.given.gapped(index) != nullptr)
      problems_ = members_of(engine().problem());
  }
}

bool EngineGroup::gather(const Scan& scan, BlockMatches& matches) const {
  const FoundPatterns* const found = scan.cursor.found;
  const auto is_found = [&](size_t index) {
    return found->has(index * parts_.strands) && found->has((index + 1) * parts_.strands - 1);
  };
  if (found != nullptr && std::ranges::all_of(parts_.patterns, is_found)) return true;
  size_t begin = matches.begin();
  size_t end = matches.end();
  // Many short rows are faster in one pass than in a pass for each one's window.
  if (const PlacedRow row = PlacedRow::around(scan, begin); row.end >= end) {
    begin = std::max(begin, row.offset_of(first_start_));
    if (all_end_their_rows_) begin = std::max(begin, minus_or_zero(row.end, shape().longest));
    end = std::min(end, row.offset_of(last_start_ + 1));
  }
  if (begin < end) search(scan, begin, end, matches);
  return true;
}

class EngineGroup::Sink final : public PatternSink {
 public:
  Sink(const EngineGroup& group, const Scan& scan, BlockMatches& matches)
      : PatternSink(*scan.cursor.found, entries_of(group.parts_, scan.cursor.found->entries)),
        group_(group),
        scan_(scan),
        matches_(matches) {}

  bool take(size_t start, Extent extent) const override {
    return group_.add(scan_, extent.pattern, start, start + extent.length, matches_);
  }

 private:
  static SettledEntries entries_of(const GroupParts& parts, const SettledEntries& all) {
    return {all.stamps.subspan(SettledEntries::for_a_pattern * parts.earlier_patterns), all.stamp};
  }

  const EngineGroup& group_;
  const Scan& scan_;
  BlockMatches& matches_;
};

void EngineGroup::search(const Scan& scan, size_t begin, size_t end, BlockMatches& matches) const {
  InnerCursor cursor(this, scan, begin, matches);
  cursor.rows = scan.cursor.rows;
  cursor.size_hint = std::max(scan.cursor.size_hint, scan.text.size);
  std::optional<Sink> sink;
  if (scan.cursor.found != nullptr) cursor.sink = &sink.emplace(*this, scan, matches);
  each_match(scan.text, end, cursor, [&](const Match& match) {
    if (match.offset >= matches.end()) return false;
    add(scan, match.extent.pattern, match.offset, match.end(), matches);
    return true;
  });
}

bool EngineGroup::add(const Scan& scan, size_t own, size_t start, size_t end,
                      BlockMatches& matches) const {
  const size_t index = parts_.patterns[parts_.strands == 2 ? own / 2 : own];
  const size_t member = parts_.strands == 2 ? 2 * index + own % 2 : index;
  FoundPatterns* const found = scan.cursor.found;
  if (found != nullptr && found->has(member)) return true;
  const PatternRules& rules = parts_.given.rules(index);
  const PlacedRow row = PlacedRow::around(scan, start);
  // The engine gives only the shortest match at a start, and a longer one may reach the anchor.
  const bool may_grow = !problems_.empty() && rules.placement.at_end() && end < row.end &&
                        &problems_[own]->kind() == &gapped_kind &&
                        row.end - start <= problems_[own]->shape().longest;
  if (may_grow) end = row.end;
  if (!rules.placement.admits(row, start, end))
    return scan.cursor.rows == nullptr && row.position_of(start) >= rules.placement.last_start();
  const Text bytes(scan.text.data + start, end - start);
  if (may_grow && !problems_[own]->as<GappedProblem>().automaton().matches_all_of(bytes))
    return false;
  if (parts_.mixes_cases && rules.likeness.folding == Folding::none &&
      bytes.view() != parts_.given.bytes(index))
    return false;
  if (rules.whole_words && !WordTest(utf8_words(), scan, start).passes(bytes.size)) return false;
  if (found != nullptr) {
    found->add(member);
  } else {
    matches.add(member, start, bytes.size);
  }
  return true;
}

std::string EngineGroup::describe() const {
  return "by " + engine().explain(Text(std::string_view())).plan + ": " +
         std::to_string(parts_.patterns.size());
}

}  // namespace leapfind::detail
