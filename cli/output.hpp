// The results of several threads, printed in the order of their tickets.
#pragma once

#include <atomic>
#include <condition_variable>
#include <map>
#include <mutex>
#include <string>
#include <string_view>

namespace leapfind::cli {

class OutputQueue {
 public:
  // Nothing more is printed. Returns whether this is the first call.
  bool stop();
  bool stopped() const { return stopped_; }

 private:
  friend class Output;

  std::mutex mutex_;
  std::condition_variable advanced_;
  std::uint64_t due_ = 0;
  std::map<std::uint64_t, std::string> early_;
  std::atomic<bool> stopped_ = false;
};

// One ticket's results. Each ticket from 0 on has to `finish`, or else stop the queue.
class Output {
 public:
  Output(OutputQueue& queue, std::uint64_t ticket) : queue_(queue), ticket_(ticket) {}

  void write(std::string_view text) {
    held_ += text;
    if (held_.size() >= most_held) pass_on();
  }
  // For one byte, this takes no call.
  void write(char byte) {
    held_ += byte;
    if (held_.size() >= most_held) pass_on();
  }
  void write_number(std::uint64_t number, int base = 10);

  // Waits for the turn, which then lasts, and prints what was held. Throws `OutputClosed` if
  // stopped.
  void pass_on();
  bool has_turn() const { return has_turn_; }
  // Ends the turn or, if that has yet to come, leaves what was held for it.
  void finish();

 private:
  static constexpr std::size_t most_held = 64 << 10;

  OutputQueue& queue_;
  std::uint64_t ticket_;
  bool has_turn_ = false;
  std::string held_;
};

}  // namespace leapfind::cli
