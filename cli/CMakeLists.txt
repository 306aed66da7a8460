find_package(CLI11 2.1 CONFIG REQUIRED)
find_package(fmt 8 CONFIG REQUIRED)
find_package(nlohmann_json REQUIRED)

# Reading files. The tuner calls none of it, but its library offers `read_sample` to programs.
add_library(leapfind_reading_objects OBJECT
  input/fasta.cpp
  input/file.cpp
  input/formats.cpp
  input/read_sample.cpp
)
leapfind_configure(leapfind_reading_objects)
target_include_directories(leapfind_reading_objects PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(leapfind_reading_objects PUBLIC leapfind_autotune_internal)
target_sources(leapfind_autotune PRIVATE $<TARGET_OBJECTS:leapfind_reading_objects>)

add_library(leapfind_input STATIC
  input/encoding.cpp
  input/file_search.cpp
  input/mapped_file.cpp
  input/piece_search.cpp
  input/scanner.cpp
)
leapfind_configure(leapfind_input)
target_link_libraries(leapfind_input PUBLIC leapfind_reading_objects)

add_executable(leapfind_command
  compare.cpp
  condition.cpp
  explain.cpp
  find.cpp
  hints.cpp
  info.cpp
  kernels.cpp
  main.cpp
  pattern.cpp
  printer.cpp
  search.cpp
  terminal.cpp
  tune.cpp
  where.cpp
)
leapfind_configure(leapfind_command)
leapfind_precompile(leapfind_command <fmt/format.h>)
# Parsing the arguments needs no speed, and CLI11 takes long to optimise.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O1 SKIP_PRECOMPILE_HEADERS ON)
target_link_libraries(leapfind_command
  PRIVATE leapfind_input CLI11::CLI11 nlohmann_json::nlohmann_json)
set_target_properties(leapfind_command PROPERTIES
  OUTPUT_NAME leapfind RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
