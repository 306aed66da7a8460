// A profile under which a small file is searched in many blocks, on threads.
#pragma once

#include "compile/access.hpp"

namespace leapfind::test {

inline Profile with_short_blocks(std::size_t size) {
  const auto tuning = std::make_shared<detail::Tuning>();
  tuning->costs.limits.file_buffer = tuning->costs.limits.thread_cost = size;
  return detail::Access::profile(tuning);
}

}  // namespace leapfind::test
