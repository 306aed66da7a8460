// The memory in which a searcher prepares plans. It is set aside beforehand, so that a plan can be
// prepared during a search, which may not allocate.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "core/bytes.hpp"

namespace leapfind::detail {

class Arena {
 public:
  // What does not fit `storage` goes to the heap, until `close_heap`.
  explicit Arena(std::span<std::byte> storage = {}) : free_(storage) {}

  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena() {
    while (owned_ != nullptr) std::destroy_at(std::exchange(owned_, owned_->next));
  }

  void close_heap() { heap_open_ = false; }
  bool heap_open() const { return heap_open_; }
  size_t free_bytes() const { return free_.size(); }

  // Null if there is no room. The object is destroyed with the arena.
  template <class Object, class... Arguments>
  Object* make(Arguments&&... arguments) {
    using Stored =
        std::conditional_t<std::is_trivially_destructible_v<Object>, Object, Holder<Object>>;
    void* const place = take(sizeof(Stored), alignof(Stored));
    if (place == nullptr) return nullptr;
    auto* const stored = ::new (place) Stored(std::forward<Arguments>(arguments)...);
    if constexpr (std::is_same_v<Stored, Object>) {
      return stored;
    } else {
      stored->next = std::exchange(owned_, stored);
      return &stored->object;
    }
  }

  // Null if there is no room. The elements are not initialised.
  template <class Element>
  Element* array(size_t count) {
    return static_cast<Element*>(
        take(std::max<size_t>(1, count) * sizeof(Element), alignof(Element)));
  }

  // A table that several plans share. The first to ask for `key` has `fill(table)` called.
  template <class Fill>
  const Byte* shared_table(const void* key, size_t size, const Fill& fill) {
    for (const Shared* shared = shared_; shared != nullptr; shared = shared->next) {
      if (shared->key == key) return shared->table;
    }
    constexpr size_t alignment = 64;
    if (!heap_open_ && free_.size() < size + 2 * alignment) return nullptr;
    auto* const table = static_cast<Byte*>(take(size, alignment));
    fill(std::span(table, size));
    shared_ = make<Shared>(Shared{key, table, shared_});
    return table;
  }

 private:
  struct Owned {
    virtual ~Owned() = default;
    Owned* next = nullptr;
  };
  template <class Object>
  struct Holder final : Owned {
    template <class... Arguments>
    explicit Holder(Arguments&&... arguments) : object(std::forward<Arguments>(arguments)...) {}
    Object object;
  };

  struct Shared {
    const void* key;
    const Byte* table;
    const Shared* next;
  };

  void* take(size_t size, size_t alignment) {
    void* place = free_.data();
    size_t room = free_.size();
    if (std::align(alignment, size, place, room) != nullptr) {
      free_ = free_.last(room - size);
      return place;
    }
    if (!heap_open_) return nullptr;
    room = size + alignment;
    place = heap_.emplace_back(std::make_unique_for_overwrite<std::byte[]>(room)).get();
    return std::align(alignment, size, place, room);
  }

  std::span<std::byte> free_;
  const Shared* shared_ = nullptr;
  Owned* owned_ = nullptr;
  std::vector<std::unique_ptr<std::byte[]>> heap_;
  bool heap_open_ = true;
};

}  // namespace leapfind::detail
