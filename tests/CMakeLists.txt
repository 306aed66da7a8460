find_package(GTest CONFIG REQUIRED)

function(leapfind_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "SHARDS" "SOURCES;LIBRARIES;UNDER")
  add_executable(${name} ${arg_SOURCES})
  leapfind_configure(${name})
  # Tests are many and long; they build far faster at this level, and as one file.
  target_compile_options(${name} PRIVATE $<$<NOT:$<BOOL:${MSVC}>>:-Og>)
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_include_directories(${name} PRIVATE .)
  target_link_libraries(${name} PRIVATE leapfind_extra_objects ${arg_LIBRARIES} GTest::gmock_main)
  target_compile_definitions(${name} PRIVATE
    LEAPFIND_SOURCE="${PROJECT_SOURCE_DIR}" LEAPFIND_BUILD="${PROJECT_BINARY_DIR}")
  if(CMAKE_CXX_FLAGS MATCHES "-fsanitize")
    target_compile_definitions(${name} PRIVATE LEAPFIND_SANITIZED)
  endif()
  foreach(shard RANGE 1 ${arg_SHARDS})
    math(EXPR index "${shard} - 1")
    add_test(NAME ${name}.${shard}
      COMMAND ${CMAKE_CROSSCOMPILING_EMULATOR} ${arg_UNDER} $<TARGET_FILE:${name}> --gtest_brief=1)
    set_tests_properties(${name}.${shard} PROPERTIES ENVIRONMENT
      "LEAPFIND_PROFILE=none;GTEST_TOTAL_SHARDS=${arg_SHARDS};GTEST_SHARD_INDEX=${index}")
  endforeach()
endfunction()

leapfind_add_test(kernels_test SHARDS 4 LIBRARIES leapfind_fallback_object leapfind_internal SOURCES
  kernels/api/c_api_test.cpp
  kernels/engine/column_test.cpp
  kernels/edit/edit_test.cpp
  kernels/gapped/gapped_test.cpp
  kernels/like/like_test.cpp
  kernels/motif/motif_test.cpp
  kernels/numeric/numeric_test.cpp
  kernels/plan/race_test.cpp
  kernels/plan/registry_test.cpp
  kernels/api/searcher_test.cpp
  kernels/api/wide_test.cpp
  kernels/set/trie_test.cpp
  kernels/set/set_test.cpp
  kernels/exact/short_search_test.cpp
  kernels/exact/skip_test.cpp
  kernels/engine/stream_test.cpp
  kernels/engine/whole_words_test.cpp
  support/allocations.cpp
)
leapfind_add_test(parallel_test SHARDS 1 LIBRARIES leapfind_internal SOURCES
  kernels/engine/parallel_test.cpp
  kernels/plan/plan_change_test.cpp
)

# A C program, which in a shared build shows that the library exports the C interface.
enable_language(C)
add_executable(offsets_example ../docs/examples/offsets.c)
target_link_libraries(offsets_example PRIVATE leapfind)
set_target_properties(offsets_example PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The other tests need ICU, a shell, and the programs that make their files.
if(CMAKE_CROSSCOMPILING OR WIN32)
  return()
endif()

if(TARGET leapfind_unicode)
  leapfind_need(libicu-dev ICU COMPONENTS uc)
  leapfind_add_test(unicode_test SHARDS 2 LIBRARIES leapfind_unicode_internal ICU::uc SOURCES
    kernels/compile/compile_test.cpp
    kernels/engine/prefilter_test.cpp
    kernels/unicode/unicode_test.cpp
    support/allocations.cpp
  )
  leapfind_add_test(stack_test SHARDS 1 LIBRARIES leapfind_unicode_internal SOURCES
    kernels/engine/fork_test.cpp
    kernels/engine/stack_test.cpp
  )
  find_program(LEAPFIND_VALGRIND valgrind)
  if(LEAPFIND_VALGRIND AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize" AND NOT LEAPFIND_ASSERTIONS)
    leapfind_add_test(instruction_test SHARDS 1 LIBRARIES leapfind_unicode_internal
      SOURCES kernels/plan/instruction_test.cpp
      UNDER ${LEAPFIND_VALGRIND} --quiet --tool=callgrind
        --callgrind-out-file=${CMAKE_CURRENT_BINARY_DIR}/callgrind)
  endif()
endif()

find_package(yaml-cpp CONFIG QUIET)
if(TARGET leapfind_re2 AND yaml-cpp_FOUND AND EXISTS /usr/share/uap-core)
  leapfind_add_test(re2_test SHARDS 1 SOURCES hosts/re2_test.cpp
    LIBRARIES leapfind_re2 leapfind_unicode_internal ${YAML_CPP_LIBRARIES})
endif()

if(TARGET leapfind_files AND TARGET leapfind_unicode)
  leapfind_add_test(files_test SHARDS 3 LIBRARIES leapfind_files_internal leapfind_unicode_internal ICU::uc SOURCES
    files/mixed_test.cpp
    files/reading_test.cpp
    files/search_test.cpp
    files/select_test.cpp
    files/sequence_parser_test.cpp
  )
  # The parser uses the best target, and the scalar one has other vector operations than the rest.
  add_test(NAME files_test.scalar COMMAND files_test --gtest_brief=1 --gtest_filter=SequenceParser.*)
  set_tests_properties(files_test.scalar PROPERTIES ENVIRONMENT
    "LEAPFIND_PROFILE=none;LEAPFIND_TARGET=scalar")
endif()

if(LEAPFIND_BUILD_AUTOTUNE)
  set(everything leapfind_autotune_internal leapfind_unicode_internal leapfind_json)
  leapfind_add_test(autotune_test SHARDS 2 LIBRARIES ${everything} SOURCES
    autotune/compare_test.cpp
    autotune/cost_table_test.cpp
    autotune/profile_test.cpp
    autotune/tuned_search_test.cpp
    autotune/tuner_test.cpp
  )
  leapfind_add_test(cli_test SHARDS 2 LIBRARIES ${everything} SOURCES
    cli/command_test.cpp
    cli/compressed_test.cpp
    cli/defaults_test.cpp
    cli/edits_test.cpp
    cli/files_test.cpp
    cli/gaps_test.cpp
    cli/ordinary_files_test.cpp
    cli/patterns_test.cpp
    cli/primers_test.cpp
    cli/rows_test.cpp
    cli/system_test.cpp
  )
  foreach(test autotune_test cli_test)
    add_dependencies(${test} leapfind_command)
    # These spend their time in the command and the tuner, and build in half the time unoptimised.
    target_compile_options(${test} PRIVATE -O0)
  endforeach()

  # pytest runs this, which links the libraries as a user's program does.
  add_executable(interface_runner interfaces/runner.cpp)
  leapfind_configure(interface_runner)
  target_compile_options(interface_runner PRIVATE -O0)
  target_link_libraries(interface_runner PRIVATE
    leapfind::files leapfind::unicode leapfind_json)

  if(LEAPFIND_INSTALL AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
    add_test(NAME installed_package
      COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/installed.sh ${PROJECT_BINARY_DIR})
  endif()
  if(LEAPFIND_BUILD_FUZZERS)
    add_subdirectory(fuzz)
  endif()
endif()
