// The texts that the benchmarks search, and the patterns cut from them.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include <leapfind/autotune.hpp>

namespace leapfind::bench {

using autotune::Sample;

// Up to 5 MB of each file in `folder`, by name. Throws `std::runtime_error` if there is none.
std::vector<Sample> read_texts(const std::filesystem::path& folder);

std::string random_text(std::string_view symbols, std::size_t size, std::uint64_t seed = 1);
inline constexpr std::string_view thirty_two_symbols = "abcdefghijklmnopqrstuvwxyzABCDEF";

std::vector<std::string> cut_patterns(std::string_view text, std::size_t length, std::size_t count,
                                      std::uint64_t seed);

struct Pieces {
  std::size_t shortest = 8;  // the longest have 20 bytes more
  bool typable = false;      // whether each has to be fit for a line of a list
};
// Distinct pieces of the text. In nine of ten, one byte is another of the text's.
std::vector<std::string> near_misses(std::string_view text, std::size_t count, std::uint64_t seed,
                                     Pieces pieces = {});

// The runs of ASCII letters and of other scripts' characters, in the text's order.
std::vector<std::string_view> words_of(std::string_view text);
// Up to `count` distinct ones, in random order.
std::vector<std::string> some_of(std::vector<std::string> patterns, std::size_t count,
                                 std::uint64_t seed);

// The valid characters, repeated to at least `size` bytes.
std::string valid_utf8(std::string_view bytes, std::size_t size = 2'000'000);

// `text` over and over, to 1 GB. There is one such buffer, which the next call overwrites.
std::string& gigabyte_of(const Sample& text);

}  // namespace leapfind::bench
