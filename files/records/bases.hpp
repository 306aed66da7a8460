// The letters of nucleotide sequences.
#pragma once

#include <string_view>

namespace leapfind::files {

inline constexpr std::string_view nucleotides = "ACGTUNacgtun";
// With the ambiguity codes, inosine and the gap.
inline constexpr std::string_view nucleotide_codes = "ACGTUNRYSWKMBDHVIacgtunryswkmbdhvi-";

inline bool consists_of(std::string_view text, std::string_view symbols) {
  return text.find_first_not_of(symbols) == std::string_view::npos;
}
inline bool has_any_of(std::string_view text, std::string_view symbols) {
  return text.find_first_of(symbols) != std::string_view::npos;
}

}  // namespace leapfind::files
