#include "motif/member_prefilter.hpp"

namespace leapfind::detail {
namespace {

template <size_t parts>
class MemberPrefilter final : public Prefilter {
 public:
  MemberPrefilter(const OneMatchMember& member, const std::array<PartFilter, parts>& filters,
                  NibbleLoop loop, double cost)
      : Prefilter(cost), member_(member), loop_(loop), filters_(filters) {}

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
  Starts candidates_of(const PartFilter& part, const Text& text, size_t begin, size_t end) const {
    const size_t found =
        loop_(part.filter, text.data, text.size, begin + part.nearest, end + part.furthest);
    if (found >= end + part.furthest) return {end, end};
    return {std::max(begin, minus_or_zero(found, part.furthest)),
            std::min(end, found - part.nearest + 1)};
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
  NibbleLoop loop_;
  std::array<PartFilter, parts> filters_;
};

// Where the sixteen positions begin that allow the fewest bytes, among the first few.
size_t narrowest_stretch(const MotifProblem& motif) {
  constexpr size_t looked_at = 64;
  if (motif.size() <= NibbleSets::positions) return 0;
  std::array<int, looked_at> bits{};
  for (const auto [position, class_index] : motif.constraints()) {
    if (position >= looked_at) break;
    bits[position] =
        9 - static_cast<int>(std::bit_width(motif.classes()[class_index].members().size()));
  }
  size_t best = 0;
  int gain = 0;
  for (size_t first = 1, size = std::min(looked_at, motif.size());
       first + NibbleSets::positions <= size; ++first) {
    gain += bits[first + NibbleSets::positions - 1] - bits[first - 1];
    if (gain > 0) std::tie(best, gain) = std::pair(first, 0);
  }
  return best;
}

}  // namespace

// A candidate in a short text also has a cursor set up and the filter run again. Besides, the text
// has not been seen, and a further check costs little beside a wrong guess at it.
double PartFilter::cost_of_verifying(size_t starts, const Costs& costs) {
  return costs.false_candidate * (4 + static_cast<double>(starts - 1) / 2);
}

PartFilter PartFilter::of_motif(const MotifProblem& motif, size_t nearest, size_t furthest,
                                const NibbleModel& model, const ShortSearchOptions& options) {
  const size_t first = narrowest_stretch(motif);
  const NibbleFilter::Choice choice{model, options.costs.of(options.target),
                                    std::min(NibbleSets::positions, motif.size())};
  NibbleFilter::Bucket bucket{NibbleSets::all(),
                              cost_of_verifying(furthest - nearest + 1, options.costs)};
  for (const auto [position, class_index] : motif.constraints()) {
    if (position >= first + choice.span) break;
    if (position < first) continue;
    const size_t place = position - first;
    bucket.sets.clear(place);
    motif.classes()[class_index].members().for_each(
        [&](Byte byte) { bucket.sets.allow(place, byte); });
  }
  return {motif.mismatches() > 0 ? NibbleFilter(bucket, motif.mismatches(), choice)
                                 : NibbleFilter({&bucket, 1}, choice),
          nearest + first, furthest + first};
}

OwnedPrefilter member_prefilter(const OneMatchMember& member, const PartFilter& first,
                                const std::optional<PartFilter>& second,
                                const ShortSearchOptions& options) {
  const NibbleLoop loop = nibble_loop(first.filter, options.target);
  const double cost = first.filter.cost + (second ? second->filter.cost : 0);
  if (loop == nullptr || first.filter.most_failures >= first.filter.checks) return nullptr;
  if (!second)
    return std::make_unique<const MemberPrefilter<1>>(member, std::array{first}, loop, cost);
  return std::make_unique<const MemberPrefilter<2>>(member, std::array{first, *second}, loop, cost);
}

OwnedPrefilter MotifProblem::make_prefilter(const ShortSearchOptions& options) const {
  return member_prefilter(
      *this, PartFilter::of_motif(*this, 0, 0, NibbleModel(*this, options), options), {}, options);
}

}  // namespace leapfind::detail
