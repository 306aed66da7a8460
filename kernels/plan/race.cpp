#include "plan/race.hpp"

#include <chrono>

namespace leapfind::detail {
namespace {

constexpr auto relaxed = std::memory_order_relaxed;

// In nanoseconds: what it takes to sample a text and estimate plans, or to prepare a challenger.
constexpr double planning_time = 1500;
// A slice of this length is timed to about 1%.
constexpr double duel_slice_time = 2000;
// Between duels, slices are long enough for their set-up and timing to vanish.
constexpr double cruise_slice_time = 60'000;
// The leader, a warm-up, and up to three times the challenger and the leader again.
constexpr size_t slices_in_a_duel = 8;

enum class Phase : uint8_t { opening, cruise, lead_in, warm_up, challenger, leader };

constexpr RaceRules usual_rules;

size_t bytes_in(double nanoseconds, double pace) {
  return static_cast<size_t>(std::min(nanoseconds / std::max(pace, 1e-5), 1e9));
}

}  // namespace

// One search's part in the race.
struct Race::Lane {
  Tier tier;
  Phase phase = Phase::opening;
  uint8_t heats = 0;       // the challenger's timed slices in this duel
  uint8_t odd_slices = 0;  // in a row, whose pace is unlike the one on record
  const PreparedPlan* leader;
  const PreparedPlan* challenger = nullptr;
  size_t length = 0;  // of the current slice
  size_t searched = 0;
  float leader_pace = 0;
  float challenger_pace = 0;
  float loss = 0;  // nanoseconds, in this duel
  std::array<float, 3> ratios{};
};

uint64_t steady_nanoseconds() noexcept {
  return static_cast<uint64_t>(
      std::chrono::nanoseconds(std::chrono::steady_clock::now().time_since_epoch()).count());
}

Race::Race(PlanSource& source, const MatchShape& shape, const RaceRules* rules)
    : source_(source),
      rules_(rules != nullptr ? *rules : usual_rules),
      shortest_match_(shape.shortest),
      // A change of plan may cost O(m), which a slice of this length pays for.
      shortest_slice_(std::max(rules_.shortest_slice, rules != nullptr ? 1 : 16 * shape.longest)) {}

const PreparedPlan& Race::leader(Tier tier) noexcept {
  Standings& standings = standings_[index_of(tier)];
  if (const PreparedPlan* const known = standings.leader.load(std::memory_order_acquire))
    return *known;
  const PlanSource::Choice choice = source_.choose(tier, {});
  if (choice.plan == nullptr) return source_.fallback();
  standings.pace.store(static_cast<float>(choice.estimate), relaxed);
  standings.leader.store(choice.plan, std::memory_order_release);
  return *choice.plan;
}

void Race::begin_slice(const Text& text, Cursor& cursor) noexcept {
  // Kept, so that a stream's short seams do not change the tier.
  cursor.buffer_size = cursor.footprint(text);
  const Tier tier = source_.costs().tier_of(cursor.buffer_size);
  Lane& lane = cursor.race.open<Lane>([&] { return Lane{.tier = tier, .leader = nullptr}; });
  if (lane.tier != tier) lane = {.tier = tier, .leader = nullptr, .searched = lane.searched};
  // A text that comes in pieces is taken to go on for as long as its hint says.
  const size_t starts_left = std::max(text.starts(shortest_match_) - cursor.next, cursor.size_hint);
  Standings& standings = standings_[index_of(tier)];

  if (lane.phase <= Phase::cruise) {
    lane.leader = &leader(tier);
    const size_t from = std::min(cursor.next, minus_or_zero(text.size, 64 * kib));
    const bool due = lane.phase == Phase::cruise && standings.wait.load(relaxed) <= 0 &&
                     !source_.options().forced;
    // What lies ahead is about to be read in any case.
    if (!due || !begin_duel(lane, Text(text.view().substr(from, 256 * kib)), starts_left))
      return begin_cruise(lane, starts_left, cursor);
  }
  const bool challenging = lane.phase == Phase::warm_up || lane.phase == Phase::challenger;
  const size_t length =
      lane.phase == Phase::warm_up ? std::max(shortest_slice_, lane.length / 2) : lane.length;
  cursor.slice = {challenging ? lane.challenger : lane.leader, length, length};
}

void Race::begin_cruise(Lane& lane, size_t starts_left, Cursor& cursor) {
  const Standings& standings = standings_[index_of(lane.tier)];
  const double pace = standings.pace.load(relaxed);
  const bool long_enough =
      starts_left >= slices_in_a_duel * shortest_slice_ && !source_.options().forced;
  // An early match pays for no racing.
  const double time = lane.phase == Phase::opening
                          ? planning_time
                          : std::min<double>(cruise_slice_time, standings.wait.load(relaxed));
  lane.length =
      std::max(4 * shortest_slice_, bytes_in(std::max(time, 0.0) * rules_.time_scale, pace));
  // The last slice of a text ends with it, and is long enough to be timed.
  if (lane.length + 2 * shortest_slice_ > starts_left && cursor.size_hint == 0)
    lane.length = starts_left;
  const bool timed = lane.phase == Phase::cruise && lane.length >= 2 * shortest_slice_ &&
                     !source_.options().forced;
  if (!long_enough && lane.phase == Phase::opening && cursor.size_hint == 0)
    lane.length = std::max(lane.length, starts_left);
  cursor.slice = {lane.leader, lane.length, timed ? lane.length : 0};
}

// Opens a round if none is under way, and finds its next challenger.
bool Race::begin_duel(Lane& lane, Text ahead, size_t starts_left) {
  Standings& standings = standings_[index_of(lane.tier)];
  double pace = standings.pace.load(relaxed);
  const double time_left = pace * static_cast<double>(starts_left);
  const bool first = !standings.measured.load(relaxed);
  const bool repaid =
      time_left + pace * static_cast<double>(lane.searched) >= rules_.patience * planning_time / 2;
  if (starts_left < slices_in_a_duel * shortest_slice_ || (first && !repaid)) return false;

  if (!standings.in_round.load(relaxed)) {
    const PlanSource::Choice choice = source_.choose(lane.tier, ahead);
    if (choice.plan == nullptr) return false;
    standings.in_round.store(true, relaxed);
    // A choice that has seen the text replaces a mere guess without a duel.
    if (standings.rounds.fetch_add(1, relaxed) == 0 &&
        !standings.chosen_on_text.exchange(true, relaxed)) {
      standings.pace.store(static_cast<float>(choice.estimate), relaxed);
      standings.measured.store(false, relaxed);
      standings.leader.store(lane.leader = choice.plan, std::memory_order_release);
      pause(standings, 0);
      return false;
    }
  }
  lane.challenger = source_.next_challenger(*lane.leader, lane.tier, pace);
  if (lane.challenger == nullptr) {
    standings.in_round.store(false, relaxed);
    pause(standings, 4 * planning_time);
    return false;
  }
  // Other threads go on with the leader meanwhile.
  pause(standings, 0);
  lane.length = std::clamp(bytes_in(duel_slice_time * rules_.time_scale, pace), shortest_slice_,
                           starts_left / slices_in_a_duel);
  lane.phase = Phase::lead_in;
  lane.heats = 0;
  lane.loss = 0;
  return true;
}

void Race::pause(Standings& standings, double loss) const {
  // Each round that finds the text unchanged is four times as frugal as the one before.
  const size_t settled = std::min<size_t>(minus_or_zero(standings.rounds.load(relaxed), 1), 3);
  const double patience = rules_.patience * static_cast<double>(size_t{1} << 2 * settled);
  // A thread that was descheduled has lost no time to the challenger.
  standings.wait.store(
      static_cast<float>(patience * (planning_time + std::clamp(loss, 0.0, 100'000.0))), relaxed);
}

void Race::end_slice(Cursor& cursor) noexcept {
  Lane& lane = cursor.race.open<Lane>([] { return Lane{}; });
  const Slice& slice = cursor.slice;
  const bool timed = slice.timed > 0 && 2 * slice.timed >= std::min(lane.length, shortest_slice_);
  const double pace =
      timed ? static_cast<double>(slice.nanoseconds + 1) / static_cast<double>(slice.timed) : 0;
  lane.searched += lane.length;
  if (lane.phase <= Phase::cruise) return end_cruise(lane, pace);
  if (!timed) {
    lane.phase = Phase::cruise;
  } else if (lane.phase == Phase::lead_in) {
    lane.leader_pace = static_cast<float>(pace);
    lane.phase = Phase::warm_up;
  } else if (lane.phase == Phase::leader) {
    judge(lane, pace);
  } else {
    lane.challenger_pace = static_cast<float>(pace);
    lane.loss += static_cast<float>((pace - lane.leader_pace) * static_cast<double>(slice.timed));
    lane.phase = lane.phase == Phase::warm_up ? Phase::challenger : Phase::leader;
  }
}

void Race::end_cruise(Lane& lane, double pace) {
  lane.phase = Phase::cruise;
  if (lane.searched < slices_in_a_duel * shortest_slice_ || source_.options().forced) return;
  Standings& standings = standings_[index_of(lane.tier)];
  const double expected = standings.pace.load(relaxed);
  const double spent = (pace > 0 ? pace : expected) * static_cast<double>(lane.length);
  standings.wait.store(static_cast<float>(standings.wait.load(relaxed) - spent), relaxed);
  if (pace == 0) return;
  const bool odd =
      standings.measured.load(relaxed) && (pace > 1.5 * expected || 1.5 * pace < expected);
  lane.odd_slices = odd ? static_cast<uint8_t>(lane.odd_slices + 1) : 0;
  if (!standings.measured.load(relaxed) || lane.odd_slices >= 2) {
    standings.pace.store(static_cast<float>(pace), relaxed);
    standings.measured.store(true, relaxed);
  }
  if (lane.odd_slices < 2) return;
  lane.odd_slices = 0;
  // The text has changed. A round that is under way goes on, or an uneven text would never see one
  // end.
  if (standings.rounds.load(relaxed) <= 1 && standings.in_round.load(relaxed)) return;
  standings.in_round.store(false, relaxed);
  standings.rounds.store(0, relaxed);
  standings.wait.store(
      std::min(standings.wait.load(relaxed), static_cast<float>(rules_.patience * planning_time)),
      relaxed);
}

// After the leader's slice that follows the challenger's.
void Race::judge(Lane& lane, double pace) {
  // Noise only ever slows a slice, so the leader counts with the better of its two.
  const float ratio = lane.challenger_pace / std::min(lane.leader_pace, static_cast<float>(pace));
  lane.leader_pace = static_cast<float>(pace);
  lane.ratios[lane.heats++] = ratio;
  const auto heats = std::span(lane.ratios).first(lane.heats);
  constexpr float clear_gain = 0.985F;
  const auto wins = std::ranges::count_if(heats, [](float one) { return one < clear_gain; });
  const bool won = wins == 2;
  const bool lost = std::ssize(heats) - wins == 2 || (heats.size() == 1 && ratio > 1.25F);
  if (!won && !lost) {
    lane.phase = Phase::challenger;
    return;
  }
  Standings& standings = standings_[index_of(lane.tier)];
  if (won) {
    standings.leader.store(lane.challenger, std::memory_order_release);
    standings.measured.store(false, relaxed);
    standings.pace.store(lane.challenger_pace, relaxed);
  }
  if (rules_.on_duel != nullptr) (*rules_.on_duel)(*lane.challenger, ratio, won);
  pause(standings, lane.loss);
  lane.phase = Phase::cruise;
}

}  // namespace leapfind::detail
