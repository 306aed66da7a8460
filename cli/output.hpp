// One thread's results, which wait until those of earlier files are out.
#pragma once

#include <string>
#include <string_view>

#include "cli/input/turns.hpp"

namespace leapfind::cli {

class Output {
 public:
  // `stopped` says that nothing more is wanted, and is heeded once the turn has come.
  Output(input::Turns& turns, std::uint64_t ticket, const std::atomic<bool>& stopped)
      : turns_(turns), ticket_(ticket), stopped_(stopped) {}
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  // Drops what has not been passed on.
  ~Output();

  void write(std::string_view text) {
    held_ += text;
    if (held_.size() >= most_held) pass_on();
  }
  void write_number(std::uint64_t number, int base = 10);

  // Waits for the turn, which then lasts, and prints what was held. Throws `OutputClosed` if
  // stopped.
  void pass_on();
  bool has_turn() const { return has_turn_; }

 private:
  static constexpr std::size_t most_held = 64 << 10;

  input::Turns& turns_;
  std::uint64_t ticket_;
  const std::atomic<bool>& stopped_;
  bool has_turn_ = false;
  std::string held_;
};

}  // namespace leapfind::cli
