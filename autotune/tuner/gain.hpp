// How one search's time compares with another's, over many rounds.
#pragma once

#include <numeric>

#include "hardware/clock.hpp"

namespace leapfind::autotune {

// A gain smaller than this is not worth storing, however sure.
inline constexpr double least_gain = 0.02;

// Of two values or more.
inline double standard_deviation(const std::vector<double>& values) {
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return std::sqrt(squares / (count - 1));
}

// Rounds take several patterns in turn. Each pattern counts alike, with the median of its rounds.
class Gain {
 public:
  // The logarithm of the rival's time over the challenger's.
  void add(std::size_t pattern, double log_ratio) {
    logs_.resize(std::max(logs_.size(), pattern + 1));
    logs_[pattern].push_back(log_ratio);
    ++rounds_;
    const std::vector<double> all = medians();
    log_ratio_ = std::accumulate(all.begin(), all.end(), 0.0) / static_cast<double>(all.size());
  }

  std::size_t rounds() const { return rounds_; }
  double log_ratio() const { return log_ratio_; }
  double ratio() const { return std::exp(log_ratio_); }
  // The standard error of `log_ratio`.
  double error() const {
    // The spread of a few rounds says nothing, so they prove no gain or loss under a half.
    constexpr std::size_t fewest_rounds = 5;
    if (rounds_ < fewest_rounds) return 0.2;
    const std::vector<double> all = medians();
    return all.size() == 1 ? median_error(logs_.back())
                           : standard_deviation(all) / std::sqrt(static_cast<double>(all.size()));
  }
  bool is_clear() const { return log_ratio_ > margin(); }
  bool is_clear_loss() const { return log_ratio_ < -margin(); }

 private:
  double margin() const { return std::max(least_gain, 2.5 * error()); }
  std::vector<double> medians() const {
    std::vector<double> all;
    for (const std::vector<double>& logs : logs_) {
      if (!logs.empty()) all.push_back(median(logs));
    }
    return all;
  }

  std::vector<std::vector<double>> logs_;  // by pattern
  std::size_t rounds_ = 0;
  double log_ratio_ = 0;
};

}  // namespace leapfind::autotune
