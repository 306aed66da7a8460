// Work that is done once, on first use, without a lock. A thread that waited for a lock would wait
// for ever in a child process, if `fork` had left the lock's holder behind in the parent.
#pragma once

#include <atomic>
#include <memory>

#include "platform/process.hpp"

namespace leapfind::detail {

// The right to do some work that cannot be done twice side by side. A thread that does not get it
// has to go on in some other way.
class Claim {
 public:
  // Also succeeds in a child process whose parent held the claim, so the work has to be able to
  // start again from any point. The caller has just seen that the work is not done.
  bool try_take() noexcept {
    const std::int32_t own = process_id();
    return holder_.load(std::memory_order_relaxed) != own &&
           holder_.exchange(own, std::memory_order_relaxed) != own;
  }

 private:
  std::atomic<std::int32_t> holder_ = 0;
};

// A value that is made on first use. Threads that come together each make one, and all but the
// first to finish drop theirs.
template <class Value>
class Lazy {
 public:
  constexpr Lazy() = default;
  Lazy(const Lazy&) = delete;
  Lazy& operator=(const Lazy&) = delete;
  ~Lazy() { delete value_.load(std::memory_order_relaxed); }

  template <class Make>
  const Value& get(const Make& make) const {
    return made_once(value_, make);
  }

  // The same for a value that is never destroyed.
  template <class Make>
  static const Value& made_once(std::atomic<const Value*>& slot, const Make& make) {
    const Value* known = slot.load(std::memory_order_acquire);
    if (known != nullptr) return *known;
    std::unique_ptr<const Value> own(new Value(make()));
    return slot.compare_exchange_strong(known, own.get()) ? *own.release() : *known;
  }

 private:
  mutable std::atomic<const Value*> value_ = nullptr;
};

}  // namespace leapfind::detail
