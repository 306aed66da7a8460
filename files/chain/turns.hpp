// Lets threads pass one stage in the order of their blocks.
#pragma once

#include <atomic>
#include <cstdint>
#include <thread>

namespace leapfind::files {

// Every block, from number 0 on, has to wait for its turn and end it.
class Turns {
 public:
  void wait_for(std::uint64_t number) const {
    // A turn is often shorter than waking a thread takes.
    constexpr int yields = 200;
    for (int i = 0; i < yields && now_ != static_cast<std::uint32_t>(number); ++i)
      std::this_thread::yield();
    for (auto now = now_.load(); now != static_cast<std::uint32_t>(number); now = now_)
      now_.wait(now);
  }
  void end_turn() {
    ++now_;
    now_.notify_all();
  }

 private:
  std::atomic<std::uint32_t> now_ = 0;  // the size of a futex
};

}  // namespace leapfind::files
