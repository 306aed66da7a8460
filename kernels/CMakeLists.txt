leapfind_need(libhwy-dev PACKAGE hwy 1.0.3 CONFIG)
leapfind_need(nlohmann-json3-dev PACKAGE nlohmann_json 3.9)
find_package(Threads REQUIRED)

add_library(leapfind_objects OBJECT
  columns/arrow_search.cpp
  columns/c_api_columns.cpp
  columns/column_searcher.cpp
  columns/result_column.cpp
  columns/row_search.cpp
  columns/view_search.cpp
  core/byte_model.cpp
  core/byte_rarity.cpp
  core/costs.cpp
  core/cpu_features.cpp
  core/cpu_name.cpp
  core/exact_problem.cpp
  core/messages.cpp
  core/target.cpp
  drivers/active_profile.cpp
  drivers/c_api.cpp
  drivers/c_api_sets.cpp
  drivers/cpu_quota.cpp
  drivers/engine.cpp
  drivers/explain.cpp
  drivers/matches.cpp
  drivers/motif_searcher.cpp
  drivers/numeric_searcher.cpp
  drivers/one_shot.cpp
  drivers/parallel.cpp
  drivers/plan_storage.cpp
  drivers/searcher.cpp
  drivers/set_searcher.cpp
  drivers/stream.cpp
  drivers/stream_search.cpp
  drivers/unicode_engine.cpp
  drivers/window.cpp
  drivers/work_queue.cpp
  linear/repeat.cpp
  linear/twoway.cpp
  motif/byte_class.cpp
  motif/class_syntax.cpp
  motif/hex_syntax.cpp
  motif/iupac_syntax.cpp
  motif/lanes.cpp
  motif/lanes_loop.cpp
  motif/motif_problem.cpp
  motif/one_class.cpp
  motif/one_class_loop.cpp
  motif/pieces.cpp
  motif/shift_add.cpp
  motif/short_motif.cpp
  motif/syntax.cpp
  numeric/alphabet.cpp
  numeric/digit_loops.cpp
  numeric/fractions.cpp
  numeric/jlb.cpp
  numeric/ordered.cpp
  numeric/problems.cpp
  numeric/rolling.cpp
  numeric/window_matcher.cpp
  plan/built_in_costs.cpp
  plan/plan_cache.cpp
  plan/plan_source.cpp
  plan/plan_syntax.cpp
  plan/planner.cpp
  plan/profile.cpp
  plan/profile_format.cpp
  plan/race.cpp
  plan/registry.cpp
  plan/rules.cpp
  plan/tuning.cpp
  set/aho_corasick.cpp
  set/buckets.cpp
  set/buckets_loop.cpp
  set/dictionary.cpp
  set/each.cpp
  set/gram_index.cpp
  set/gram_index_loop.cpp
  set/set_kernels.cpp
  set/set_problem.cpp
  set/short_set.cpp
  set/transition_table.cpp
  simd/gram.cpp
  simd/gram_loop.cpp
  simd/packed.cpp
  simd/packed_loop.cpp
  simd/probe.cpp
  simd/probe_loop.cpp
  simd/probe_set.cpp
  simd/short_one_shot.cpp
  simd/short_probes.cpp
  simd/short_search.cpp
  simd/word.cpp
  simd/word_loop.cpp
  skip/baselines.cpp
  skip/multiwindow.cpp
  skip/qlqs.cpp
  skip/tbm.cpp
  spelling/departures.cpp
  spelling/layout.cpp
  spelling/normal_form.cpp
  spelling/segments.cpp
  spelling/spellings.cpp
  spelling/unicode_problem.cpp
)
leapfind_configure(leapfind_objects)
leapfind_precompile(leapfind_objects)
# Each of these includes itself once for every target.
set_source_files_properties(
  numeric/digit_loops.cpp simd/gram_loop.cpp simd/short_search.cpp simd/packed_loop.cpp simd/probe_loop.cpp
  simd/word_loop.cpp motif/lanes_loop.cpp motif/one_class_loop.cpp set/buckets_loop.cpp
  set/gram_index_loop.cpp simd/short_one_shot.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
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
    LEAPFIND_VERSION="${PROJECT_VERSION}"
    LEAPFIND_PROCESSOR="${CMAKE_SYSTEM_PROCESSOR}"
    LEAPFIND_SYSTEM_PROFILES="/etc/leapfind")

target_compile_definitions(leapfind_objects PUBLIC $<$<BOOL:${LEAPFIND_ASSERTIONS}>:LEAPFIND_ASSERTIONS>)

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
