leapfind_need(libfmt-dev fmt 8 CONFIG)

leapfind_find_library(hwloc hwloc.h)
leapfind_optional(HWLOC libhwloc-dev ${hwloc_found})
set(other_topology topology_hwloc)
if(leapfind_with_HWLOC)
  set(other_topology topology_plain)
endif()

leapfind_add_objects(leapfind_autotune_objects
  platform hardware tuner report api WITHOUT ${other_topology})
leapfind_join(leapfind_autotune_objects tuner platform hardware)
leapfind_join(leapfind_autotune_objects report api)
leapfind_write_profile_texts(generated/stored_profiles.inc)
target_include_directories(leapfind_autotune_objects PUBLIC . PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_link_libraries(leapfind_autotune_objects PUBLIC leapfind_internal fmt::fmt PRIVATE leapfind_json)
# Only the loops of these files are timed.
leapfind_lower_optimisation(quick -O1)
target_compile_options(leapfind_autotune_objects PRIVATE ${quick})
leapfind_lower_optimisation(full -O3)
set_source_files_properties(hardware/bandwidth.cpp hardware/plain_read.cpp hardware/step_costs.cpp
  hardware/vector_costs.cpp PROPERTIES COMPILE_OPTIONS ${full})

leapfind_add_library(leapfind_autotune autotune leapfind_autotune_objects)
# Its structures may grow, so it counts its binary interfaces apart from the search library's.
set_target_properties(leapfind_autotune PROPERTIES VERSION 4.0.0 SOVERSION 4)
target_link_libraries(leapfind_autotune PUBLIC leapfind PRIVATE leapfind_files leapfind_unicode fmt::fmt)
target_link_libraries(leapfind_autotune_internal INTERFACE leapfind_files_internal leapfind_unicode_internal)
if(BUILD_SHARED_LIBS)
  # A hidden copy of what the tuner needs beyond the public interface.
  target_link_libraries(leapfind_autotune PRIVATE leapfind_internal)
endif()
if(leapfind_with_HWLOC)
  target_include_directories(leapfind_autotune_objects SYSTEM PRIVATE ${LEAPFIND_hwloc_h})
  target_link_libraries(leapfind_autotune_objects PRIVATE ${LEAPFIND_SHARED_hwloc})
  target_link_libraries(leapfind_autotune PRIVATE
    $<BUILD_INTERFACE:${LEAPFIND_SHARED_hwloc}> $<INSTALL_INTERFACE:hwloc>)
endif()
