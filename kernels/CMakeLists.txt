leapfind_need(libhwy-dev PACKAGE hwy 1.0.3 CONFIG)
leapfind_need(nlohmann-json3-dev PACKAGE nlohmann_json 3.9)
find_package(Threads REQUIRED)

# One folder for each kind of search. Each has a kinds.cpp, and may use the folders before it.
set(kind_folders exact numeric motif set unicode)
list(LENGTH kind_folders kind_folder_count)

leapfind_add_objects(leapfind_objects platform core ${kind_folders} plan engine engine/columns api api/c)
leapfind_precompile(leapfind_objects)
target_include_directories(leapfind_objects PUBLIC . ${PROJECT_SOURCE_DIR}/include)
# Highway's headers alone: core/per_target.hpp says why.
get_target_property(highway_headers hwy::hwy INTERFACE_INCLUDE_DIRECTORIES)
target_include_directories(leapfind_objects SYSTEM PUBLIC ${highway_headers})
target_link_libraries(leapfind_objects
  PUBLIC Threads::Threads
  PRIVATE nlohmann_json::nlohmann_json)
target_compile_definitions(leapfind_objects
  # Every target is built even under -march=native, so that any of them can be forced.
  PUBLIC HWY_WANT_AVX3_DL HWY_COMPILE_ALL_ATTAINABLE
  PRIVATE
    LEAPFIND_KIND_FOLDERS=${kind_folder_count}
    LEAPFIND_VERSION="${PROJECT_VERSION}"
    LEAPFIND_PROCESSOR="${CMAKE_SYSTEM_PROCESSOR}"
    LEAPFIND_SYSTEM_PROFILES="/etc/leapfind")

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
