// Times searches on a text, in calls of one size.
#pragma once

#include <random>

#include <leapfind/autotune.hpp>

#include "engine/engine.hpp"
#include "hardware/clock.hpp"

namespace leapfind::autotune {

// Without their ends.
std::vector<std::string_view> lines_of(std::string_view text);

class Trial {
 public:
  // How the searches of one round get their text.
  enum class Turns {
    // Real text varies too much for any other way. The stretch is then in the core's caches.
    on_one_stretch,
    // So that each finds its text in the tier that the whole has.
    on_new_stretches,
  };
  struct Lap {
    double seconds_per_byte;
    std::size_t matches;
  };
  using Count = std::function<std::size_t(std::string_view stretch)>;

  // Only `part` of the text is read. `call_size` may be `each_line`, or 0 for all the text.
  Trial(std::string_view text, std::string_view part, std::size_t call_size, Turns turns,
        const Clock& clock);

  std::string_view text() const { return part_; }
  // With lines, the mean; with 0, the text's.
  std::size_t call_size() const { return call_size_; }
  bool shares_stretches() const { return turns_ == Turns::on_one_stretch; }

  // Lets a new searcher plan and race, for at most that long.
  void warm_up(const detail::Engine& engine, double seconds);
  // Gives the stretches a length that takes this searcher about that long.
  void fit(const detail::Engine& engine, double seconds);

  void begin_round();
  Lap time(const detail::Engine& engine) {
    return time([&](std::string_view stretch) { return count(engine, stretch); });
  }
  Lap time(const Count& count);

 private:
  // Short calls are made as a program makes them. Of a long one, a stretch will do.
  bool makes_whole_calls() const { return !lines_.empty() || call_size_ <= 64 * detail::kib; }
  std::string_view next_stretch(std::size_t size);
  std::size_t count(const detail::Engine& engine, std::string_view stretch) const;

  std::string_view text_;
  std::string_view part_;
  std::vector<std::string_view> lines_;  // empty unless each is a call
  std::size_t call_size_;
  Turns turns_;
  const Clock* clock_;
  std::mt19937_64 random_{1};
  std::size_t position_ = 0;
  std::size_t stretch_size_ = 0;
  // The search of the first brings the code and the tables into the caches.
  std::string_view untimed_;
  std::string_view timed_;
};

}  // namespace leapfind::autotune
