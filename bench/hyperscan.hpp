// Hyperscan as a peer. Each result is empty if it was not built in.
#pragma once

#include <leapfind/compile.hpp>

#include "peers.hpp"

namespace leapfind::bench {

struct HyperscanOptions {
  bool literal = false;
  bool caseless = false;
  bool unicode = false;
  unsigned mismatches = 0;
  unsigned edits = 0;
};

// The tally is of the matches' ends.
Search hyperscan(const std::vector<std::string>& patterns, const HyperscanOptions& options);
// For literals that may ignore case and have windows, each of which is reported once.
Search hyperscan_once_each(const std::vector<Pattern>& patterns);
// Puts into `found` the index of each literal that occurs, in any case.
using WhichOccur = std::function<void(std::string_view text, std::vector<int>& found)>;
WhichOccur hyperscan_which_caseless(const std::vector<std::string>& literals);

}  // namespace leapfind::bench
