// What a kernel may keep between calls, in the caller's cursor.
#pragma once

#include <array>
#include <new>
#include <type_traits>
#include <utility>

#include "core/assertions.hpp"
#include "core/bytes.hpp"

namespace leapfind::detail {

// Room for one plain value, whose type only its user knows.
template <size_t capacity>
class Scratch {
 public:
  // The value, which is `make()` if there is none yet.
  template <class Value, class Make>
  Value& open(const Make& make) {
    static_assert(sizeof(Value) <= capacity && std::is_trivially_copyable_v<Value>);
    if (!in_use_) ::new (storage_.data()) Value(make());
    in_use_ = true;
    return *std::launder(reinterpret_cast<Value*>(storage_.data()));
  }
  template <class Value>
  const Value& get() const {
    LEAPFIND_ASSERT(in_use_);
    return *std::launder(reinterpret_cast<const Value*>(storage_.data()));
  }
  void clear() { in_use_ = false; }

 private:
  alignas(uint64_t) std::array<std::byte, capacity> storage_;
  bool in_use_ = false;
};

// A kernel keeps state and hints, and never sees those of another plan.
//
// State is what it knows about particular bytes, and so can change an answer. It is handed back
// only to the plan that left it, and only at the offset where that plan stopped.
//
// Hints are what it has learnt about the text in general, and change only its speed. They last from
// piece to piece. Two plans can have hints at once, so that a challenger does not evict the
// leader's.
class KernelScratch {
 public:
  // The guarded loop calls these around each scan.
  void enter(const void* plan, size_t offset) {
    if (plan != running_ || offset != stopped_at_) state_.clear();
    running_ = plan;
  }
  void leave(size_t offset) { stopped_at_ = offset; }
  size_t stopped_at() const { return stopped_at_; }

  // For when offsets come to mean other bytes.
  void forget_state() { state_.clear(); }

  template <class State, class Make>
  State& state(const Make& make) {
    return state_.open<State>(make);
  }
  template <class Hints, class Make>
  Hints& hints(const Make& make) {
    return own_hints().value.open<Hints>(make);
  }
  // True the first time that a plan asks, when its tables may be outside the caches.
  bool is_cold() { return !std::exchange(own_hints().warm, true); }

 private:
  struct PlanHints {
    const void* plan = nullptr;
    bool warm = false;
    Scratch<208> value;
  };

  PlanHints& own_hints() {
    if (hints_[latest_].plan == running_) return hints_[latest_];
    PlanHints& other = hints_[latest_ ^= 1];
    if (std::exchange(other.plan, running_) != running_) {
      other.warm = false;
      other.value.clear();
    }
    return other;
  }

  const void* running_ = nullptr;
  size_t stopped_at_ = 0;
  size_t latest_ = 0;
  std::array<PlanHints, 2> hints_;
  Scratch<1616> state_;
};

}  // namespace leapfind::detail
