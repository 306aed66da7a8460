#include "exact/probe_set.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "core/assertions.hpp"

namespace leapfind::detail {
namespace {

// Neighbouring bytes are correlated ("th", the bytes of one UTF-8 character), so a probe beside
// another filters less than its frequency promises. Its pass rate moves this share of the way
// towards 1.
float dependence(size_t a, size_t b) {
  constexpr std::array<float, 4> by_distance = {1.0F, 0.1F, 0.03F, 0.01F};
  const size_t distance = a > b ? a - b : b - a;
  return distance < by_distance.size() ? by_distance[distance] : 0.0F;
}

// The first byte that breaks a short period with which the pattern begins, and the byte one period
// before it. A text with that period never has both, however common each is.
std::optional<std::array<size_t, 2>> break_in_period(const ExactPattern& pattern) {
  constexpr size_t longest_period = 8;
  for (size_t period = 2; period <= longest_period && 2 * period < pattern.size; ++period) {
    const size_t kept =
        ExactPattern{pattern.bytes, pattern.size - period}.mismatch(pattern.bytes + period);
    // The period has to last for a whole repeat, and for 8 bytes or a quarter of the pattern.
    if (kept < std::max(period, std::min<size_t>(8, pattern.size / 4))) continue;
    if (kept + period == pattern.size) break;
    return std::array{kept + period, kept};
  }
  return {};
}

}  // namespace

bool ProbeSet::contains(size_t position) const {
  return std::ranges::count(positions(), position) > 0;
}

void ProbeSet::add(size_t position) {
  LEAPFIND_ASSERT(size_ < max_probes && !contains(position));
  const auto narrow = static_cast<uint32_t>(position);
  positions_[size_++] = narrow;
  leftmost_ = std::min(leftmost_, narrow);
  rightmost_ = std::max(rightmost_, narrow);
}

ProbeSet ProbeSet::first(size_t count) const {
  ProbeSet some;
  for (const size_t position : positions().first(std::min(count, size()))) some.add(position);
  return some;
}

void ProbeSet::remove(size_t index) {
  ProbeSet rest;
  for (size_t i = 0; i < size_; ++i) {
    if (i != index) rest.add(positions_[i]);
  }
  *this = rest;
}

ProbePicker::ProbePicker(const ExactPattern& pattern, const ByteModel& bytes)
    : pattern_(pattern), listed_(static_cast<uint32_t>(std::min(pattern.size, shortlist_size))) {
  const auto rarest_in = [&](size_t begin, size_t end) {
    const auto frequency = [&](Byte byte) { return bytes.frequency(byte); };
    const Byte* rarest =
        std::ranges::min_element(pattern.bytes + begin, pattern.bytes + end, {}, frequency);
    return static_cast<uint32_t>(rarest - pattern.bytes);
  };
  // Probes within a cache line of each other share their loads. So take the line around the
  // rarest byte, and list the rarest position of each equal section of it.
  const size_t span = std::min<size_t>(pattern.size, 64);
  const auto flaw = break_in_period(pattern);
  size_t centre = span < pattern.size || flaw ? rarest_in(0, pattern.size) : 0;
  // The two are worth probing first unless the pattern has a much rarer byte.
  has_flaw_ = flaw && std::ranges::all_of(*flaw, [&](size_t position) {
                return bytes.frequency(pattern.bytes[position]) <=
                       2 * bytes.frequency(pattern.bytes[centre]);
              });
  if (has_flaw_) centre = flaw->front();
  const size_t first = std::min(minus_or_zero(centre, span / 2), pattern.size - span);
  for (size_t i = 0; i < listed_; ++i) {
    shortlist_[i] = span == listed_ ? static_cast<uint32_t>(i)
                                    : rarest_in(first + i * span / shortlist_size,
                                                first + (i + 1) * span / shortlist_size);
  }
  for (size_t i = 0; has_flaw_ && i < 2; ++i) {
    // The period is at least as long as a section, so the two lie in different ones.
    const size_t position = (*flaw)[i];
    flaw_sections_[i] = static_cast<Byte>(((position - first + 1) * listed_ - 1) / span);
    shortlist_[flaw_sections_[i]] = static_cast<uint32_t>(position);
  }
}

ProbeRanking ProbePicker::rank(const ByteModel& bytes, size_t fewest) const {
  constexpr float negligible = 1e-5F;
  constexpr float taken = 2;  // more than any chance
  std::array<float, shortlist_size> storage{};
  const std::span chances = std::span(storage).first(listed_);
  for (size_t i = 0; i < listed_; ++i) chances[i] = bytes.match_chance(pattern_, shortlist_[i]);

  ProbeRanking ranking;
  float passing = 1;
  for (size_t count = 0;
       count < std::min<size_t>(max_probes, listed_) && (count < fewest || passing > negligible);
       ++count) {
    const size_t best =
        has_flaw_ && count < 2
            ? flaw_sections_[count]
            : static_cast<size_t>(std::ranges::min_element(chances) - chances.begin());
    ranking.chances[count] = passing *= chances[best];
    ranking.probes.add(shortlist_[best]);
    chances[best] = taken;
    for (size_t i = minus_or_zero(best, 3); i < std::min<size_t>(listed_, best + 4); ++i) {
      if (chances[i] <= 1)
        chances[i] += (1 - chances[i]) * dependence(shortlist_[i], shortlist_[best]);
    }
  }
  return ranking;
}

size_t ProbeRanking::worthwhile(size_t break_even, size_t fewest, size_t most) const {
  const size_t limit = std::min(most, probes.size());
  size_t count = std::min(fewest, limit);
  while (count < limit &&
         (chance(count) - chance(count + 1)) * static_cast<double>(break_even) >= 1)
    ++count;
  return count;
}

void ProbeLearner::add_probe(const ProbePolicy& policy, size_t position) {
  constexpr size_t longest_drop_after = 2 * mib;
  if (probes_.size() == max_probes && policy.most == max_probes)
    probes_.remove(replaced_++ % max_probes);
  if (probes_.size() < policy.most && !probes_.contains(position)) probes_.add(position);
  if (std::exchange(just_dropped_, false))
    drop_after_ = std::min(4 * drop_after_, longest_drop_after);
  debt_ = 0;
  bytes_since_change_ = 0;
}

void ProbeLearner::drop_probes(const ProbePicker& picker, const ProbePolicy& policy) {
  // Probes that were chosen from the text's own byte counts are seldom too many, so they stay
  // longer. But those counts cannot show that the two at a flaw are enough for a periodic text.
  constexpr size_t drop_picked_after = mib;
  const bool trusted = probes_.size() <= picked_ && !picker.has_flaw();
  if (trusted && bytes_since_change_ < drop_picked_after) return;
  if (bytes_since_change_ < (just_dropped_ ? 4 * epoch : drop_after_)) return;
  if (just_dropped_) drop_after_ = 2 * epoch;
  just_dropped_ = probes_.size() > policy.fewest;
  // Drop a third of the extra probes at a time, so that one bad stretch does not slow the search
  // for long.
  for (size_t surplus = (probes_.size() - policy.fewest + 2) / 3; just_dropped_ && surplus > 0;
       --surplus) {
    probes_.remove(probes_.size() - 1);
  }
  if (just_dropped_) run_ = trial_run;
  bytes_since_change_ = 0;
}

void ProbeLearner::end_epoch(const ProbePicker& picker, const ProbePolicy& policy,
                             std::string_view ahead) {
  constexpr size_t worth_sampling = 128 * kib;
  const size_t m = picker.pattern().size;
  // Covering the pattern spares matches their verification, but costs every missing probe. Dense
  // matches are verified from a bitmap, for a fraction of a mispredicted false candidate each.
  const size_t missing = m - (filtering_ != 0 ? filtering_ : probes_.size());
  const bool cover = m <= policy.most && matches_ * policy.break_even / 8 > passed_ * missing;
  bytes_since_change_ += std::exchange(passed_, 0);
  matches_ = 0;
  if (cover) {
    if (filtering_ == 0) filtering_ = probes_.size();
    for (size_t position = 0; position < m; ++position) {
      if (!probes_.contains(position)) probes_.add(position);
    }
    if (missing > 0) return;
  }
  if (const size_t kept = std::exchange(filtering_, 0); kept != 0) {
    while (probes_.size() > kept) probes_.remove(probes_.size() - 1);
  }
  // For a text that comes in pieces, the bytes passed so far stand for its length.
  const bool long_text =
      ahead.size() >= (++epochs_ > 8 ? 4 * ByteModel::small_sample : worth_sampling);
  // Probes that were picked on another text stay until they let too many false candidates through.
  const bool doubtful = picked_ == 0 ? probes_.size() > std::max<size_t>(2, policy.fewest) ||
                                           !sparse() || doubts_order_
                                     : probes_.size() > picked_ + 1;
  if (doubtful && long_text && !std::exchange(sampled_here_, true)) {
    const Text sample(ahead.substr(0, worth_sampling));  // about to be read in any case
    const ProbeRanking ranking =
        picker.rank(ByteModel::measure(sample, ByteModel::small_sample), policy.fewest);
    probes_ =
        ranking.probes.first(ranking.worthwhile(policy.break_even, policy.fewest, policy.most));
    picked_ = probes_.size();
    run_ = trial_run;
  } else {
    drop_probes(picker, policy);
  }
}

}  // namespace leapfind::detail
