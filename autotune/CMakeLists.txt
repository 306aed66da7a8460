leapfind_need(libfmt-dev PACKAGE fmt 8 CONFIG)
leapfind_need(pkg-config PACKAGE PkgConfig)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(leapfind_hwloc QUIET IMPORTED_TARGET hwloc>=2.4)
leapfind_check(libhwloc-dev "${leapfind_hwloc_FOUND}")

add_library(leapfind_autotune_objects OBJECT
  hardware/bandwidth.cpp
  hardware/plain_read.cpp
  hardware/step_costs.cpp
  hardware/thread_costs.cpp
  platform/topology.cpp
  hardware/vector_costs.cpp
  report/chart.cpp
  report/compare.cpp
  report/compare_page.cpp
  report/compare_text.cpp
  report/cost_table.cpp
  report/findings.cpp
  report/heat_map.cpp
  report/table.cpp
  report/tuning_summary.cpp
  tuner/built_in_samples.cpp
  tuner/call_tuner.cpp
  tuner/calls.cpp
  tuner/duel.cpp
  tuner/problems.cpp
  tuner/profile_store.cpp
  tuner/race.cpp
  tuner/trial.cpp
  tuner/tune.cpp
  tuner/workload.cpp
)
leapfind_configure(leapfind_autotune_objects)
leapfind_precompile(leapfind_autotune_objects <random> <fmt/format.h>)
set_source_files_properties(hardware/plain_read.cpp hardware/vector_costs.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(leapfind_autotune_objects PUBLIC .)
target_link_libraries(leapfind_autotune_objects
  PUBLIC leapfind_internal fmt::fmt
  PRIVATE PkgConfig::leapfind_hwloc nlohmann_json::nlohmann_json)

leapfind_add_library(leapfind_autotune autotune leapfind_autotune_objects)
# Its structures may grow, so it counts its binary interfaces apart from the search library's.
set_target_properties(leapfind_autotune PROPERTIES VERSION 3.0.0 SOVERSION 3)
target_link_libraries(leapfind_autotune PUBLIC leapfind PRIVATE fmt::fmt PkgConfig::leapfind_hwloc)
if(BUILD_SHARED_LIBS)
  # A hidden copy of what the tuner needs beyond the public interface.
  target_link_libraries(leapfind_autotune PRIVATE leapfind_internal)
  set_target_properties(leapfind_autotune PROPERTIES INSTALL_RPATH $ORIGIN)
endif()
