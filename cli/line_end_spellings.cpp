#include "cli/line_end_spellings.hpp"

namespace leapfind::cli {

std::vector<std::string> line_end_spellings(std::string_view pattern) {
  // The spellings double with each line end.
  constexpr std::size_t most_mixed = 6;
  // An LF that comes first needs no other spelling, since it matches the end of a CRLF.
  std::vector<std::size_t> feeds;
  for (std::size_t at = 0; (at = pattern.find('\n', at + 1)) != std::string_view::npos;) {
    if (pattern[at - 1] != '\r') feeds.push_back(at);
  }
  const bool mixes = feeds.size() <= most_mixed;
  std::vector<std::string> spellings(mixes ? std::size_t{1} << feeds.size() : 2);
  for (std::size_t choice = 0; choice < spellings.size(); ++choice) {
    std::size_t copied = 0;
    for (std::size_t i = 0; i < feeds.size(); ++i) {
      if ((choice >> (mixes ? i : 0) & 1) == 0) continue;
      spellings[choice].append(pattern.substr(copied, feeds[i] - copied)) += '\r';
      copied = feeds[i];
    }
    spellings[choice] += pattern.substr(copied);
  }
  return spellings;
}

}  // namespace leapfind::cli
