// The each kernel: searches a block for each motif in turn, and merges their matches. Each motif
// has its own filter, guard and fallback, so the worst case is the sum of theirs.

#include "set/general_set.hpp"

#include <numeric>

#include "core/kernel.hpp"
#include "set/blocks.hpp"

namespace leapfind::detail {

extern constinit const Kernel lanes_kernel;
extern constinit const Kernel shiftadd_kernel;

namespace {

MatchShape shape_of_motifs(std::span<const Positions> motifs, MatchKind kind) {
  const auto [shortest, longest] = std::ranges::minmax_element(motifs, {}, &Positions::size);
  return {shortest->size(), longest->size(), /*uniform=*/false, kind != MatchKind::overlapping};
}

// The lowest keys from `first` on, in bounded room. A key is a start in the block, and below it a
// rank.
class LowestKeys {
 public:
  static uint64_t key_of(size_t start, size_t rank) { return uint64_t{start} << 32 | rank; }

  LowestKeys(uint64_t first, size_t starts, bool one_a_start)
      : first_(first), end_(key_of(starts, 0)), one_a_start_(one_a_start) {}

  // All the keys before this one are here.
  uint64_t end() const { return end_; }

  void add(uint64_t key) {
    if (key < first_ || key >= end_) return;
    keys_[size_++] = key;
    if (size_ < keys_.size() || sorted().size() <= keys_.size() / 2) return;
    size_ = keys_.size() / 2;
    end_ = one_a_start_ ? key_of(keys_[size_] >> 32, 0) : keys_[size_];
  }

  std::span<const uint64_t> sorted() {
    uint64_t* const begin = keys_.data();
    std::sort(begin, begin + size_);
    const auto same_start = [](uint64_t a, uint64_t b) { return a >> 32 == b >> 32; };
    if (one_a_start_)
      size_ = static_cast<size_t>(std::unique(begin, begin + size_, same_start) - begin);
    return {begin, size_};
  }

 private:
  std::array<uint64_t, 1024> keys_;
  size_t size_ = 0;
  uint64_t first_;
  uint64_t end_;
  bool one_a_start_;
};

class EachMotif final : public Matcher {
 public:
  EachMotif(const Plan& plan, const Context& context) {
    const auto& set = context.problem.as<MotifSetProblem>();
    leftmost_ = set.match_kind() != MatchKind::overlapping;
    for (const MotifProblem& motif : set.motifs()) {
      const TextModel text = motif.expected_text();
      const Context own{motif, text, context.costs, Tier::cache};
      Member member{{static_cast<uint32_t>(motif.size()), static_cast<uint32_t>(members_.size())},
                    nullptr,
                    shiftadd_kernel.prepare({}, own, arena_)};
      if (lanes_kernel.takes(motif, *plan.target)) {
        Plan filter{.kernel = &lanes_kernel, .target = plan.target};
        lanes_kernel.complete(filter, own);
        member.filter = lanes_kernel.prepare(filter, own, arena_);
      }
      members_.push_back(member);
    }
    if (set.match_kind() == MatchKind::leftmost_longest)
      std::ranges::stable_sort(members_, std::greater(),
                               [](const Member& it) { return it.extent.length; });
  }

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    auto& sizer = scan.cursor.scratch.hints<BlockSizer>([] { return BlockSizer(); });
    size_t& next_rank = scan.cursor.next_pattern;
    while (begin < end && !scan.hits.full()) {
      const size_t base = begin;
      const size_t earlier = scan.hits.found();
      LowestKeys keys(next_rank, std::min(end - base, sizer.length_for(scan.hits, 32 * kib)),
                      leftmost_);
      for (size_t rank = 0; rank < members_.size(); ++rank) gather(rank, scan.text, base, keys);
      uint64_t reached = keys.end();
      for (const uint64_t key : keys.sorted()) {
        if (scan.hits.full()) {
          reached = leftmost_ ? LowestKeys::key_of(key >> 32, 0) : key;
          break;
        }
        scan.hits.add(base + (key >> 32), members_[key & UINT32_MAX].extent);
      }
      begin = base + (reached >> 32);
      next_rank = reached & UINT32_MAX;
      sizer.review(begin - base, scan.hits.found() - earlier);
    }
    return begin;
  }

  std::vector<std::string> describe(Text /*text*/) const override {
    return {"motifs: " + std::to_string(members_.size())};
  }

 private:
  struct Member {
    Extent extent;
    const Matcher* filter;  // may be null
    const Matcher* fallback;
  };

  void gather(size_t rank, Text text, size_t base, LowestKeys& keys) const {
    const Member& member = members_[rank];
    const Matcher* matcher = member.filter != nullptr ? member.filter : member.fallback;
    std::array<size_t, 256> starts;
    for (Cursor cursor(base);;) {
      const size_t end =
          std::min(base + ((keys.end() + UINT32_MAX) >> 32), text.starts(member.extent.length));
      if (cursor.next >= end) return;
      Scan inner{text, cursor, Hits(starts)};
      cursor.scratch.enter(matcher, cursor.next);
      cursor.scratch.leave(cursor.next = matcher->scan(inner, cursor.next, end));
      for (const size_t start : std::span(starts).first(inner.hits.found()))
        keys.add(LowestKeys::key_of(start - base, rank));
      if (!inner.hits.full()) matcher = member.fallback;
    }
  }

  Arena arena_;
  std::vector<Member> members_;  // by rank: at one start, the first wins or comes first
  bool leftmost_;
};

}  // namespace

MotifSetProblem::MotifSetProblem(std::span<const Positions> motifs, size_t mismatches,
                                 MatchKind kind)
    : Problem(motif_set_kind, shape_of_motifs(motifs, kind)), kind_(kind) {
  for (const Positions& positions : motifs) motifs_.emplace_back(positions, mismatches);
}

// It is its own fallback, so the constructor prepares it, once.
extern constinit const Kernel each_kernel = {
    .name = "each",
    .summary = "sets of motifs: searches a block for each in turn, and merges the matches",
    .kind = &motif_set_kind,
    .vectorised = true,
    .linear = true,
    .allocates = true,
    .estimate =
        [](const Plan& plan, const Context& context) {
          const auto motifs =
              static_cast<double>(context.problem.as<MotifSetProblem>().motifs().size());
          return context.time_per_byte(motifs * 10 * context.costs.of(*plan.target).split_load);
        },
    .prepare = prepare_in_arena<EachMotif>,
};

}  // namespace leapfind::detail
