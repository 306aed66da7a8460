// Patterns of a mixed set that are sought in the same way, by an engine of their own. That finds
// their matches anywhere, and the group keeps those that lie where each pattern wants them.
#pragma once

#include "compile/given_patterns.hpp"
#include "engine/engine.hpp"
#include "set/block_matches.hpp"

namespace leapfind::detail {

struct GroupParts {
  const GivenPatterns& given;      // outlives the group
  std::vector<uint32_t> patterns;  // their indices there
  size_t strands;
  std::shared_ptr<const Engine> engine;  // of the overlapping kind
  // Whether the engine ignores case though some of the patterns, which are then literals, do not.
  bool mixes_cases = false;
  // The patterns that the earlier groups have, on all strands.
  size_t earlier_patterns = 0;
};

// An index that is `own` is one of the group's engine.
class EngineGroup : public MemberGroup {
 public:
  explicit EngineGroup(GroupParts parts);

  const Engine& engine() const { return *parts_.engine; }
  std::span<const uint32_t> patterns() const { return parts_.patterns; }

  // As those of a `Problem`, in the bytes of the text.
  virtual MatchShape shape() const { return engine().shape(); }
  virtual size_t differences(size_t own, Text bytes) const noexcept {
    return engine().problem().differences(own, bytes);
  }
  virtual std::string cigar(size_t own, Text bytes) const {
    return engine().problem().cigar(own, bytes);
  }

  OwnedPrefilter make_prefilter(const ShortSearchOptions& options) const override {
    return engine().problem().make_prefilter(options);
  }
  std::span<const uint32_t> members() const final { return {}; }
  bool gather(const Scan& scan, BlockMatches& matches) const final;
  std::string describe() const final;

 protected:
  // Adds the matches that start in [begin, end), as far as the block lasts.
  virtual void search(const Scan& scan, size_t begin, size_t end, BlockMatches& matches) const;

  // Calls `go_on` with each match of the engine from the cursor up to `end`, until it returns
  // false.
  template <class Visit>
  void each_match(Text text, size_t end, Cursor& cursor, const Visit& go_on) const {
    MatchBuffer<128> batch;
    end = std::min(end, engine().starts(text));
    while (const size_t count =
               engine().collect(text, end, cursor, batch.offsets, batch.extents.data())) {
      for (size_t i = 0; i < count; ++i) {
        if (!go_on(engine().match_at(batch.offsets[i], batch.extents[i]))) return;
      }
    }
  }

  // Adds a match, unless it lies where its pattern does not want it. If the search asks only which
  // patterns occur, the result says whether later matches of this one can be left out.
  bool add(const Scan& scan, size_t own, size_t start, size_t end, BlockMatches& matches) const;

 private:
  class Sink;

  GroupParts parts_;
  // By own index, if some pattern has gaps and has to end its row.
  std::vector<const Problem*> problems_;
  // No match starts outside these positions of a row.
  size_t first_start_ = npos;
  size_t last_start_ = 0;
  bool all_end_their_rows_ = true;
};

}  // namespace leapfind::detail
