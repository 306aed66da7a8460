// Lets other threads run during a long search, which still answers Ctrl-C.
#pragma once

#include <nanobind/nanobind.h>

#include <chrono>
#include <optional>
#include <thread>

namespace leapfind::python {

class WithoutGil {
 public:
  // On a short text, taking the lock back could take longer than the search.
  static constexpr std::size_t short_text = std::size_t{64} << 10;
  // Even a slow search passes this many bytes soon enough for a key press to wait.
  static constexpr std::size_t uninterrupted_text = std::size_t{1} << 20;

  explicit WithoutGil(bool release = true) {
    if (release) released_.emplace();
  }

  // Throws what a signal's handler raises. Does nothing on a thread that the search has started.
  void check_signals() {
    if (std::this_thread::get_id() != owner_) return;
    const Clock::time_point now = Clock::now();
    if (now - checked_ < std::chrono::milliseconds(50)) return;
    const nanobind::gil_scoped_acquire acquired;
    if (PyErr_CheckSignals() != 0) throw nanobind::python_error();
    checked_ = now;
  }

 private:
  using Clock = std::chrono::steady_clock;

  std::optional<nanobind::gil_scoped_release> released_;
  std::thread::id owner_ = std::this_thread::get_id();
  Clock::time_point checked_ = Clock::now();
};

}  // namespace leapfind::python
