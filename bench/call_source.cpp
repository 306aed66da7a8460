#include "call_source.hpp"

#include <leapfind/leapfind.hpp>

namespace leapfind::bench {

std::vector<Call> CallSource::next(std::size_t size, std::size_t count) {
  std::vector<Call> calls(count);
  for (Call& call : calls) {
    // The gap gives the slices every alignment.
    position_ += random_() % 64;
    if (position_ + size > text_.size()) position_ = 0;
    call.text = text_.substr(position_, size);
    call.pattern = pattern_for(call.text);
    position_ += size;
  }
  return calls;
}

std::string CallSource::pattern_for(std::string_view slice) {
  constexpr std::size_t shortest = 4;
  constexpr std::size_t longest = 32;
  std::string pattern;
  for (int tries = 0; tries < 16 && find(slice, pattern) != npos; ++tries) {
    const std::size_t length = shortest + random_() % (longest - shortest + 1);
    pattern = text_.substr(random_() % (text_.size() - longest), length);
    const char other = text_[random_() % text_.size()];
    pattern[random_() % length] = other;
  }
  return pattern;
}

}  // namespace leapfind::bench
