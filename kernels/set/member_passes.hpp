// The passes that each find one member of a general set.
#pragma once

#include "core/arena.hpp"
#include "core/member.hpp"
#include "set/block_matches.hpp"

namespace leapfind::detail {

// As a group, this has the members that no other group has. Each has its own filter, guard and
// fallback, so the worst case is the sum of theirs.
class MemberPasses final : public MemberGroup {
 public:
  // With no filter, the fallback takes the whole text. With no fallback, each start is verified.
  struct Pass {
    const Member* member = nullptr;
    const Matcher* filter = nullptr;
    const Matcher* fallback = nullptr;
  };

  std::span<const uint32_t> members() const override { return alone; }
  bool gather(const Scan& scan, BlockMatches& matches) const override;
  OwnedPrefilter make_prefilter(const ShortSearchOptions& options) const override;
  std::string describe() const override {
    return "with a pass each: " + std::to_string(alone.size());
  }

  // Adds the matches of any member, also of one whose group has given up.
  void gather_member(size_t index, const Scan& scan, BlockMatches& matches) const;

  Arena arena;               // holds the matchers
  std::vector<Pass> passes;  // by member
  std::vector<uint32_t> alone;
};

}  // namespace leapfind::detail
