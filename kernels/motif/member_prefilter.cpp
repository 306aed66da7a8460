#include "motif/member_prefilter.hpp"

namespace leapfind::detail {
namespace {

template <size_t parts>
class MemberPrefilter final : public Prefilter {
 public:
  MemberPrefilter(const OneMatchMember& member, std::array<PartFilter, parts> filters, double cost)
      : Prefilter(cost), member_(member), filters_(std::move(filters)) {}

  size_t first_possible(const Text& text, size_t begin, size_t end) const noexcept override {
    size_t first = end;
    for (const PartFilter& part : filters_)
      first = std::min(first, candidates_of(part, text, begin, end).begin);
    return first;
  }

  size_t scan(Scan& scan, size_t begin, size_t end,
              CandidateBudget& budget) const noexcept override {
    // Each part's next candidates are kept, so that no part filters a stretch twice.
    std::array<Starts, parts> next{};
    while (begin < end && !scan.output.full() && budget.allows(begin)) {
      for (size_t i = 0; i < parts; ++i) {
        if (next[i].end <= begin) next[i] = candidates_of(filters_[i], scan.text, begin, end);
      }
      const Starts nearest = std::ranges::min(next, {}, &Starts::begin);
      begin = std::max(begin, nearest.begin);
      if (begin < end) begin = verify(scan, begin, nearest.end, budget);
    }
    return begin;
  }
  bool decides() const override { return true; }

 private:
  struct Starts {
    size_t begin = 0;
    size_t end = 0;
  };

  // The starts that the part's next occurrence allows. Both bounds are `end` if there is none.
  static Starts candidates_of(const PartFilter& part, const Text& text, size_t begin, size_t end) {
    const size_t found = part.first(text, begin + part.nearest(), end + part.furthest());
    if (found >= end + part.furthest()) return {end, end};
    return {std::max(begin, minus_or_zero(found, part.furthest())),
            std::min(end, found - part.nearest() + 1)};
  }

  // Returns the next start to decide, which a match may put beyond `end`.
  size_t verify(Scan& scan, size_t start, size_t end, CandidateBudget& budget) const {
    // A call that fails at its first byte takes as long as comparing this many.
    constexpr size_t cost_of_a_call = 8;
    const bool skips_overlaps = scan.cursor.overlap == Overlap::no &&
                                member_.shape().context == 0 && !scan.output.counting();
    size_t work = 0;
    while (start < end && !scan.output.full() && work < kib) {
      start = member_.first_worth_verifying(scan.text, start, end, work);
      if (start >= end) break;
      const size_t length = member_.length_at(scan.text, start, work += cost_of_a_call);
      if (length != 0) scan.output.add(start, {static_cast<uint32_t>(length), 0});
      start += length != 0 && skips_overlaps ? length : 1;
    }
    budget.charge(work);
    return start;
  }

  const OneMatchMember& member_;
  std::array<PartFilter, parts> filters_;
};

}  // namespace

OwnedPrefilter member_prefilter(const OneMatchMember& member, PartFilter first,
                                std::optional<PartFilter> second) {
  if (!first.is_usable() || (second && !second->is_usable())) return nullptr;
  const double cost = first.cost() + (second ? second->cost() : 0);
  if (!second)
    return std::make_unique<const MemberPrefilter<1>>(member, std::array{std::move(first)}, cost);
  return std::make_unique<const MemberPrefilter<2>>(
      member, std::array{std::move(first), std::move(*second)}, cost);
}

OwnedPrefilter MotifProblem::make_prefilter(const ShortSearchOptions& options) const {
  return member_prefilter(*this, PartFilter(*this, 0, 0, options));
}

}  // namespace leapfind::detail
