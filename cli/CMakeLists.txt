leapfind_need(libcli11-dev PACKAGE CLI11 2.1 CONFIG)
find_package(fmt 8 CONFIG REQUIRED)
find_package(nlohmann_json REQUIRED)

# Reading files. The tuner calls none of it, but its library offers `read_sample` to programs.
add_library(leapfind_reading_objects OBJECT
  ../files/source/file.cpp
  ../files/source/formats.cpp
  ../files/records/line_loops.cpp
  ../autotune/tuner/read_sample.cpp
  ../files/records/sequence_parser.cpp
)
leapfind_configure(leapfind_reading_objects)
set_source_files_properties(../files/records/line_loops.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(leapfind_reading_objects PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(leapfind_reading_objects PUBLIC leapfind_autotune_internal)
target_sources(leapfind_autotune PRIVATE $<TARGET_OBJECTS:leapfind_reading_objects>)

add_library(leapfind_input STATIC
  ../files/decode/character_filter.cpp
  ../files/search/compacted_search.cpp
  ../files/decode/decode_stage.cpp
  ../files/unpack/codecs.cpp
  ../files/unpack/unpack.cpp
  ../files/decode/encoding.cpp
  ../files/search/file_search.cpp
  ../files/platform/folder_walk.cpp
  ../files/platform/mapped_file.cpp
  ../files/search/piece_search.cpp
  ../files/search/scanner.cpp
  ../files/search/sequence_search.cpp
  ../files/decode/unicode_forms.cpp
  ../files/search/whole_words.cpp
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
  ../files/warnings/encoding_warnings.cpp
  ../files/warnings/evidence.cpp
  explain.cpp
  find.cpp
  ../files/warnings/text_warnings.cpp
  info.cpp
  kernels.cpp
  main.cpp
  operands.cpp
  output.cpp
  pattern.cpp
  ../files/api/pattern_list.cpp
  printer.cpp
  request.cpp
  search.cpp
  ../files/warnings/sequence_warnings.cpp
  sought.cpp
  platform/terminal.cpp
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
