find_package(benchmark CONFIG REQUIRED)
find_package(PkgConfig REQUIRED)

add_executable(leapfind_bench
  call_source.cpp
  commands.cpp
  corpus.cpp
  fastest_plan.cpp
  field.cpp
  main.cpp
  hyperscan.cpp
  peers.cpp
  row_lists.cpp
  sheet.cpp
  stringzilla.cpp
  suites/calls.cpp
  suites/edits.cpp
  suites/files.cpp
  suites/formats.cpp
  suites/gaps.cpp
  suites/grid.cpp
  suites/hard.cpp
  suites/inexact_sets.cpp
  suites/motifs.cpp
  suites/numeric.cpp
  suites/operations.cpp
  suites/papers.cpp
  suites/rows.cpp
  suites/sets.cpp
  suites/sweep.cpp
  suites/threads.cpp
  suites/tuned.cpp
  suites/tuning.cpp
  suites/unicode.cpp
  suites/user_agents.cpp
  suites/wide.cpp
)
leapfind_configure(leapfind_bench)
option(LEAPFIND_QUICK_BENCHMARKS "Build them unoptimised, only to check that they work" OFF)
if(LEAPFIND_QUICK_BENCHMARKS)
  target_compile_options(leapfind_bench PRIVATE -O0)
  set_target_properties(leapfind_bench PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
else()
  leapfind_precompile(leapfind_bench <random> <fmt/format.h>)
endif()
target_include_directories(leapfind_bench PRIVATE .)
target_link_libraries(leapfind_bench PRIVATE
  leapfind_extra_objects leapfind_autotune_internal leapfind_unicode_internal benchmark::benchmark)
target_compile_definitions(leapfind_bench PRIVATE
  LEAPFIND_BENCH_FOLDER="${CMAKE_CURRENT_BINARY_DIR}"
  LEAPFIND_COMMAND="$<TARGET_FILE:leapfind_command>")
add_dependencies(leapfind_bench leapfind_command)

pkg_check_modules(hyperscan QUIET IMPORTED_TARGET libhs)
if(hyperscan_FOUND)
  target_link_libraries(leapfind_bench PRIVATE PkgConfig::hyperscan)
  target_compile_definitions(leapfind_bench PRIVATE LEAPFIND_HAVE_HYPERSCAN)
endif()

pkg_check_modules(pcre2 QUIET IMPORTED_TARGET libpcre2-8)
if(pcre2_FOUND)
  target_link_libraries(leapfind_bench PRIVATE PkgConfig::pcre2)
  target_compile_definitions(leapfind_bench PRIVATE LEAPFIND_HAVE_PCRE2)
endif()

find_package(yaml-cpp CONFIG QUIET)
if(TARGET leapfind_re2 AND yaml-cpp_FOUND)
  target_include_directories(leapfind_bench PRIVATE ../tests)
  target_link_libraries(leapfind_bench PRIVATE leapfind_re2 ${YAML_CPP_LIBRARIES})
  target_compile_definitions(leapfind_bench PRIVATE LEAPFIND_HAVE_RE2)
endif()

# peers.sh downloads these.
set(downloads ${CMAKE_CURRENT_BINARY_DIR}/peers)
if(EXISTS ${downloads}/stringzilla)
  target_include_directories(leapfind_bench SYSTEM PRIVATE ${downloads}/stringzilla)
  target_compile_definitions(leapfind_bench PRIVATE LEAPFIND_HAVE_STRINGZILLA)
  # Its headers choose their instructions when they are compiled.
  set_source_files_properties(stringzilla.cpp PROPERTIES
    COMPILE_OPTIONS -march=native SKIP_PRECOMPILE_HEADERS ON)
endif()

find_program(LEAPFIND_CARGO cargo)
if(EXISTS ${downloads}/crates AND LEAPFIND_CARGO)
  # Built from a copy, because cargo writes a lock file beside the manifest.
  set(crate ${CMAKE_CURRENT_BINARY_DIR}/rust_peers)
  configure_file(rust_peers/Cargo.toml ${crate}/Cargo.toml COPYONLY)
  configure_file(rust_peers/lib.rs ${crate}/lib.rs COPYONLY)
  file(WRITE ${crate}/.cargo/config.toml
    "[source.crates-io]\nreplace-with = 'local'\n[source.local]\ndirectory = '${downloads}/crates'\n")
  set(archive ${crate}/target/release/librust_peers.a)
  add_custom_command(OUTPUT ${archive}
    COMMAND ${LEAPFIND_CARGO} build --release --offline --quiet --target-dir target
    WORKING_DIRECTORY ${crate}
    DEPENDS ${crate}/Cargo.toml ${crate}/lib.rs)
  target_sources(leapfind_bench PRIVATE ${archive})
  target_link_libraries(leapfind_bench PRIVATE ${archive} ${CMAKE_DL_LIBS})
  target_compile_definitions(leapfind_bench PRIVATE LEAPFIND_HAVE_RUST)
endif()
