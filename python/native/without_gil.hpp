// Lets other threads run during a long search, which still answers Ctrl-C.
#pragma once

#include <nanobind/nanobind.h>

#include <chrono>
#include <exception>
#include <thread>

namespace leapfind::python {

class WithoutGil {
 public:
  // On a short text, taking the lock back could take longer than the search.
  static constexpr std::size_t short_text = std::size_t{64} << 10;
  // An exact search passes this many bytes soon enough for a key press to wait.
  static constexpr std::size_t uninterrupted_text = std::size_t{1} << 20;

  explicit WithoutGil(bool release = true) : state_(release ? PyEval_SaveThread() : nullptr) {}
  WithoutGil(const WithoutGil&) = delete;
  WithoutGil& operator=(const WithoutGil&) = delete;
  ~WithoutGil() { take_back(); }

  // Throws what a signal's handler raises. Does nothing on a thread that the search has started.
  void check_signals() {
    if (state_ == nullptr || std::this_thread::get_id() != owner_) return;
    const Clock::time_point now = Clock::now();
    if (now - checked_ < std::chrono::milliseconds(50)) return;
    checked_ = now;
    take_back();
    const std::exception_ptr raised =
        PyErr_CheckSignals() != 0 ? std::make_exception_ptr(nanobind::python_error()) : nullptr;
    PyEval_SaveThread();
    if (raised) std::rethrow_exception(raised);
  }

 private:
  using Clock = std::chrono::steady_clock;

  // Once Python has begun to exit, it ends any daemon thread that asks for the lock. It does so by
  // unwinding the thread's stack, which aborts the process at the first `noexcept` function. So the
  // thread stops here until the process has gone, as Python's own do from version 3.14 on.
  NB_NOINLINE void take_back() {
    struct StopUnwinding {
      ~StopUnwinding() {
        while (!returned) std::this_thread::sleep_for(std::chrono::hours(1));
      }
      volatile bool returned = false;
    } guard;
    if (state_ != nullptr) PyEval_RestoreThread(state_);
    guard.returned = true;
  }

  PyThreadState* state_;
  std::thread::id owner_ = std::this_thread::get_id();
  Clock::time_point checked_ = Clock::now();
};

}  // namespace leapfind::python
