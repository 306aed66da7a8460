// The C calls that need no searcher.

#include "api/c/handles.hpp"

// NOLINTBEGIN(google-build-using-namespace): C has no namespace to be in
using namespace leapfind;
using namespace leapfind::c_interface;
// NOLINTEND(google-build-using-namespace)

namespace {

template <class Unit>
Unit* find_units(const Unit* text, size_t text_units, const Unit* pattern, size_t pattern_units) {
  const size_t offset =
      detail::find_units(view(text, text_units * sizeof(Unit)),
                         view(pattern, pattern_units * sizeof(Unit)), sizeof(Unit));
  return pointer_to(text, offset == npos ? npos : offset / sizeof(Unit));
}

}  // namespace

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

uint16_t* leapfind_memmem16(const uint16_t* text, size_t text_units, const uint16_t* pattern,
                            size_t pattern_units) {
  return find_units(text, text_units, pattern, pattern_units);
}

uint32_t* leapfind_memmem32(const uint32_t* text, size_t text_units, const uint32_t* pattern,
                            size_t pattern_units) {
  return find_units(text, text_units, pattern, pattern_units);
}
