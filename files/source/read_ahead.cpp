#include "files/source/read_ahead.hpp"

#include <algorithm>

#include "platform/process.hpp"

namespace leapfind::files {

ReadAhead::ReadAhead(Read source, std::size_t buffer_size)
    : thread_(detail::start_thread([this, source = std::move(source), buffer_size] {
        std::exception_ptr failure;
        try {
          fill_buffers(source, buffer_size);
        } catch (...) {
          failure = std::current_exception();
        }
        const std::lock_guard lock(mutex_);
        failure_ = std::move(failure);
        ended_ = true;
        changed_.notify_all();
      })) {}

ReadAhead::~ReadAhead() {
  {
    const std::lock_guard lock(mutex_);
    ended_ = true;
  }
  changed_.notify_all();
  thread_.join();
}

void ReadAhead::fill_buffers(const Read& source, std::size_t buffer_size) {
  for (std::unique_lock lock(mutex_);; ++filled_, changed_.notify_all()) {
    changed_.wait(lock, [&] { return ended_ || filled_ - emptied_ < ring_.size(); });
    if (ended_) return;
    Buffer& buffer = ring_[filled_ % ring_.size()];
    lock.unlock();
    buffer.bytes.resize(buffer_size);
    buffer.unread = std::span(buffer.bytes).first(source(buffer.bytes));
    if (buffer.unread.empty()) return;
    lock.lock();
  }
}

bool ReadAhead::is_exhausted() {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return ended_ || filled_ > emptied_; });
  return filled_ == emptied_ && !failure_;
}

std::size_t ReadAhead::read(std::span<detail::Byte> out) {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return ended_ || filled_ > emptied_; });
  if (filled_ == emptied_ && failure_) std::rethrow_exception(failure_);
  if (filled_ == emptied_) return 0;
  std::span<const detail::Byte>& unread = ring_[emptied_ % ring_.size()].unread;
  lock.unlock();
  const std::size_t size = std::min(out.size(), unread.size());
  std::ranges::copy(unread.first(size), out.begin());
  unread = unread.subspan(size);
  if (unread.empty()) {
    lock.lock();
    ++emptied_;
    changed_.notify_all();
  }
  return size;
}

}  // namespace leapfind::files
