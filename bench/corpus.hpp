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

// `text` over and over, to 1 GB. There is one such buffer, which the next call overwrites.
std::string& gigabyte_of(const Sample& text);

}  // namespace leapfind::bench
