// How two ways of doing the same work are compared by their timings. Plans, the two ways to search
// a column, and the two ways to read a file are all judged by this.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace leapfind::detail {

// A challenger against the leader. The best of three timings wins.
class Duel {
 public:
  enum class Verdict { open, won, lost };

  // Takes the challenger's time over the leader's, for the same amount of work.
  Verdict add(double ratio) {
    ++(ratio < clear_gain ? wins_ : losses_);
    if (wins_ == 2) return Verdict::won;
    return losses_ == 2 || ratio >= hopeless ? Verdict::lost : Verdict::open;
  }

 private:
  // One timing is good to about 1%, so a smaller gain may be noise.
  static constexpr double clear_gain = 0.985;
  // A challenger that is this much slower would not win later, and each further try costs as much.
  static constexpr double hopeless = 1.2;

  std::uint8_t wins_ = 0;
  std::uint8_t losses_ = 0;
};

// Duels between two ways of working through a series of batches. Every batch is real work, so a
// duel costs only what the slower way loses. The first way leads at the start.
class TwoWayRace {
 public:
  bool second_is_next() const { return second_leads_ != (batches_until_duel_ == 0); }

  // Takes the time of one batch, for each unit of its work. Unless `worth_a_duel`, the batch brings
  // the next duel no nearer.
  void record(bool by_second, double time, bool worth_a_duel) {
    if (by_second == second_leads_) {
      leader_time_ = time;
      if (worth_a_duel && batches_until_duel_ > 0) --batches_until_duel_;
      return;
    }
    const Duel::Verdict verdict = duel_.add(time / leader_time_);
    batches_until_duel_ = 1;
    if (verdict == Duel::Verdict::open) return;
    duel_ = {};
    if (verdict == Duel::Verdict::won) second_leads_ = by_second;
    const double loss = std::max(time, leader_time_) / std::min(time, leader_time_) - 1;
    batches_until_duel_ = static_cast<std::size_t>(std::min(2 + overhead_divisor * loss, 1000.0));
  }

 private:
  // Duels are spaced so that they cost about one part in this many, which is 3%.
  static constexpr double overhead_divisor = 32;

  Duel duel_;
  bool second_leads_ = false;
  double leader_time_ = 1;
  std::size_t batches_until_duel_ = 1;
};

}  // namespace leapfind::detail
