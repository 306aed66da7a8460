#include "tuner/call_tuner.hpp"

namespace leapfind::autotune {

using detail::CallSettings;
using detail::kib;
using detail::mib;
using std::size_t;

CallTuner::CallTuner(const TuneOptions& options, std::vector<CallText> texts, std::span<char> arena,
                     const Clock& clock)
    : options_(options),
      texts_(std::move(texts)),
      sizes_(options.call_sizes),
      arena_(arena),
      clock_(clock) {
  if (sizes_.empty()) {
    sizes_.assign(usual_call_sizes.begin(), usual_call_sizes.end());
    // It lies beyond the size at which any pattern is planned for.
    sizes_.push_back(4 * mib);
  }
  std::ranges::sort(sizes_);
  sizes_.erase(std::unique(sizes_.begin(), sizes_.end()), sizes_.end());
}

CallSource CallTuner::calls_on(std::string_view part, size_t size) {
  const std::span<char> text = arena_.first(std::min(arena_.size(), size + mib));
  lay_out(part, text);
  return {{text.data(), text.size()}, options_.patterns, ++seed_};
}

// Whether it is faster on the whole and slower nowhere. `test.seconds` is for all the texts and
// sizes.
bool CallTuner::challenger_wins(std::span<const CallText> texts, Part part, Sizes sizes,
                                GainTest test) {
  test.seconds /= static_cast<double>(texts.size() * sizes.size());
  std::vector<Gain> gains;
  for (const CallText& text : texts) {
    for (const size_t size : sizes) {
      CallSource calls = calls_on(part(*text.sample), size);
      if (gains.emplace_back(test.in_calls(calls, size)).is_clear_loss()) return false;
    }
  }
  return Gain::mean(gains).is_clear();
}

CallTuner::Sizes CallTuner::sizes_that_choose() const {
  const CallSettings& settings = best_->costs.calls;
  return {std::ranges::upper_bound(sizes_, settings.fixed_size),
          std::ranges::upper_bound(sizes_, std::max(settings.fixed_size, settings.plan_size))};
}

void CallTuner::try_frequencies(ProfileRecord& profile, double seconds) {
  for (const CallText& text : texts_) {
    TextKind& kind = *std::ranges::find(profile.texts, text.name, &TextKind::name);
    kind.guides_calls = true;
    const GainTest test{tuning_of(profile), best_, clock_,
                        seconds / static_cast<double>(texts_.size())};
    kind.guides_calls = challenger_wins({&text, 1}, held_out_part, sizes_that_choose(), test);
    if (kind.guides_calls) best_ = test.challenger;
  }
}

// Of the many values that are tried some win by chance, so a winner has to win again.
bool CallTuner::try_setting(Setting setting, size_t value, Sizes sizes) {
  auto changed = std::make_shared<detail::Tuning>(*best_);
  changed->costs.calls.*setting = value;
  const GainTest test{changed, best_, clock_, duel_seconds_};
  if (!challenger_wins(texts_, tuned_part, sizes, test) ||
      !challenger_wins(texts_, held_out_part, sizes, test))
    return false;
  best_ = changed;
  return true;
}

// Moves a threshold past one size of call after another, while the calls of that size gain.
void CallTuner::move_threshold(Setting threshold, size_t least, size_t most) {
  const auto above = std::ranges::upper_bound(sizes_, best_->costs.calls.*threshold);
  auto size = above;
  while (size != sizes_.end() && 2 * *size <= most && try_setting(threshold, 2 * *size, {size, 1}))
    ++size;
  if (size != above) return;
  while (size != sizes_.begin() && size[-1] / 2 >= least &&
         try_setting(threshold, size[-1] / 2, {size - 1, 1}))
    --size;
}

void CallTuner::tune(ProfileRecord& profile, double seconds) {
  best_ = tuning_of(profile);
  // The built-in samples are generated, so their frequencies are not those of anyone's text.
  if (!options_.samples.empty()) try_frequencies(profile, seconds /= 2);

  // Each setting is tried in both directions, and some are tried again.
  constexpr double usual_duels = 14;
  duel_seconds_ = seconds / usual_duels;
  const CallSettings before = best_->costs.calls;
  for (const size_t bits : {before.filter_bits + 2, before.filter_bits - 2}) {
    if (try_setting(&CallSettings::filter_bits, bits, sizes_that_choose())) break;
  }
  for (const size_t distance : {2 * before.prefetch, before.prefetch / 2, size_t{0}}) {
    if (try_setting(&CallSettings::prefetch, distance, sizes_that_choose())) break;
  }
  move_threshold(&CallSettings::fixed_size, 64, 16 * kib);
  move_threshold(&CallSettings::early_plan_size, 16 * kib, 64 * mib);
  move_threshold(&CallSettings::plan_size, 16 * kib, 64 * mib);

  for (const auto& setting : named_costs(best_->costs.calls)) {
    if (std::ranges::count(named_costs(before), setting) == 0)
      profile.costs.push_back(
          {std::string(detail::call_prefix).append(setting.first), setting.second});
  }
}

void CallTuner::forget(ProfileRecord& profile) {
  for (TextKind& text : profile.texts) text.guides_calls = false;
  std::erase_if(profile.costs, detail::is_call_setting);
}

std::vector<std::pair<size_t, Gain>> CallTuner::check(ProfileRecord& profile, double seconds) {
  const GainTest test{tuning_of(profile), nullptr, clock_,
                      seconds / static_cast<double>(texts_.size() * sizes_.size())};
  std::vector<std::pair<size_t, Gain>> by_size;
  profile.calls.clear();
  for (const size_t size : sizes_) {
    std::vector<Gain> gains;
    for (const CallText& text : texts_) {
      CallSource calls = calls_on(held_out_part(*text.sample), size);
      CallMeasurement& seen = profile.calls.emplace_back(CallMeasurement{
          .text = text.name, .size = size, .patterns = digest_of_patterns(options_.patterns)});
      gains.push_back(test.in_calls(calls, size, &seen));
    }
    by_size.emplace_back(size, Gain::mean(gains));
  }
  return by_size;
}

}  // namespace leapfind::autotune
