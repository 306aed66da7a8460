leapfind_need(libhwy-dev PACKAGE hwy 1.0.3 CONFIG)
leapfind_need(nlohmann-json3-dev PACKAGE nlohmann_json 3.9)
find_package(Threads REQUIRED)

add_library(leapfind_objects OBJECT
  engine/columns/arrow_search.cpp
  api/c/columns.cpp
  api/column_searcher.cpp
  engine/columns/result_column.cpp
  engine/columns/row_search.cpp
  engine/columns/view_search.cpp
  core/byte_model.cpp
  core/byte_rarity.cpp
  core/costs.cpp
  platform/cpu_features.cpp
  platform/cpu_name.cpp
  exact/exact_problem.cpp
  core/messages.cpp
  core/target.cpp
  api/active_profile.cpp
  api/c/searchers.cpp
  api/c/sets.cpp
  platform/cpu_quota.cpp
  engine/engine.cpp
  engine/explain.cpp
  api/match_search.cpp
  api/motif_searcher.cpp
  api/numeric_searcher.cpp
  engine/one_shot.cpp
  api/parallel_searcher.cpp
  engine/plan_storage.cpp
  api/searcher.cpp
  api/set_searcher.cpp
  api/stream.cpp
  engine/stream_search.cpp
  api/unicode_engine.cpp
  engine/window.cpp
  engine/work_queue.cpp
  exact/repeat.cpp
  exact/twoway.cpp
  motif/class_tests.cpp
  motif/class_syntax.cpp
  motif/hex_syntax.cpp
  motif/iupac_syntax.cpp
  motif/lanes.cpp
  motif/lanes_loop.cpp
  motif/motif_problem.cpp
  motif/byteclass.cpp
  motif/byteclass_loop.cpp
  motif/pieces.cpp
  motif/shiftadd.cpp
  motif/short_motif.cpp
  motif/syntax.cpp
  numeric/alphabet.cpp
  numeric/digit_loops.cpp
  numeric/fractions.cpp
  exact/jlb.cpp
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
  set/aho.cpp
  set/buckets.cpp
  set/buckets_loop.cpp
  set/dictionary.cpp
  set/each.cpp
  set/hashed.cpp
  set/hashed_loop.cpp
  set/set_kernels.cpp
  set/set_problem.cpp
  set/short_set.cpp
  set/dfa.cpp
  exact/gram.cpp
  exact/gram_loop.cpp
  exact/packed.cpp
  exact/packed_loop.cpp
  exact/probe.cpp
  exact/probe_loop.cpp
  exact/probe_set.cpp
  exact/short_one_shot.cpp
  exact/short_probes.cpp
  exact/short_search.cpp
  exact/word.cpp
  exact/word_loop.cpp
  exact/qs_horspool.cpp
  exact/multiwindow.cpp
  exact/qlqs.cpp
  exact/tbm.cpp
  unicode/departures.cpp
  unicode/layout.cpp
  unicode/normal_form.cpp
  unicode/segments.cpp
  unicode/spellings.cpp
  unicode/unicode_problem.cpp
)
leapfind_configure(leapfind_objects)
leapfind_precompile(leapfind_objects)
# Each of these includes itself once for every target.
set_source_files_properties(
  numeric/digit_loops.cpp exact/gram_loop.cpp exact/short_search.cpp exact/packed_loop.cpp exact/probe_loop.cpp
  exact/word_loop.cpp motif/lanes_loop.cpp motif/byteclass_loop.cpp set/buckets_loop.cpp
  set/hashed_loop.cpp exact/short_one_shot.cpp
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
