// The C calls that need no searcher.

#include "api/c/handles.hpp"

// NOLINTBEGIN(google-build-using-namespace): C has no namespace to be in
using namespace leapfind;
using namespace leapfind::c_interface;
// NOLINTEND(google-build-using-namespace)

void* leapfind_memmem(const void* text, size_t text_size, const void* pattern,
                      size_t pattern_size) {
  return pointer_to(static_cast<const char*>(text),
                    find(view(text, text_size), view(pattern, pattern_size)));
}

void* leapfind_memrmem(const void* text, size_t text_size, const void* pattern,
                       size_t pattern_size) {
  return pointer_to(static_cast<const char*>(text),
                    rfind(view(text, text_size), view(pattern, pattern_size)));
}
