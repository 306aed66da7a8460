# What all of the project's targets have in common.

function(leapfind_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  if(MSVC)
    target_compile_options(${target} PRIVATE
      /W3 /utf-8 /bigobj /permissive- /Zc:preprocessor $<$<BOOL:${LEAPFIND_WERROR}>:/WX>)
  else()
    target_compile_options(${target} PRIVATE
      -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion
      $<$<BOOL:${LEAPFIND_WERROR}>:-Werror>
      # A host project with no build type would otherwise get unoptimised kernels.
      $<$<CONFIG:>:-O3>)
  endif()
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    target_compile_options(${target} PRIVATE
      # A false alarm inside std::string's operator+.
      $<$<AND:$<COMPILE_LANGUAGE:CXX>,$<VERSION_LESS:${CMAKE_CXX_COMPILER_VERSION},13>>:-Wno-restrict>
      # In a unity build this warning takes every source file for a header.
      $<$<COMPILE_LANGUAGE:CXX>:-Wno-subobject-linkage>
      # MinGW's g++ does not align the vectors that it spills to the stack.
      $<$<BOOL:${MINGW}>:-Wa,-muse-unaligned-vector-move>)
    if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
      # With `-fipa-ra`, g++ 12 may leave `vzeroupper` out of a function that calls another
      # of the same file. The caller's next SSE instruction then stalls.
      target_compile_options(${target} PRIVATE -fno-ipa-ra)
    endif()
  endif()
  if(WIN32)
    target_compile_definitions(${target} PRIVATE
      NOMINMAX WIN32_LEAN_AND_MEAN _CRT_SECURE_NO_WARNINGS _CRT_NONSTDC_NO_WARNINGS
      # Calls without `dllimport` link to a DLL as well as to an archive.
      UTF8PROC_STATIC)
  endif()
  set_target_properties(${target} PROPERTIES
    CXX_EXTENSIONS OFF
    CXX_VISIBILITY_PRESET hidden
    VISIBILITY_INLINES_HIDDEN ON
    POSITION_INDEPENDENT_CODE ON)
endfunction()

# The source files in these folders that are for this system.
function(leapfind_sources result)
  list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  if(WIN32)
    list(FILTER sources EXCLUDE REGEX "_posix.cpp$")
  else()
    list(FILTER sources EXCLUDE REGEX "_windows.cpp$")
  endif()
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

# An object library of every source file in these folders, but for those that match WITHOUT.
function(leapfind_add_objects target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" WITHOUT "")
  leapfind_sources(sources ${arg_UNPARSED_ARGUMENTS})
  if(arg_WITHOUT)
    list(FILTER sources EXCLUDE REGEX ${arg_WITHOUT})
  endif()
  add_library(${target} OBJECT ${sources})
  leapfind_configure(${target})
  target_compile_definitions(${target} PRIVATE $<$<BOOL:${BUILD_SHARED_LIBS}>:LEAPFIND_BUILDING_DLL>)
  foreach(source IN LISTS sources)
    # Such a file includes itself once for every CPU target, so it cannot be joined to others.
    file(STRINGS ${source} per_target REGEX "hwy/foreach_target.h")
    if(per_target)
      set_source_files_properties(${source} PROPERTIES
        SKIP_UNITY_BUILD_INCLUSION ON LEAPFIND_PER_TARGET ON)
    endif()
  endforeach()
endfunction()

# Moves these source files of one object library into a new one.
function(leapfind_split_off target from)
  add_library(${target} OBJECT ${ARGN})
  leapfind_configure(${target})
  get_target_property(definitions ${from} COMPILE_DEFINITIONS)
  set_property(TARGET ${target} PROPERTY COMPILE_DEFINITIONS ${definitions})
  get_target_property(sources ${from} SOURCES)
  list(REMOVE_ITEM sources ${ARGN})
  set_property(TARGET ${from} PROPERTY SOURCES ${sources})
endfunction()

# Compiles the files in these folders as one, which takes half the time. A static link then takes
# all of them or none, so this is for folders that are used whole.
function(leapfind_join target)
  if(NOT DEFINED CMAKE_UNITY_BUILD)
    leapfind_sources(sources ${ARGN})
    string(MAKE_C_IDENTIFIER ${ARGV1} group)
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  endif()
endfunction()

# The flag for a lower level of optimisation than a release has.
function(leapfind_lower_optimisation result level)
  set(${result} $<$<AND:$<CONFIG:Release,>,$<NOT:$<BOOL:${MSVC}>>>:${level}> PARENT_SCOPE)
endfunction()

# Most files would spend over half their compile time on these headers, and on any others given.
#
# A file that is compiled for every CPU target may not have a level of optimisation of its own, since
# under g++ its pragmas bring back that of the precompiled headers.
function(leapfind_precompile target)
  target_precompile_headers(${target} PRIVATE
    <algorithm> <array> <cmath> <filesystem> <functional> <map> <memory> <optional> <ranges> <span>
    <string> <vector> ${ARGN})
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    get_source_file_property(per_target ${source} LEAPFIND_PER_TARGET)
    if(per_target AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_SYSTEM_NAME STREQUAL "Linux"
        AND CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
      target_precompile_headers(${target} PRIVATE <immintrin.h>)
      # Highway silences these false alarms in that header only if it is the first to include it.
      set_property(SOURCE ${source} APPEND PROPERTY COMPILE_OPTIONS
        -Wno-uninitialized -Wno-maybe-uninitialized)
    elseif(per_target)
      # Other compilers are untried with such pragmas after precompiled headers.
      set_source_files_properties(${source} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
    endif()
  endforeach()
endfunction()

# Makes leapfind::<name>, static or shared as BUILD_SHARED_LIBS says, from object libraries.
#
# The shared libraries export the public interface alone. So the command, the tests and the tuner,
# which use more than that, link the same objects as the archive <target>_internal.
function(leapfind_add_library target name)
  list(TRANSFORM ARGN REPLACE ".+" "$<TARGET_OBJECTS:\\0>" OUTPUT_VARIABLE objects)
  add_library(${target} ${objects})
  add_library(leapfind::${name} ALIAS ${target})
  leapfind_configure(${target})
  target_include_directories(${target} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${name} VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  if(WIN32)
    # Windows looks for a DLL beside the program.
    set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  elseif(APPLE)
    set_target_properties(${target} PROPERTIES INSTALL_RPATH @loader_path)
  elseif(BUILD_SHARED_LIBS)
    set_target_properties(${target} PROPERTIES INSTALL_RPATH $ORIGIN)
    target_link_options(${target} PRIVATE
      LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map
      LINKER:--exclude-libs=ALL)
  endif()

  add_library(${target}_internal STATIC EXCLUDE_FROM_ALL ${objects})
  target_link_libraries(${target}_internal PUBLIC ${ARGN})
endfunction()
