#include "set/member_passes.hpp"

namespace leapfind::detail {

bool MemberPasses::gather(const Scan& scan, BlockMatches& matches) const {
  const FoundPatterns* const found = scan.cursor.found;
  for (const uint32_t member : alone) {
    if (found == nullptr || !found->has(member)) gather_member(member, scan, matches);
  }
  return true;
}

OwnedPrefilter MemberPasses::make_prefilter(const ShortSearchOptions& options) const {
  // With more, making the prefilters would show in the time that a set takes to make.
  constexpr size_t most_members = 64;
  std::vector<OwnedPrefilter> parts;
  for (size_t i = 0; i < alone.size() && alone.size() <= most_members; ++i)
    parts.push_back(passes[alone[i]].member->make_prefilter(options));
  return any_of(std::move(parts));
}

// Not inlined, so that a member's buffers are off the stack while a group searches.
LEAPFIND_NOINLINE void MemberPasses::gather_member(size_t index, const Scan& scan,
                                                   BlockMatches& matches) const {
  const Text text = scan.text;
  const Member& member = *passes[index].member;
  const auto end = [&] { return std::min(matches.end(), text.starts(member.shape().shortest)); };
  const Matcher* const filter = passes[index].filter;
  const Matcher* const fallback = passes[index].fallback;
  if (fallback == nullptr) {
    for (size_t start = matches.begin(), work = 0; start < end(); ++start) {
      if (const size_t length = member.as<OneMatchMember>().length_at(text, start, work))
        matches.add(index, start, length);
    }
    return;
  }
  const Matcher* matcher = filter != nullptr ? filter : fallback;
  MatchBuffer<256> found;
  Cursor cursor(matches.begin());
  cursor.rows = scan.cursor.rows;
  while (cursor.next < end()) {
    Scan inner{text, cursor,
               MatchWriter(found.offsets, member.shape().uniform ? nullptr : found.extents.data())};
    cursor.scratch.enter(matcher, cursor.next);
    cursor.scratch.leave(cursor.next = matcher->scan(inner, cursor.next, end()));
    for (size_t i = 0; i < inner.output.found(); ++i) {
      const Match match = inner.output.at(i, member.shape().extent());
      matches.add(index, match.offset, match.extent.length);
    }
    if (!inner.output.full()) matcher = fallback;
  }
}

}  // namespace leapfind::detail
