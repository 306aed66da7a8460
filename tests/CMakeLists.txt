find_package(GTest CONFIG REQUIRED)

function(leapfind_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "SHARDS" "SOURCES;LIBRARIES")
  add_executable(${name} ${arg_SOURCES})
  leapfind_configure(${name})
  leapfind_precompile(${name} <random> <gmock/gmock.h>)
  # Tests are many and long; they build in half the time at this level.
  target_compile_options(${name} PRIVATE -Og)
  target_include_directories(${name} PRIVATE .)
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES} GTest::gmock_main)
  target_compile_definitions(${name} PRIVATE LEAPFIND_SOURCE="${PROJECT_SOURCE_DIR}")
  foreach(shard RANGE 1 ${arg_SHARDS})
    math(EXPR index "${shard} - 1")
    add_test(NAME ${name}.${shard} COMMAND ${name} --gtest_brief=1)
    set_tests_properties(${name}.${shard} PROPERTIES ENVIRONMENT
      "LEAPFIND_PROFILE=none;GTEST_TOTAL_SHARDS=${arg_SHARDS};GTEST_SHARD_INDEX=${index}")
  endforeach()
endfunction()

leapfind_add_test(kernels_test SHARDS 4 LIBRARIES leapfind_internal SOURCES
  kernels/numeric_test.cpp
  kernels/parallel_test.cpp
  kernels/registry_test.cpp
  kernels/searcher_test.cpp
  kernels/skip_test.cpp
  kernels/stream_test.cpp
  support/allocations.cpp
)

if(LEAPFIND_BUILD_AUTOTUNE)
  find_package(nlohmann_json REQUIRED)
  leapfind_add_test(autotune_test SHARDS 2
    LIBRARIES leapfind_autotune_internal nlohmann_json::nlohmann_json
    SOURCES
      autotune/command_test.cpp
      autotune/profile_test.cpp
  )
  target_compile_definitions(autotune_test PRIVATE LEAPFIND_BUILD="${PROJECT_BINARY_DIR}")
  add_dependencies(autotune_test leapfind_command)
endif()
