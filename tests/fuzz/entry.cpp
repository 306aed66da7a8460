// libFuzzer's entry point. It runs the fuzzer that LEAPFIND_FUZZER names.

#include "fuzz/check.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using leapfind::test::Fuzzer;
  static const auto run = [] {
    const char* const name = std::getenv("LEAPFIND_FUZZER");
    leapfind::test::require(name != nullptr && Fuzzer::all.contains(name),
                            "LEAPFIND_FUZZER names no folder of tests/fuzz/corpus");
    return Fuzzer::all[name];
  }();
  run({data, size});
  return 0;
}
