# What all of the project's targets have in common.

function(leapfind_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion
    $<$<BOOL:${LEAPFIND_WERROR}>:-Werror>
    # A host project with no build type would otherwise get unoptimised kernels.
    $<$<CONFIG:>:-O3>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # A false alarm inside std::string's operator+.
    target_compile_options(${target} PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-Wno-restrict>)
  endif()
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # In a unity build this warning takes every source file for a header.
    target_compile_options(${target} PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-Wno-subobject-linkage>)
  endif()
  set_target_properties(${target} PROPERTIES
    CXX_EXTENSIONS OFF
    CXX_VISIBILITY_PRESET hidden
    VISIBILITY_INLINES_HIDDEN ON
    POSITION_INDEPENDENT_CODE ON)
endfunction()

# An object library of every source file in these folders.
function(leapfind_add_objects target)
  list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  add_library(${target} OBJECT ${sources})
  leapfind_configure(${target})
  foreach(source IN LISTS sources)
    # Such a file includes itself once for every CPU target, so it cannot be joined to others.
    file(STRINGS ${source} per_target REGEX "hwy/foreach_target.h")
    if(per_target)
      set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    endif()
  endforeach()
endfunction()

# Most files would spend over half their compile time on these headers, and on any others given.
function(leapfind_precompile target)
  target_precompile_headers(${target} PRIVATE
    <algorithm> <array> <cmath> <filesystem> <functional> <map> <memory> <optional> <ranges> <span>
    <string> <vector> ${ARGN})
endfunction()

# Makes leapfind::<name>, static or shared as BUILD_SHARED_LIBS says, from an object library.
#
# The shared libraries export the public interface alone. So the command, the tests and the tuner,
# which use more than that, link the same objects as the archive <target>_internal.
function(leapfind_add_library target name objects)
  add_library(${target} $<TARGET_OBJECTS:${objects}>)
  add_library(leapfind::${name} ALIAS ${target})
  leapfind_configure(${target})
  target_include_directories(${target} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${name} VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  if(BUILD_SHARED_LIBS AND NOT APPLE)
    target_link_options(${target} PRIVATE
      LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map
      LINKER:--exclude-libs=ALL)
  endif()

  add_library(${target}_internal STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:${objects}>)
  target_link_libraries(${target}_internal PUBLIC ${objects})
endfunction()

function(leapfind_check debian found)
  if(NOT found)
    message(FATAL_ERROR "A library is missing. On Debian and Ubuntu: apt install ${debian}")
  endif()
endfunction()

# leapfind_need(DEBIAN_PACKAGE PACKAGE|PATH|LIBRARY ...) calls that find command with the arguments
# that follow, and names what to install if it fails.
macro(leapfind_need debian what name)
  if("${what}" STREQUAL "PACKAGE")
    find_package(${name} ${ARGN} QUIET)
    set(leapfind_needed ${${name}_FOUND})
  else()
    cmake_language(CALL find_${what} ${name} NAMES ${ARGN})
    set(leapfind_needed ${${name}})
  endif()
  leapfind_check(${debian} "${leapfind_needed}")
endmacro()
