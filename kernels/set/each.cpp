// The each kernel: searches a block for each member in turn, and merges their matches. Each has its
// own filter, guard and fallback, so the worst case is the sum of theirs. Where there are many, one
// pass for their seeds takes the place of theirs, for as long as it costs less.

#include "core/word_rule.hpp"
#include "set/blocks.hpp"
#include "set/general_set.hpp"
#include "set/seed_index.hpp"

namespace leapfind::detail {
namespace {

// The lowest keys from `first` on, in bounded room. From its highest bits down, a key holds a start
// in the block, a member's rank and its strand. With `one_a_start`, only the lowest key of each
// start and strand is kept.
class LowestKeys {
 public:
  static uint64_t key_of(size_t start, size_t rank, size_t strand = 0) {
    return uint64_t{start} << 32 | rank << 1 | strand;
  }
  static size_t rank_of(uint64_t key) { return (key & UINT32_MAX) >> 1; }

  LowestKeys(uint64_t first, size_t starts, bool one_a_start)
      : first_(first), end_(key_of(starts, 0)), one_a_start_(one_a_start) {}

  // All the keys before this one are here.
  uint64_t end() const { return end_; }
  // The starts that may still add one.
  size_t starts() const { return (end_ + UINT32_MAX) >> 32; }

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
    std::array<uint64_t, 2> latest = {UINT64_MAX, UINT64_MAX};
    const auto is_repeat = [&](uint64_t key) {
      const uint64_t identity = one_a_start_ ? key >> 32 : key;
      return std::exchange(latest[key % 2], identity) == identity;
    };
    size_ = static_cast<size_t>(std::remove_if(begin, begin + size_, is_repeat) - begin);
    return {begin, size_};
  }

 private:
  std::array<uint64_t, 1024> keys_;
  size_t size_ = 0;
  uint64_t first_;
  uint64_t end_;
  bool one_a_start_;
};

// Two bits tell the bases apart, in either case and with U as T. Otherwise only the case bit goes.
std::vector<SeedShape> seed_shapes(const Members& members) {
  const bool bases = std::ranges::all_of(members, [](const auto& member) {
    return member->typical_bytes().view().find_first_not_of("ACGTUNacgtun") == npos;
  });
  if (bases) return {{8, 0x06}, {6, 0x06}, {5, 0x06}};
  return {{8, 0xDF}, {6, 0xDF}, {4, 0xDF}, {3, 0xDF}};
}

class EachMember final : public Matcher {
 public:
  EachMember(const Plan& plan, const Context& context) {
    const auto& set = context.problem.as<GeneralSetProblem>();
    leftmost_ = set.match_kind() != MatchKind::overlapping;
    words_ = set.rules().words;
    strand_mask_ = set.shape().two_strands ? 1 : 0;
    for (const auto& member : set.members()) {
      const TextModel text = member->expected_text();
      const Context own{*member, text, context.costs, Tier::cache};
      Ranked ranked{member.get(), static_cast<uint32_t>(ranked_.size()), nullptr,
                    set.fallback().prepare({}, own, arena_)};
      if (set.filter().takes(*member, *plan.target)) {
        Plan filter{.kernel = &set.filter(), .target = plan.target};
        set.filter().complete(filter, own);
        ranked.filter = set.filter().prepare(filter, own, arena_);
      }
      ranked_.push_back(ranked);
    }
    if (set.match_kind() == MatchKind::leftmost_longest)
      std::ranges::stable_sort(ranked_, std::greater(),
                               [](const Ranked& it) { return it.member->symbols(); });
    index_seeds(seed_shapes(set.members()), plan[0]);
  }

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    auto& sizer = scan.cursor.scratch.hints<BlockSizer>([] { return BlockSizer(); });
    // If matches overlap, the lower half of the next key. Otherwise the number of matches that have
    // been reported at the next start.
    size_t& resume = scan.cursor.next_pattern;
    while (begin < end && !scan.output.full()) {
      const size_t base = begin;
      const size_t earlier = scan.output.found();
      LowestKeys keys(leftmost_ ? 0 : resume,
                      std::min(end - base, sizer.length_for(scan.output, 32 * kib)), leftmost_);
      for (const SeedIndex& index : indexes_) gather_seeded(index, scan, base, keys);
      for (const size_t rank : unseeded_) gather(rank, scan, base, keys);
      const std::span<const uint64_t> sorted = keys.sorted();
      size_t next = leftmost_ ? resume : 0;
      for (; next < sorted.size() && !scan.output.full(); ++next) {
        const size_t start = base + (sorted[next] >> 32);
        const Ranked& ranked = ranked_[LowestKeys::rank_of(sorted[next])];
        const size_t length = scan.output.counting() ? 0 : length_of(ranked, scan.text, start);
        scan.output.add(start, {static_cast<uint32_t>(length), ranked.index});
      }
      const uint64_t reached = next < sorted.size() ? sorted[next] : keys.end();
      begin = base + (reached >> 32);
      resume = reached & UINT32_MAX;
      if (leftmost_) resume = next > 0 && sorted[next - 1] >> 32 == reached >> 32 ? 1 : 0;
      sizer.review(begin - base, scan.output.found() - earlier);
    }
    return begin;
  }

