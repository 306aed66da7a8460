#include "tuner/gain.hpp"

#include <cstring>

#include "engine/one_shot.hpp"
#include "platform/c_library.hpp"
#include "tuner/problems.hpp"

namespace leapfind::autotune {
namespace {

using std::size_t;

// `draw()` makes new work, and `time(challenging)` does it for one side. Whoever goes second finds
// the branches learnt and the text in cache, so a round takes both orders, each on work of its own.
template <class Draw, class Time>
Gain take_turns(const GainTest& test, const Draw& draw, const Time& time) {
  std::vector<double> logs;
  for (const double deadline = test.clock() + test.seconds;
       logs.empty() || test.clock() < deadline;) {
    double log_ratio = 0;
    for (const bool challenger_first : {true, false}) {
      draw();
      const double first = time(challenger_first);
      log_ratio += std::log(time(!challenger_first) / first) * (challenger_first ? 0.5 : -0.5);
    }
    logs.push_back(log_ratio);
  }
  // The spread of a few rounds says nothing, so they prove no gain or loss under a half.
  constexpr size_t fewest_rounds = 5;
  return {median(logs), logs.size() < fewest_rounds ? 0.2 : median_error(logs)};
}

}  // namespace

Gain Gain::mean(std::span<const Gain> gains) {
  Gain mean;
  for (const Gain& gain : gains) {
    mean.log_ratio += gain.log_ratio / static_cast<double>(gains.size());
    mean.error = std::hypot(mean.error, gain.error / static_cast<double>(gains.size()));
  }
  return mean;
}

SharedTuning tuning_of(const ProfileRecord& profile) {
  return std::make_shared<const detail::Tuning>(detail::tuning_from(profile));
}

Gain GainTest::in_long_searches(Course& course) const {
  std::string pattern;
  return take_turns(
      *this, [&] { pattern = course.next_pattern(); },
      [&](bool challenging) {
        const auto engine = engine_for(course.kind(), pattern, [&](const detail::Problem&) {
          return detail::PlanningOptions{.tuning = challenging ? challenger : rival};
        });
        engine->delay.end();
        size_t searched = 0;
        const double taken = time_of(clock, [&] {
          while (searched < detail::mib) {
            const std::string_view slice = course.next_slice(detail::mib);
            count_in(*engine, course.text(), slice);
            searched += slice.size();
          }
        });
        return taken / static_cast<double>(searched);
      });
}

Gain GainTest::in_calls(CallSource& calls, size_t size, CallMeasurement* seen) const {
  const std::array sides = {detail::OneShotSearch(rival), detail::OneShotSearch(challenger)};
  std::vector<Call> batch;
  const auto speed_of = [&](const auto& find) {
    const double taken = time_of(clock, [&] {
      for (const Call& call : batch) keep(find(call.text, call.pattern));
    });
    return static_cast<double>(batch.size() * batch[0].text.size()) / taken / 1e9;
  };
  std::vector<double> speeds;
  std::vector<double> of_memmem;
  size_t turn = 0;
  const Gain gain = take_turns(
      *this,
      [&] { batch = calls.next(size, std::clamp<size_t>(256 * detail::kib / size, 1, 128)); },
      [&](bool challenging) {
        const double speed =
            speed_of(std::bind_front(&detail::OneShotSearch::find, &sides[challenging ? 1 : 0]));
        // The first on new work meets it as a program would. `memmem` is slow, so it goes seldom.
        if (turn % 4 == 2) speeds.push_back(speed);
        if (seen != nullptr && turn % 32 == 3) {
          of_memmem.push_back(speed_of([](std::string_view text, std::string_view pattern) {
            return detail::find_with_memmem(text, pattern) != npos;
          }));
        }
        ++turn;
        return 1 / speed;
      });
  if (seen == nullptr) return gain;
  seen->built_in = median(speeds);
  seen->speed = seen->built_in * gain.ratio();
  seen->memmem = median(of_memmem);
  return gain;
}

}  // namespace leapfind::autotune
