// The memory that an engine sets aside for planning.
//
// That memory is too large for an allocator's quick path, and a program may make a searcher for
// every call. So each thread keeps the block of the last engine that it destroyed, for the next
// that it makes.
#pragma once

#include <span>

#include "core/bytes.hpp"

namespace leapfind::detail {

class PlanStorage {
 public:
  // The caller's memory, which outlives this object.
  explicit PlanStorage(std::span<std::byte> borrowed) : bytes_(borrowed) {}
  // Throws `std::bad_alloc`.
  explicit PlanStorage(size_t size);
  PlanStorage(const PlanStorage&) = delete;
  PlanStorage& operator=(const PlanStorage&) = delete;
  ~PlanStorage();

  std::span<std::byte> bytes() const { return bytes_; }

 private:
  std::span<std::byte> bytes_;
  size_t owned_size_ = 0;  // that of the whole block, or 0 if it is borrowed
};

}  // namespace leapfind::detail
