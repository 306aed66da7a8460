// Asks for huge pages, where the system gives them only on request.
#pragma once

#include <cstddef>
#include <memory>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace leapfind::detail {

// For memory that will be filled from its start. A fault for each small page would take longer than
// filling it does. This is only advice, so a refusal is no error.
inline void prefer_huge_pages([[maybe_unused]] void* begin, [[maybe_unused]] std::size_t size) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  if (std::align(huge_page, huge_page, begin, size) != nullptr)
    madvise(begin, size / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

}  // namespace leapfind::detail
