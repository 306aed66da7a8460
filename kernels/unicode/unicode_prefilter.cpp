// A Unicode pattern's prefilter: a layout's motif, or else the first two bytes of one of its other
// forms.

#include "motif/member_prefilter.hpp"
#include "unicode/unicode_problem.hpp"

namespace leapfind::detail {
namespace {

std::optional<PartFilter> filter_for_other_forms(std::span<const OtherForm> forms,
                                                 const NibbleModel& model,
                                                 const ShortSearchOptions& options) {
  if (forms.empty()) return {};
  uint64_t distances = 0;
  size_t span = 2;
  for (const auto& [character, own] : forms) {
    distances |= own;
    span = std::min<size_t>(span, character->size);
  }
  const size_t nearest = lowest_bit(distances);
  const auto furthest = static_cast<size_t>(std::bit_width(distances) - 1);
  // Characters that begin alike share a bucket, which then lets nothing else through.
  std::array<NibbleFilter::Bucket, NibbleFilter::buckets> buckets{};
  std::vector<Byte> leads;
  for (const OtherForm& form : forms) {
    const Byte lead = form.character->byte(0);
    const auto place = static_cast<size_t>(std::ranges::find(leads, lead) - leads.begin());
    if (place == leads.size()) leads.push_back(lead);
    NibbleFilter::Bucket& bucket = buckets[place % buckets.size()];
    bucket.verifying = PartFilter::cost_of_verifying(furthest - nearest + 1, options.costs);
    for (size_t i = 0; i < span; ++i) bucket.sets.allow(i, form.character->byte(i));
  }
  // The pattern does not tell which other characters the text has, so no check is left out.
  return PartFilter(
      NibbleFilter(buckets, {model, options.costs.of(options.target), span, 2 * span}), nearest,
      furthest, options.target);
}

}  // namespace

OwnedPrefilter UnicodeProblem::make_prefilter(const ShortSearchOptions& options) const {
  const NibbleModel model(*this, options);
  OwnedPrefilter best;
  for (const Layout& layout : layouts_) {
    OwnedPrefilter own =
        member_prefilter(*this, PartFilter(*layout.motif(), 0, 0, options),
                         filter_for_other_forms(layout.other_forms(), model, options));
    if (own != nullptr && (best == nullptr || own->cost() < best->cost())) best = std::move(own);
  }
  return best;
}

}  // namespace leapfind::detail
