# One program has all the fuzzers, since each would take as long again to compile and to link.
add_executable(fuzzers entry.cpp)
leapfind_configure(fuzzers)
target_include_directories(fuzzers PRIVATE ..)
target_link_libraries(fuzzers PRIVATE
  leapfind_extra_objects leapfind_autotune_internal leapfind_unicode_internal ICU::uc -fsanitize=fuzzer)

foreach(name decompress edit fasta gapped like
    motif_syntax numeric plan plan_change profile search set table unicode)
  target_sources(fuzzers PRIVATE ${name}_fuzz.cpp)
  add_test(NAME ${name}_fuzz.replay COMMAND fuzzers -runs=0 ${CMAKE_CURRENT_SOURCE_DIR}/corpus/${name})
  set_tests_properties(${name}_fuzz.replay PROPERTIES ENVIRONMENT LEAPFIND_FUZZER=${name})
endforeach()
