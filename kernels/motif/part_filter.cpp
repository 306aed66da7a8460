#include "motif/part_filter.hpp"

namespace leapfind::detail {
namespace {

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

// Among a motif's first few positions, those whose members agree in nearly all their bits.
struct PartFilter::NarrowPositions {
  static constexpr size_t span = 64;

  explicit NarrowPositions(const MotifProblem& motif) {
    const auto constraints = motif.constraints();
    for (size_t i = 0; i < constraints.size() && constraints[i].position < span; ++i) {
      const uint32_t position = constraints[i].position;
      const ByteClass& allowed = motif.classes()[constraints[i].class_index];
      // Two bits leave room for both cases of T and U.
      if (count_bits(allowed.differing_bits()) > 2) continue;
      folds[position] = allowed.differing_bits();
      bytes[position] = allowed.members().lowest() | folds[position];
      has_folds = has_folds || folds[position] != 0;
      // Text has small letters more often than capitals.
      typical[count] = allowed.members().is_both_cases_of_a_letter()
                           ? bytes[position]
                           : motif.typical_bytes().data[i];
      positions[count++] = static_cast<Byte>(position);
    }
  }

  // By position, as in an `ExactPattern`.
  std::array<Byte, span> bytes{};
  std::array<Byte, span> folds{};
  bool has_folds = false;
  // For each narrow one.
  std::array<Byte, span> typical{};
  std::array<Byte, span> positions{};
  size_t count = 0;
};

// A candidate in a short text also has a cursor set up and the filter run again. Besides, the text
// has not been seen, and a further check costs little beside a wrong guess at it.
double PartFilter::cost_of_verifying(size_t starts, const Costs& costs) {
  return costs.false_candidate * (4 + static_cast<double>(starts - 1) / 2);
}

bool PartFilter::try_probes(const MotifProblem& motif, const ShortSearchOptions& options) {
  if (motif.mismatches() > 0) return false;
  auto narrow = std::make_shared<const NarrowPositions>(motif);
  if (narrow->count == 0 || narrow->count < std::min(motif.constraints().size(), ShortProbes::most))
    return false;
  // A candidate costs several times what it does in the search for an exact pattern.
  CallSettings settings = options.costs.calls;
  settings.filter_bits += 3 + static_cast<size_t>(std::bit_width(furthest_ - nearest_));
  ShortProbes probes = ShortProbes::rarest(narrow->typical.data(), narrow->count, settings);
  for (uint32_t& probe : probes.positions) probe = narrow->positions[probe];
  probes_ = {{narrow->bytes.data(), std::min(motif.size(), NarrowPositions::span),
              narrow->has_folds ? narrow->folds.data() : nullptr},
             probes,
             settings.prefetch};
  probe_loop_ = short_filter(probes_, options.target);
  cost_ = probes.count * options.costs.of(options.target).split_load;
  // Where the probes ran out of positions, each is taken to pass one start in eight, as a letter
  // does that follows its usual neighbours.
  if (probes.count == narrow->count)
    cost_ += cache_line * cost_of_verifying(1, options.costs) /
             static_cast<double>(size_t{1} << 3 * probes.count);
  probed_ = std::move(narrow);
  return true;
}

void PartFilter::use_nibbles(const NibbleFilter& nibbles, const Target& target) {
  nibbles_ = std::make_shared<const NibbleFilter>(nibbles);
  cost_ = nibbles.cost;
  if (nibbles.most_failures < nibbles.checks) nibble_loop_ = nibble_loop(nibbles, target);
}

PartFilter::PartFilter(const NibbleFilter& nibbles, size_t nearest, size_t furthest,
                       const Target& target)
    : nearest_(nearest), furthest_(furthest) {
  use_nibbles(nibbles, target);
}

PartFilter::PartFilter(const MotifProblem& motif, size_t nearest, size_t furthest,
                       const ShortSearchOptions& options)
    : nearest_(nearest), furthest_(furthest) {
  if (try_probes(motif, options)) return;
  const size_t first = narrowest_stretch(motif);
  nearest_ += first;
  furthest_ += first;
  const NibbleModel model(motif, options);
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
  use_nibbles(motif.mismatches() > 0 ? NibbleFilter(bucket, motif.mismatches(), choice)
                                     : NibbleFilter({&bucket, 1}, choice),
              options.target);
}

}  // namespace leapfind::detail
