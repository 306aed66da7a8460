// The matches of a general set in one block of starts, which arrive in any order.
#pragma once

#include <algorithm>
#include <vector>

#include <leapfind/set.hpp>

#include "core/entry_points.hpp"
#include "core/prefilter.hpp"
#include "core/word_rule.hpp"

namespace leapfind::detail {

// How the members' matches at one start are ordered and chosen.
struct Ranking {
  std::vector<uint32_t> rank_of;    // by member: the lowest rank wins, or comes first
  std::vector<uint32_t> member_at;  // by rank
  bool leftmost = false;            // if so, only the winner on each strand counts
  bool two_strands = false;
  const WordRule* words = nullptr;
  // Whether a longer match wins before the rank counts, because some member has no one length.
  bool by_length = false;
};

class MemberGroup;

// A block is too short for a race of plans, so the first group that has an engine of its own
// carries that engine's race on from block to block.
struct InnerRace {
  const MemberGroup* group = nullptr;
  Slice slice;
  decltype(Cursor::race) race;
};

// The room is bounded. When it runs out, the later matches are dropped and the block ends earlier.
class BlockMatches {
 public:
  static constexpr size_t most_starts = 32 * kib;
  static constexpr size_t capacity = 512;

  // From its highest bits down: a start in the block, a rank, a strand and a length.
  struct Key {
    uint64_t bits;

    // A Unicode pattern has the longest matches, of a few times its own length.
    static constexpr size_t length_bits = 23;
    static_assert(max_set_patterns << (length_bits + 1) == uint64_t{1} << 48);

    static Key of(size_t start, size_t rank) {
      return {uint64_t{start} << 48 | rank << (length_bits + 1)};
    }
    size_t start() const { return bits >> 48; }
    size_t rank() const { return place() >> (length_bits + 1); }
    // All but the start.
    size_t place() const { return bits & low_bits(48); }
    size_t strand() const { return bits >> length_bits & 1; }
    uint32_t length() const { return static_cast<uint32_t>(bits & low_bits(length_bits)); }
    auto operator<=>(const Key&) const = default;
  };

  // At the block's first start, the matches before `first_place` are left out.
  BlockMatches(const Ranking& ranking, const Scan& scan, size_t begin, size_t starts,
               size_t first_place, InnerRace& race)
      : inner_race(race),
        ranking_(ranking),
        scan_(scan),
        begin_(begin),
        first_{first_place},
        limit_(Key::of(starts, 0)) {}

  // The starts at which a match may still be added. `add` may lower the end.
  size_t begin() const { return begin_; }
  size_t end() const { return begin_ + limit_.start() + (limit_.place() != 0 ? 1 : 0); }
  // Every match that comes before this key is here.
  Key limit() const { return limit_; }

  // A match may be added more than once. `start` is at least `begin()`, and within the block.
  // Returns false if it is no whole word, where it has to be one.
  bool add(size_t member, size_t start, size_t length) {
    const size_t strand = ranking_.two_strands ? member % 2 : 0;
    const Key key{Key::of(start - begin_, ranking_.rank_of[member]).bits |
                  strand << Key::length_bits | length};
    if (ranking_.words != nullptr && !WordTest(*ranking_.words, scan_, start).passes(length))
      return false;
    if (key < first_ || key >= limit_) return true;
    // Matches that arrive by start then need no sorting.
    if (size_ > 0 && are_rivals(keys_[size_ - 1], key)) {
      if (comes_first(key, keys_[size_ - 1])) keys_[size_ - 1] = key;
      return true;
    }
    keys_[size_++] = key;
    if (size_ == capacity) make_room();
    return true;
  }

  std::span<const Key> sorted() {
    Key* const begin = keys_.data();
    if (ranking_.by_length)
      std::sort(begin, begin + size_, [&](Key one, Key other) { return comes_first(one, other); });
    if (!ranking_.by_length && !std::is_sorted(begin, begin + size_))
      std::sort(begin, begin + size_);
    std::array<Key, 2> latest = {Key{UINT64_MAX}, Key{UINT64_MAX}};
    const auto is_repeat = [&](Key key) {
      return are_rivals(std::exchange(latest[key.strand()], key), key);
    };
    size_ = static_cast<size_t>(std::remove_if(begin, begin + size_, is_repeat) - begin);
    return {begin, size_};
  }

  // As `sorted`, except that the two strands' winners at one start come by member and not by rank.
  // Nothing may be added afterwards.
  std::span<const Key> in_output_order() {
    sorted();
    for (size_t i = 1; ranking_.leftmost && ranking_.two_strands && i < size_; ++i) {
      if (keys_[i - 1].start() == keys_[i].start() &&
          ranking_.member_at[keys_[i - 1].rank()] > ranking_.member_at[keys_[i].rank()])
        std::swap(keys_[i - 1], keys_[i]);
    }
    return {keys_.data(), size_};
  }

  InnerRace& inner_race;

 private:
  bool comes_first(Key one, Key other) const {
    const bool length_decides =
        ranking_.by_length && one.start() == other.start() && one.length() != other.length();
    return length_decides ? one.length() > other.length() : one < other;
  }

  // Whether at most one of the two is reported.
  bool are_rivals(Key one, Key other) const {
    return ranking_.leftmost ? one.start() == other.start() && one.strand() == other.strand()
                             : one == other;
  }

  void make_room() {
    constexpr size_t kept = capacity * 3 / 4;
    if (sorted().size() <= kept) return;
    limit_ = ranking_.leftmost ? Key::of(keys_[kept].start(), 0) : keys_[kept];
    size_ = keys_[kept - 1] < limit_ ? kept : kept - 1;
  }

  const Ranking& ranking_;
  const Scan& scan_;
  size_t begin_;
  Key first_;
  Key limit_;
  size_t size_ = 0;
  std::array<Key, capacity> keys_;
};

// Members that one pass over the text finds together.
class MemberGroup {
 public:
  MemberGroup() = default;
  MemberGroup(const MemberGroup&) = delete;
  MemberGroup& operator=(const MemberGroup&) = delete;
  virtual ~MemberGroup() = default;

  // Those of `GroupedSetProblem::members` for which it stands in.
  virtual std::span<const uint32_t> members() const = 0;
  // Adds their matches. Returns false if it gave up, because a pass for each would cost less.
  virtual bool gather(const Scan& scan, BlockMatches& matches) const = 0;
  // For the matches of all its members. Only its `first_possible` is used.
  virtual OwnedPrefilter make_prefilter(const ShortSearchOptions& /*options*/) const {
    return nullptr;
  }
  // A line for `explain`.
  virtual std::string describe() const = 0;
};

}  // namespace leapfind::detail
