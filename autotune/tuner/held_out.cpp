#include "tuner/held_out.hpp"

#include "tuner/problems.hpp"

namespace leapfind::autotune {

std::string_view tuned_part(const Sample& sample) {
  return std::string_view(sample.text).substr(0, std::min(sample.text.size(), sample_size) / 4 * 3);
}

std::string_view held_out_part(const Sample& sample) {
  return std::string_view(sample.text).substr(0, sample_size).substr(tuned_part(sample).size());
}

double gain_of(const ProfileRecord& profile, std::string_view text,
               std::span<const PatternClass> classes, double seconds, const Clock& clock) {
  const auto tuning = std::make_shared<const detail::Tuning>(detail::tuning_from(profile));
  Course course(text);
  std::vector<std::vector<double>> logs(classes.size());
  for (const double deadline = clock() + seconds; logs.back().empty() || clock() < deadline;) {
    for (std::size_t i = 0; i < classes.size(); ++i) {
      course.use(classes[i]);
      const std::string pattern = course.next_pattern();
      const auto time_with = [&](bool tuned) {
        const auto engine =
            engine_for(*classes[i].kind, pattern, [&](const detail::Problem& /*problem*/) {
              return detail::PlanningOptions{.tuning = tuned ? tuning : nullptr};
            });
        detail::Cursor cursor;
        return time_of(clock, [&] {
          engine->count(detail::Text(text), engine->starts(detail::Text(text)), cursor);
        });
      };
      // The first search teaches the branch predictor, and the order turns, so that neither side
      // gains.
      const bool first = logs[i].size() % 2 == 0;
      time_with(!first);
      const double earlier = time_with(first);
      const double ratio = time_with(!first) / earlier;
      logs[i].push_back(std::log(first ? ratio : 1 / ratio));
    }
  }
  double total = 0;
  for (const std::vector<double>& some : logs) total += median(some);
  return std::exp(total / static_cast<double>(logs.size()));
}

}  // namespace leapfind::autotune
