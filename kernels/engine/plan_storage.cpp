#include "engine/plan_storage.hpp"

#include <new>
#include <utility>

namespace leapfind::detail {
namespace {

constexpr size_t largest_spare = 64 * kib;

// `Spare` has no destructor, so a searcher that outlives its thread's other objects can still use
// it.
struct Spare {
  void* block;
  size_t size;
  enum class State : std::uint8_t { unused, open, closed } state;
};
constinit thread_local Spare spare{};

// Has the spare block freed when the thread ends.
void open_spare() {
  struct Closer {
    ~Closer() {
      ::operator delete(spare.block);
      spare = {nullptr, 0, Spare::State::closed};
    }
  };
  thread_local const Closer closer;
  spare.state = Spare::State::open;
}

}  // namespace

PlanStorage::PlanStorage(size_t size) {
  Spare& own = spare;
  const bool fits = own.size >= size;
  if (!fits && own.state == Spare::State::unused) open_spare();
  void* const block = fits ? std::exchange(own.block, nullptr) : ::operator new(size);
  owned_size_ = fits ? std::exchange(own.size, 0) : size;
  // Which plans fit does not depend on what the thread did before.
  bytes_ = {static_cast<std::byte*>(block), size};
}

PlanStorage::~PlanStorage() {
  if (owned_size_ == 0) return;
  Spare& own = spare;
  void* unwanted = bytes_.data();
  if (own.state == Spare::State::open && owned_size_ > own.size && owned_size_ <= largest_spare) {
    std::swap(unwanted, own.block);
    own.size = owned_size_;
  }
  if (unwanted != nullptr) ::operator delete(unwanted);
}

}  // namespace leapfind::detail
