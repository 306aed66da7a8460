#include "support/allocations.hpp"

#include <cstdint>
#include <cstdlib>
#include <new>

namespace leapfind::test {
namespace {

thread_local std::size_t total_bytes = 0;
thread_local std::size_t successes_left = SIZE_MAX;

void* allocate(std::size_t size) noexcept {
  if (successes_left == 0) return nullptr;
  --successes_left;
  total_bytes += size;
  return std::malloc(size == 0 ? 1 : size);
}

}  // namespace

std::size_t allocated_bytes() { return total_bytes; }
void fail_allocations_after(std::size_t successes) { successes_left = successes; }
void stop_failing_allocations() { successes_left = SIZE_MAX; }

}  // namespace leapfind::test

void* operator new(std::size_t size) {
  void* const memory = leapfind::test::allocate(size);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}
void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  return leapfind::test::allocate(size);
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }
