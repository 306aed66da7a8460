// Watches, and on request fails, the test program's heap allocations.
#pragma once

#include <cstddef>

namespace leapfind::test {

// The bytes that this thread has asked `operator new` for so far.
std::size_t allocated_bytes();

// Makes this thread's allocations throw `std::bad_alloc` once `successes` more have been made.
void fail_allocations_after(std::size_t successes);
void stop_failing_allocations();

}  // namespace leapfind::test
