#include "cli/output.hpp"

#include <array>
#include <charconv>
#include <utility>

#include "cli/terminal.hpp"

namespace leapfind::cli {

bool OutputQueue::stop() {
  const std::lock_guard lock(mutex_);
  advanced_.notify_all();
  return !stopped_.exchange(true);
}

void Output::write_number(std::uint64_t number, int base) {
  std::array<char, 20> digits;
  write({digits.data(),
         std::to_chars(digits.data(), digits.data() + digits.size(), number, base).ptr});
}

void Output::pass_on() {
  if (!std::exchange(has_turn_, true)) {
    std::unique_lock lock(queue_.mutex_);
    queue_.advanced_.wait(lock, [&] { return queue_.due_ == ticket_ || queue_.stopped_; });
  }
  if (queue_.stopped_) throw OutputClosed();
  print(held_);
  held_.clear();
}

void Output::finish() {
  constexpr std::uint64_t most_early = 64;
  std::unique_lock lock(queue_.mutex_);
  queue_.advanced_.wait(lock,
                        [&] { return ticket_ - queue_.due_ < most_early || queue_.stopped_; });
  queue_.early_.emplace(ticket_, std::move(held_));
  for (; !queue_.stopped_ && queue_.early_.contains(queue_.due_); ++queue_.due_)
    print(queue_.early_.extract(queue_.due_).mapped());
  queue_.advanced_.notify_all();
}

}  // namespace leapfind::cli