  std::vector<std::string> describe(Text /*text*/) const override {
    std::vector<std::string> lines = {"with a pass each: " + std::to_string(unseeded_.size())};
    for (const SeedIndex& index : indexes_) {
      lines.push_back("by seeds of " + std::to_string(index.length()) +
                      " bytes: " + std::to_string(index.members().size()));
    }
    return lines;
  }

 private:
  struct Ranked {
    const Member* member;
    uint32_t index;
    const Matcher* filter;  // may be null
    const Matcher* fallback;
  };

  // Each member gets the longest seeds that it and `fewest` in all can have.
  void index_seeds(const std::vector<SeedShape>& shapes, size_t fewest) {
    unseeded_.resize(ranked_.size());
    std::iota(unseeded_.begin(), unseeded_.end(), 0);
    for (const SeedShape shape : shapes) {
      if (unseeded_.size() < fewest) break;
      SeedIndex index(shape);
      std::vector<size_t> others;
      for (const size_t rank : unseeded_) {
        const std::vector<Seed> seeds = ranked_[rank].member->seeds(shape);
        if (seeds.empty()) others.push_back(rank);
        if (!seeds.empty()) index.add(rank, seeds);
      }
      if (index.members().size() < fewest) continue;
      indexes_.emplace_back(std::move(index)).build();
      unseeded_ = others;
    }
  }

  // Of the member's match at `start`.
  static size_t length_of(const Ranked& ranked, Text text, size_t start) {
    const MatchShape& shape = ranked.member->shape();
    size_t work = 0;
    return shape.uniform ? shape.longest : ranked.member->length_at(text, start, work);
  }

  void add_key(const Scan& scan, size_t rank, size_t start, size_t base, LowestKeys& keys) const {
    const Ranked& ranked = ranked_[rank];
    if (words_ != nullptr) {
      const WordTest test(*words_, scan, start);
      if (!test.may_start() || !test.may_end_after(length_of(ranked, scan.text, start))) return;
    }
    keys.add(LowestKeys::key_of(start - base, rank, ranked.index & strand_mask_));
  }

  void gather_seeded(const SeedIndex& index, const Scan& scan, size_t base,
                     LowestKeys& keys) const {
    const Text text = scan.text;
    size_t end = base + keys.starts();
    const size_t budget = index.members().size() * (keys.starts() + 256);
    size_t work = 0;
    index.each_candidate(text, base, end, [&](size_t rank, size_t start) {
      if (ranked_[rank].member->length_at(text, start, work += 4) != 0)
        add_key(scan, rank, start, base, keys);
      end = base + (work > budget ? 0 : keys.starts());
    });
    if (work <= budget) return;
    for (const size_t rank : index.members()) gather(rank, scan, base, keys);
  }

  void gather(size_t rank, const Scan& scan, size_t base, LowestKeys& keys) const {
    const Text text = scan.text;
    const Ranked& ranked = ranked_[rank];
    const Matcher* matcher = ranked.filter != nullptr ? ranked.filter : ranked.fallback;
    std::array<size_t, 256> starts;
    for (Cursor cursor(base);;) {
      const size_t end =
          std::min(base + keys.starts(), text.starts(ranked.member->shape().shortest));
      if (cursor.next >= end) return;
      Scan inner{text, cursor, MatchWriter(starts)};
      cursor.scratch.enter(matcher, cursor.next);
      cursor.scratch.leave(cursor.next = matcher->scan(inner, cursor.next, end));
      for (const size_t start : std::span(starts).first(inner.output.found()))
        add_key(scan, rank, start, base, keys);
      if (!inner.output.full()) matcher = ranked.fallback;
    }
  }

  Arena arena_;
  std::vector<Ranked> ranked_;  // at one start, the first wins or comes first
  std::vector<SeedIndex> indexes_;
  std::vector<size_t> unseeded_;
  bool leftmost_;
  const WordRule* words_;
  size_t strand_mask_;
};

// Nanoseconds for a cache line.
double cost_of_pass(const Plan& plan, const Costs& costs) {
  return 10 * costs.of(*plan.target).split_load;
}
double cost_of_seeds(const Costs& costs) { return 3 * cache_line * costs.look_up; }

constexpr auto each_parameters =
    std::to_array<Parameter>({{.name = "seeded", .min = 1, .max = max_set_motifs + 1}});

}  // namespace

// This kernel is its own fallback, so the constructor prepares it, once.
extern constinit const Kernel each_kernel = {
    .name = "each",
    .summary = "sets of motifs or Unicode patterns: a pass for each, or one for all their seeds",
    .kind = &general_set_kind,
    .vectorised = true,
    .linear = true,
    .allocates = true,
    .parameters = each_parameters,
    .complete =
        [](Plan& plan, const Context& context) {
          const double passes = cost_of_seeds(context.costs) / cost_of_pass(plan, context.costs);
          plan.set_default(0, static_cast<size_t>(std::clamp(passes, 2.0, 1000.0)));
        },
    .estimate =
        [](const Plan& plan, const Context& context) {
          const size_t members = context.problem.as<GeneralSetProblem>().members().size();
          return context.time_per_byte(members < plan[0] ? static_cast<double>(members) *
                                                               cost_of_pass(plan, context.costs)
                                                         : cost_of_seeds(context.costs));
        },
    .prepare = prepare_in_arena<EachMember>,
};

}  // namespace leapfind::detail
