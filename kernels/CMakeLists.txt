# One folder for each kind of search. Each has a kinds.cpp, and may use the folders before it.
set(kind_folders exact numeric motif edit gapped set unicode)

leapfind_add_objects(leapfind_objects platform core ${kind_folders} plan engine engine/columns compile like api api/c)

# Every program links these. Their hot loops are unrolled by hand, and -O3 would only add to their size.
leapfind_sources(in_every_program platform core plan exact)
list(FILTER in_every_program EXCLUDE REGEX
  "/(byte_model|jlb|multiwindow|qlqs|qs_horspool|short_probes|tbm).cpp$")
leapfind_split_off(leapfind_base_objects leapfind_objects ${in_every_program})
# A symbol cannot be declared weak in the file that defines it.
set_source_files_properties(plan/linked_kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
leapfind_lower_optimisation(smaller -O2)
target_compile_options(leapfind_base_objects PRIVATE ${smaller})

# The command uses none of these, and so need not wait for them. They are not in leapfind_internal.
leapfind_sources(extras engine/columns like api/c)
list(FILTER extras EXCLUDE REGEX "/c/(compile|status).cpp$")
leapfind_split_off(leapfind_extra_objects leapfind_objects
  ${extras} ${CMAKE_CURRENT_SOURCE_DIR}/api/column_answers.cpp
  ${CMAKE_CURRENT_SOURCE_DIR}/api/column_searcher.cpp
  ${CMAKE_CURRENT_SOURCE_DIR}/api/like_pattern.cpp)

leapfind_split_off(leapfind_fallback_object leapfind_objects
  ${CMAKE_CURRENT_SOURCE_DIR}/api/without_unicode.cpp)
target_include_directories(leapfind_fallback_object PRIVATE . ${PROJECT_SOURCE_DIR}/include)

foreach(folder IN LISTS kind_folders)
  # The one-shot calls use a part of exact/, and should link no more.
  if(NOT folder STREQUAL "exact")
    leapfind_join(leapfind_objects ${folder})
  endif()
endforeach()
leapfind_join(leapfind_extra_objects engine/columns)
leapfind_join(leapfind_extra_objects like)

# What any code needs that includes the library's own headers.
add_library(leapfind_settings INTERFACE)
foreach(part leapfind_base_objects leapfind_objects leapfind_extra_objects)
  leapfind_precompile(${part})
  target_link_libraries(${part} PUBLIC leapfind_settings PRIVATE leapfind_json)
  target_include_directories(${part} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
  target_compile_definitions(${part} PRIVATE
    LEAPFIND_VERSION="${PROJECT_VERSION}"
    LEAPFIND_PROCESSOR="${CMAKE_SYSTEM_PROCESSOR}")
endforeach()
target_include_directories(leapfind_settings INTERFACE . ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(leapfind_settings INTERFACE leapfind_highway Threads::Threads)
target_compile_definitions(leapfind_settings
  # Every target is built even under -march=native, so that any of them can be forced.
  INTERFACE HWY_WANT_AVX3_DL HWY_COMPILE_ALL_ATTAINABLE)

set(LEAPFIND_TARGETS all CACHE STRING "The CPU targets to compile besides scalar, as in avx2;neon")
if(NOT LEAPFIND_TARGETS STREQUAL "all")
  set(names scalar sse2 ssse3 sse4 avx2 avx512 avx512dl neon sve sve2 sve256 sve2_128)
  set(highway_names 0 HWY_SSE2 HWY_SSSE3 HWY_SSE4 HWY_AVX2 HWY_AVX3 HWY_AVX3_DL LEAPFIND_HWY_NEON
    HWY_SVE HWY_SVE2 HWY_SVE_256 HWY_SVE2_128)
  string(REPLACE "," ";" wanted "${LEAPFIND_TARGETS}")
  set(chosen 0)
  foreach(name IN LISTS wanted)
    list(FIND names ${name} index)
    if(index LESS 0)
      message(FATAL_ERROR "LEAPFIND_TARGETS: '${name}' is no target; give all, or some of ${names}")
    endif()
    list(GET highway_names ${index} highway_name)
    list(APPEND chosen ${highway_name})
  endforeach()
  list(REMOVE_DUPLICATES chosen)
  list(JOIN chosen + chosen)
  target_compile_definitions(leapfind_settings INTERFACE "LEAPFIND_CHOSEN_TARGETS=(${chosen})")
endif()

target_compile_definitions(leapfind_settings INTERFACE
  $<$<BOOL:${LEAPFIND_ASSERTIONS}>:LEAPFIND_ASSERTIONS>)

leapfind_write_cost_tables(generated/cost_tables.inc)

leapfind_add_library(leapfind leapfind leapfind_base_objects leapfind_objects)
target_sources(leapfind PRIVATE
  $<TARGET_OBJECTS:leapfind_extra_objects> $<TARGET_OBJECTS:leapfind_fallback_object>)
target_link_libraries(leapfind PRIVATE Threads::Threads)

# What a C compiler would leave out when it links the static library.
set(leapfind_runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(FILTER leapfind_runtime INCLUDE REGEX "^(stdc\\+\\+|c\\+\\+|m)$")
if(NOT BUILD_SHARED_LIBS)
  target_link_libraries(leapfind INTERFACE "$<$<LINK_LANGUAGE:C>:${leapfind_runtime}>")
endif()
set(leapfind_runtime ${leapfind_runtime} PARENT_SCOPE)
