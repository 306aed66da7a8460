#include "plan/race.hpp"

#include <chrono>

namespace leapfind::detail {
namespace {

constexpr auto relaxed = std::memory_order_relaxed;

// Roughly the nanoseconds that it takes to sample a text and estimate plans, or to prepare a
// challenger.
constexpr double planning_time = 2000;
// A slice of this length is timed to about 1%.
constexpr double duel_slice_time = 2500;
// Between duels, slices are long enough for their set-up and timing to vanish.
constexpr double steady_slice_time = 60'000;
// The leader, a warm-up, and up to three times the challenger and the leader again.
constexpr size_t slices_in_a_duel = 8;

constexpr RaceRules usual_rules;

}  // namespace

enum class Race::Phase : uint8_t {
  first_slice,
  steady_state,
  lead_in,
  warm_up,
  challenger,
  leader
};

// One search's part in the race.
struct Race::SearchState {
  Tier tier = Tier::core;
  Phase phase = Phase::first_slice;
  Duel duel{};
  uint8_t odd_slices = 0;  // in a row, whose speed is unlike the one on record
  const PreparedPlan* leader = nullptr;
  const PreparedPlan* challenger = nullptr;
  size_t length = 0;  // of the current slice
  size_t searched = 0;
  double leader_ns_per_byte = 0;
  double challenger_ns_per_byte = 0;
  double loss = 0;  // nanoseconds, in this duel
};

Race::Race(PlanSource& source, const MatchShape& shape, const RaceRules* rules)
    : source_(source),
      rules_(rules != nullptr ? *rules : usual_rules),
      shortest_match_(shape.shortest),
      // A change of plan may cost O(m), which a slice of this length pays for.
      shortest_slice_(std::max(rules_.shortest_slice,
                               static_cast<size_t>(16 * rules_.time_scale) * shape.longest)) {}

size_t Race::bytes_in(double nanoseconds, double ns_per_byte) const {
  return static_cast<size_t>(
      std::clamp(nanoseconds * rules_.time_scale / std::max(ns_per_byte, 1e-5), 0.0, 1e9));
}

void Race::install(const PlanSource::Choice& choice, Tier tier, bool opens_round) {
  Standings& standings = standings_[index_of(tier)];
  standings.ns_per_byte.store(static_cast<float>(choice.estimate), relaxed);
  standings.measured.store(false, relaxed);
  standings.leader.store(choice.plan, std::memory_order_release);
  if (!opens_round) return;
  standings.chosen_on_text.store(true, relaxed);
  standings.in_round.store(true, relaxed);
  standings.rounds.store(1, relaxed);
  pause(tier, 0, true);
}

const PreparedPlan& Race::leader(Tier tier, const Text& seen) noexcept {
  if (const PreparedPlan* const known =
          standings_[index_of(tier)].leader.load(std::memory_order_acquire))
    return *known;
  const PlanSource::Choice choice = source_.choose(tier, seen);
  if (choice.plan == nullptr) return source_.fallback();
  install(choice, tier, seen.size >= TextModel::shortest_sample);
  return *choice.plan;
}

void Race::begin_slice(const Text& text, size_t sure_end, Cursor& cursor) noexcept {
  // Kept, so that a stream's short seams do not change the tier.
  cursor.buffer_size = cursor.footprint(text);
  const Tier tier = source_.costs().tier_of(cursor.buffer_size);
  SearchState& search = cursor.race.open<SearchState>([&] { return SearchState{.tier = tier}; });
  if (search.tier != tier) search = {.tier = tier, .searched = search.searched};
  // A text that comes in pieces is taken to go on for as long as its hint says.
  const size_t starts_left = std::max(text.starts(shortest_match_) - cursor.next, cursor.size_hint);

  // A row or a packet is one slice, and too short to sample or to time.
  if (search.phase == Phase::first_slice && cursor.size_hint == 0 &&
      starts_left < rules_.shortest_timed_call) {
    search.leader = &leader(tier);
    search.length = starts_left;
    cursor.slice = {search.leader, starts_left, 0};
    return;
  }
  if (search.phase <= Phase::steady_state) {
    // A sample is taken from what the search has read, or is about to.
    const size_t reach = std::max(sure_end, std::min(text.size, cursor.next + search.searched));
    const size_t from = std::min(cursor.next, minus_or_zero(reach, 4 * shortest_slice_));
    const Text near(text.data + from, std::min(reach - from, 16 * shortest_slice_));
    const bool long_text =
        starts_left >= rules_.shortest_sampled_text() && source_.sample() == nullptr;
    search.leader =
        &leader(tier, long_text && near.size >= 4 * ByteModel::small_sample ? near : Text());
    const bool due = search.phase == Phase::steady_state &&
                     standings_[index_of(tier)].wait.load(relaxed) <= 0 &&
                     !source_.options().forced;
    if (!due || !begin_duel(search, near, starts_left))
      return begin_steady_slice(search, starts_left, cursor);
  }
  const bool challenging = search.phase == Phase::warm_up || search.phase == Phase::challenger;
  const size_t length =
      search.phase == Phase::warm_up ? std::max(shortest_slice_, search.length / 2) : search.length;
  cursor.slice = {challenging ? search.challenger : search.leader, length, length};
}

void Race::begin_steady_slice(SearchState& search, size_t starts_left, Cursor& cursor) {
  const Standings& standings = standings_[index_of(search.tier)];
  const bool whole_text = cursor.size_hint == 0;
  const bool forced = source_.options().forced.has_value();
  const double ns_per_byte = standings.ns_per_byte.load(relaxed);
  // An early match pays for no racing.
  const bool first_slice = search.phase == Phase::first_slice;
  const double time = first_slice
                          ? planning_time
                          : std::min<double>(steady_slice_time, standings.wait.load(relaxed));
  // A piece of a longer text is cut in any case, and a change of tier has to be noticed.
  search.length =
      std::max(4 * shortest_slice_, bytes_in(forced ? steady_slice_time : time, ns_per_byte));
  // The last slice of a text ends with it, and is long enough to be timed.
  if (whole_text &&
      (forced || starts_left < std::max(2 * search.length, slices_in_a_duel * shortest_slice_)))
    search.length = starts_left;
  const bool timed = !first_slice && !forced && search.length >= 2 * shortest_slice_;
  // Where the text comes in chunks, timing a few of them will do.
  cursor.slice = {search.leader, search.length,
                  timed ? std::max(search.length / 8, 2 * shortest_slice_) : 0};
}

// Opens a round if none is under way, and finds its next challenger.
bool Race::begin_duel(SearchState& search, Text ahead, size_t starts_left) {
  Standings& standings = standings_[index_of(search.tier)];
  const double ns_per_byte = standings.ns_per_byte.load(relaxed);
  if (starts_left < slices_in_a_duel * shortest_slice_ || ahead.size < TextModel::shortest_sample)
    return false;

  if (!standings.in_round.load(relaxed)) {
    // Until the searcher has done some work, only a long search repays a second choice.
    const bool first = !standings.chosen_on_text.load(relaxed);
    const double work =
        ns_per_byte * static_cast<double>(starts_left) - standings.wait.load(relaxed);
    if (first && work < rules_.overhead_divisor * planning_time / 2) return false;
    const PlanSource::Choice choice = source_.choose(search.tier, ahead);
    if (choice.plan == nullptr) return false;
    if (first) {
      // A choice that has seen the text replaces a mere guess without a duel.
      install(choice, search.tier, true);
      search.leader = choice.plan;
      return false;
    }
    standings.in_round.store(true, relaxed);
    standings.rounds.fetch_add(1, relaxed);
  } else if (standings.retry_soon.exchange(false, relaxed) &&
             !source_.has_promising_rival(search.tier, ns_per_byte)) {
    pause(search.tier, 0, false);
    return false;
  }
  search.challenger = source_.next_challenger(*search.leader, search.tier, ns_per_byte);
  if (search.challenger == nullptr) standings.in_round.store(false, relaxed);
  // Other threads go on with the leader meanwhile.
  pause(search.tier, search.challenger == nullptr ? 4 * planning_time : 0, false);
  if (search.challenger == nullptr) return false;
  search.length = std::clamp(bytes_in(duel_slice_time, ns_per_byte), shortest_slice_,
                             starts_left / slices_in_a_duel);
  search.phase = Phase::lead_in;
  search.duel = {};
  search.loss = 0;
  return true;
}

// A `retry_soon` pause is followed by a longer one, unless there is then a promising rival.
void Race::pause(Tier tier, double loss, bool retry_soon) {
  Standings& standings = standings_[index_of(tier)];
  // Each round that finds the text unchanged waits four times as long between duels as the one
  // before.
  const size_t settled = std::min<size_t>(minus_or_zero(standings.rounds.load(relaxed), 1), 2);
  const double overhead_divisor = rules_.overhead_divisor * (retry_soon ? 1 : 4) *
                                  static_cast<double>(size_t{1} << 2 * settled);
  // A thread that was descheduled has lost no time to the challenger.
  standings.wait.store(
      static_cast<float>(overhead_divisor * (planning_time + std::clamp(loss, 0.0, 100'000.0))),
      relaxed);
  standings.retry_soon.store(retry_soon, relaxed);
}

void Race::end_slice(Cursor& cursor) noexcept {
  SearchState& search = cursor.race.open<SearchState>([] { return SearchState(); });
  const Slice& slice = cursor.slice;
  const bool timed = slice.timed > 0 && 2 * slice.timed >= std::min(search.length, shortest_slice_);
  const double ns_per_byte =
      timed ? static_cast<double>(slice.nanoseconds + 1) / static_cast<double>(slice.timed) : 0;
  search.searched += search.length;
  if (search.phase <= Phase::steady_state) return end_steady_slice(search, ns_per_byte);
  if (!timed) {
    search.phase = Phase::steady_state;
  } else if (search.phase == Phase::lead_in) {
    search.leader_ns_per_byte = ns_per_byte;
    search.phase = Phase::warm_up;
  } else if (search.phase == Phase::leader) {
    judge(search, ns_per_byte);
  } else {
    search.challenger_ns_per_byte = ns_per_byte;
    search.loss += (ns_per_byte - search.leader_ns_per_byte) * static_cast<double>(search.length);
    search.phase = search.phase == Phase::warm_up ? Phase::challenger : Phase::leader;
  }
}

void Race::end_steady_slice(SearchState& search, double ns_per_byte) {
  search.phase = Phase::steady_state;
  // Short searches, which threads may run by the million, write nothing that is shared.
  if (search.searched < 4 * shortest_slice_ || source_.options().forced) return;
  Standings& standings = standings_[index_of(search.tier)];
  const double expected = standings.ns_per_byte.load(relaxed);
  const double spent =
      (ns_per_byte > 0 ? ns_per_byte : expected) * static_cast<double>(search.length);
  standings.wait.store(static_cast<float>(standings.wait.load(relaxed) - spent), relaxed);
  if (ns_per_byte == 0) return;
  const bool measured = standings.measured.load(relaxed);
  const bool odd = measured && (ns_per_byte > 1.5 * expected || 1.5 * ns_per_byte < expected);
  search.odd_slices = odd ? static_cast<uint8_t>(search.odd_slices + 1) : 0;
  if (measured && search.odd_slices < 2) return;
  standings.ns_per_byte.store(static_cast<float>(ns_per_byte), relaxed);
  standings.measured.store(true, relaxed);
  search.odd_slices = 0;
  // The text has changed. A first round goes on, or an uneven text would never see one end.
  if (!measured || (standings.rounds.load(relaxed) <= 1 && standings.in_round.load(relaxed)))
    return;
  standings.in_round.store(false, relaxed);
  standings.rounds.store(0, relaxed);
  pause(search.tier, 0, true);
}

// Called after the leader's slice that follows the challenger's.
void Race::judge(SearchState& search, double ns_per_byte) {
  // Noise only ever slows a slice, so the leader counts with the better of its two.
  const double ratio = search.challenger_ns_per_byte /
                       std::min(std::exchange(search.leader_ns_per_byte, ns_per_byte), ns_per_byte);
  const Duel::Verdict verdict = search.duel.add(ratio);
  const bool won = verdict == Duel::Verdict::won;
  if (verdict == Duel::Verdict::open) {
    search.phase = Phase::challenger;
    return;
  }
  if (won) install({search.challenger, search.challenger_ns_per_byte}, search.tier, false);
  if (rules_.on_duel != nullptr) (*rules_.on_duel)(*search.challenger, ratio, won);
  pause(search.tier, search.loss, true);
  search.phase = Phase::steady_state;
}

}  // namespace leapfind::detail
