// Whole calls, as a program makes them: each with a new pattern and a new slice of text.
#pragma once

#include <array>
#include <random>
#include <string>
#include <vector>

namespace leapfind::bench {

inline constexpr std::array<std::size_t, 8> usual_call_sizes = {
    64, 256, 1 << 10, 4 << 10, 16 << 10, 64 << 10, 256 << 10, 1 << 20};

struct Call {
  std::string_view text;
  std::string pattern;
};

class CallSource {
 public:
  // The text outlives this object.
  CallSource(std::string_view text, std::uint64_t seed) : text_(text), random_(seed) {}

  // Calls on the next slices, which have `size` bytes if the text does. A
  // pattern is 4 to 32 bytes from the text with one of them changed, and if possible is not in its
  // slice. So a search reads the whole slice, and meets near matches.
  std::vector<Call> next(std::size_t size, std::size_t count);

 private:
  std::string pattern_for(std::string_view slice);

  std::string_view text_;
  std::mt19937_64 random_;
  std::size_t position_ = 0;
};

}  // namespace leapfind::bench
