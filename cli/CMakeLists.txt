leapfind_need(libcli11-dev PACKAGE CLI11 2.1 CONFIG)
find_package(fmt 8 CONFIG REQUIRED)
find_package(nlohmann_json REQUIRED)

# Reading files. The tuner calls none of it, but its library offers `read_sample` to programs.
add_library(leapfind_reading_objects OBJECT
  input/file.cpp
  input/formats.cpp
  input/line_loops.cpp
  input/read_sample.cpp
  input/sequence_parser.cpp
)
leapfind_configure(leapfind_reading_objects)
set_source_files_properties(input/line_loops.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(leapfind_reading_objects PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(leapfind_reading_objects PUBLIC leapfind_autotune_internal)
target_sources(leapfind_autotune PRIVATE $<TARGET_OBJECTS:leapfind_reading_objects>)

add_library(leapfind_input STATIC
  input/character_filter.cpp
  input/compacted_search.cpp
  input/compactor.cpp
  input/decoders.cpp
  input/decompress.cpp
  input/encoding.cpp
  input/file_search.cpp
  input/folder_walk.cpp
  input/mapped_file.cpp
  input/piece_search.cpp
  input/scanner.cpp
  input/sequence_search.cpp
  input/unicode_forms.cpp
  input/whole_words.cpp
)
leapfind_configure(leapfind_input)
target_link_libraries(leapfind_input PUBLIC leapfind_reading_objects leapfind_unicode_internal PRIVATE ${CMAKE_DL_LIBS})
leapfind_precompile(leapfind_input <fmt/format.h>)

# Archives come first, since each shared library would add to the start of every search.
set(libraries bz2 lz4 lzma utf8proc zstd)
set(headers bzlib.h lz4frame.h lzma.h utf8proc.h zstd.h)
foreach(library header IN ZIP_LISTS libraries headers)
  string(MAKE_C_IDENTIFIER LEAPFIND_${header} folder)
  leapfind_need(lib${library}-dev PATH ${folder} ${header})
  leapfind_need(lib${library}-dev LIBRARY LEAPFIND_${library} lib${library}.a ${library})
  target_include_directories(leapfind_input SYSTEM PRIVATE ${${folder}})
  target_link_libraries(leapfind_input PRIVATE ${LEAPFIND_${library}})
endforeach()
leapfind_need(libisal-dev PATH LEAPFIND_isal_h isa-l/igzip_lib.h)
target_include_directories(leapfind_input SYSTEM PRIVATE ${LEAPFIND_isal_h})

add_executable(leapfind_command
  compare.cpp
  condition.cpp
  encoding_hints.cpp
  evidence.cpp
  explain.cpp
  find.cpp
  hints.cpp
  info.cpp
  kernels.cpp
  main.cpp
  operands.cpp
  output.cpp
  pattern.cpp
  pattern_list.cpp
  printer.cpp
  request.cpp
  search.cpp
  sequence_hints.cpp
  sought.cpp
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
