// ISA-L's functions for gzip.
#pragma once

#include <isa-l/igzip_lib.h>

#ifdef __linux__
#include <dlfcn.h>
#endif

namespace leapfind::files {

// Each is null if the library is missing.
struct Inflater {
  decltype(isal_inflate_init)* init;
  decltype(isal_inflate)* inflate;
  decltype(isal_read_gzip_header)* read_header;
};

inline Inflater load_inflater() {
#ifdef __linux__
  // Distributions have it only as a shared library, which would slow the start of every search if
  // it were linked. A wheel's command is linked to its own copy. If there is no library at all, the
  // null handle finds no function.
  void* const library = dlsym(RTLD_DEFAULT, "isal_inflate") != nullptr
                            ? RTLD_DEFAULT
                            : dlopen("libisal.so.2", RTLD_NOW | RTLD_LOCAL);
  return {
      reinterpret_cast<decltype(Inflater::init)>(dlsym(library, "isal_inflate_init")),
      reinterpret_cast<decltype(Inflater::inflate)>(dlsym(library, "isal_inflate")),
      reinterpret_cast<decltype(Inflater::read_header)>(dlsym(library, "isal_read_gzip_header"))};
#else
  return {isal_inflate_init, isal_inflate, isal_read_gzip_header};
#endif
}

}  // namespace leapfind::files
