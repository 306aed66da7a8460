leapfind_need(libfmt-dev PACKAGE fmt 8 CONFIG)
leapfind_need(pkg-config PACKAGE PkgConfig)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(leapfind_hwloc QUIET IMPORTED_TARGET hwloc>=2.4)
leapfind_check(libhwloc-dev "${leapfind_hwloc_FOUND}")

leapfind_add_objects(leapfind_autotune_objects platform hardware tuner report api)
leapfind_precompile(leapfind_autotune_objects <random> <fmt/format.h>)
target_include_directories(leapfind_autotune_objects PUBLIC .)
target_link_libraries(leapfind_autotune_objects
  PUBLIC leapfind_internal fmt::fmt
  PRIVATE PkgConfig::leapfind_hwloc nlohmann_json::nlohmann_json)

leapfind_add_library(leapfind_autotune autotune leapfind_autotune_objects)
# Its structures may grow, so it counts its binary interfaces apart from the search library's.
set_target_properties(leapfind_autotune PROPERTIES VERSION 3.0.0 SOVERSION 3)
target_link_libraries(leapfind_autotune PUBLIC leapfind
  PRIVATE leapfind_files fmt::fmt PkgConfig::leapfind_hwloc)
target_link_libraries(leapfind_autotune_internal INTERFACE leapfind_files_internal)
if(BUILD_SHARED_LIBS)
  # A hidden copy of what the tuner needs beyond the public interface.
  target_link_libraries(leapfind_autotune PRIVATE leapfind_internal)
  set_target_properties(leapfind_autotune PROPERTIES INSTALL_RPATH $ORIGIN)
endif()
