// The end of a chain: passes a block's matches on, with their places and surroundings.
#pragma once

#include "core/match.hpp"
#include "files/chain/chain.hpp"
#include "files/decode/encoding.hpp"
#include "files/search/results.hpp"

namespace leapfind::files {

// In code units. A longer match is cut short too.
inline constexpr std::size_t shown_around = 40;
inline constexpr std::size_t shown_of_match = 200;

// Takes the blocks in order, on one thread at a time.
class Reporter {
 public:
  // `line_end` is in the bytes of the text that is searched.
  Reporter(const FileJob& job, Results& results, const std::string& line_end);

  // The line ends at offsets from `begin` to `end` in the block's text. Safe on any thread.
  std::uint64_t lines_in(const Block& block, std::size_t begin, std::size_t end) const;

  void begin_block(const Block& block);
  // The offsets are those in the chain's output.
  void report(const Chain& chain, const Block& block, const detail::MatchBatch& matches);
  // `lines` are those among the block's starts.
  void end_block(std::uint64_t lines) { first_line_ += lines; }

 private:
  Surroundings in_line(const Block& block, std::size_t offset, std::size_t length);
  static Surroundings in_record(const Block& block, std::size_t offset, std::size_t length);
  std::string decoded(std::string_view bytes) const;

  const FileOptions& options_;
  const detail::Problem& problem_;
  Results& results_;
  const Encoding* encoding_;  // of the text that is searched, or null
  std::string line_end_;
  std::optional<Searcher> line_ends_;

  std::uint64_t first_line_ = 1;  // at the block's first start
  std::uint64_t line_ = 1;        // at `counted_to_`
  std::size_t counted_to_ = 0;
  std::size_t boundary_ = 0;  // where some character starts, before the next match's surroundings
  Surroundings surroundings_;
};

}  // namespace leapfind::files
