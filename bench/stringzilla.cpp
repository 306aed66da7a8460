#include "stringzilla.hpp"

#if LEAPFIND_HAVE_STRINGZILLA
#include <stringzilla/find.h>

namespace leapfind::bench {

const char* stringzilla_find(const char* text, std::size_t size, const char* pattern,
                             std::size_t pattern_size) {
  return sz_find(text, size, pattern, pattern_size);
}

}  // namespace leapfind::bench
#endif
