# One folder for each kind of search. Each has a kinds.cpp, and may use the folders before it.
set(kind_folders exact numeric motif edit gapped set unicode)
list(LENGTH kind_folders kind_folder_count)

leapfind_add_objects(leapfind_objects platform core ${kind_folders} plan engine engine/columns api api/c api/like)
leapfind_precompile(leapfind_objects)
foreach(folder IN LISTS kind_folders)
  # The one-shot calls use a part of exact/, and should link no more.
  if(NOT folder STREQUAL "exact")
    leapfind_join(leapfind_objects ${folder})
  endif()
endforeach()
leapfind_join(leapfind_objects engine/columns)
leapfind_join(leapfind_objects api/like)

# Every program links these. Their hot loops are unrolled by hand, and -O3 would only add to their size.
leapfind_lower_optimisation(smaller -O2)
leapfind_sources(in_every_program platform core plan exact)
list(FILTER in_every_program EXCLUDE REGEX
  "/(byte_model|jlb|multiwindow|qlqs|qs_horspool|short_probes|tbm).cpp$")
if(NOT CMAKE_UNITY_BUILD)
  set_source_files_properties(${in_every_program} PROPERTIES COMPILE_OPTIONS ${smaller})
endif()
target_include_directories(leapfind_objects PUBLIC . ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(leapfind_objects PUBLIC leapfind_highway Threads::Threads PRIVATE leapfind_json)
target_compile_definitions(leapfind_objects
  # Every target is built even under -march=native, so that any of them can be forced.
  PUBLIC HWY_WANT_AVX3_DL HWY_COMPILE_ALL_ATTAINABLE
  PRIVATE
    LEAPFIND_KIND_FOLDERS=${kind_folder_count}
    LEAPFIND_VERSION="${PROJECT_VERSION}"
    LEAPFIND_PROCESSOR="${CMAKE_SYSTEM_PROCESSOR}")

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
  target_compile_definitions(leapfind_objects PUBLIC LEAPFIND_CHOSEN_TARGETS=${chosen})
endif()

target_compile_definitions(leapfind_objects PUBLIC $<$<BOOL:${LEAPFIND_ASSERTIONS}>:LEAPFIND_ASSERTIONS>)

list(TRANSFORM kind_folders REPLACE ".+" "FOLDER(\\0)\n")
list(JOIN kind_folders "" kind_folders)
file(CONFIGURE OUTPUT generated/kind_folders.inc CONTENT "${kind_folders}")

# A table that is put into this folder is built in.
file(GLOB cost_tables CONFIGURE_DEPENDS plan/cost_tables/*.inc)
list(TRANSFORM cost_tables REPLACE ".+" "#include \"\\0\"\n")
list(JOIN cost_tables "" cost_tables)
file(CONFIGURE OUTPUT generated/cost_tables.inc CONTENT "${cost_tables}")
target_include_directories(leapfind_objects PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

leapfind_add_library(leapfind leapfind leapfind_objects)
target_link_libraries(leapfind PRIVATE Threads::Threads)

# What a C compiler would leave out when it links the static library.
set(leapfind_runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(FILTER leapfind_runtime INCLUDE REGEX "^(stdc\\+\\+|c\\+\\+|m)$")
if(NOT BUILD_SHARED_LIBS)
  target_link_libraries(leapfind INTERFACE "$<$<LINK_LANGUAGE:C>:${leapfind_runtime}>")
endif()
set(leapfind_runtime ${leapfind_runtime} PARENT_SCOPE)
