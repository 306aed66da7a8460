// What the sink gets of a file's matches: all of them, the best, or the lines or records around
// them.
#pragma once

#include "files/search/best_matches.hpp"
#include "files/search/file_search.hpp"
#include "files/search/pattern_tally.hpp"
#include "files/search/repeats.hpp"
#include "files/search/replacer.hpp"
#include "files/search/selector.hpp"

namespace leapfind::files {

// Whether the results are made of the file's own bytes, or are chosen among a record's matches.
inline bool holds_results_back(const FileOptions& options) {
  return options.best || options.select != Select::matches || options.replace;
}

// Whether the search has to find every match, whatever the options want of the results.
inline bool needs_every_match(const FileJob& job) {
  return holds_results_back(job.options) || RepeatFilter::is_needed(job) || job.options.which;
}

// Takes the blocks in order, on one thread at a time.
class Results {
 public:
  // `line_end` is in the file's own bytes.
  Results(const FileJob& job, const std::string& line_end);

  bool wants_matches() const { return wants_matches_; }
  // `searched` is the match's place in the text that the search read.
  void take(const FileMatch& match, const detail::Match& searched) {
    if (repeats_ && !repeats_->keeps(match, searched)) return;
    best_ ? best_->take(match) : take_kept(match);
  }
  // `bytes` and `decided` are as for `Selector::take`.
  void end_block(const Block& block, std::string_view bytes, std::uint64_t decided);
  // Gives what was held back. After a fault, the last line or record is not `complete`.
  void finish(bool complete);

  // Whether no more is wanted.
  bool is_done() const { return has_the_first() || (tally_ && !job_.records && tally_->has_all()); }
  std::uint64_t count() const {
    return job_.options.wanted == Wanted::last ? std::min<std::uint64_t>(given_, 1) : given_;
  }
  std::uint64_t tied_records() const { return best_ ? best_->tied_records() : 0; }
  // If so, an `InputError` is the sink's own and not this file's.
  bool sink_threw() const { return in_sink_; }

 private:
  bool has_the_first() const { return given_ > 0 && job_.options.wanted == Wanted::first; }
  void take_kept(const FileMatch& match);
  LineTest test_for_every_pattern() const;
  void give_selected(FileMatch selected);
  void give(const FileMatch& match);
  void hold(const FileMatch& match);
  void to_sink(const FileMatch& match);

  const FileJob& job_;
  const bool wants_matches_ = job_.sink || needs_every_match(job_);
  std::optional<RepeatFilter> repeats_;
  std::optional<BestMatches> best_;
  std::optional<PatternTally> tally_;
  std::unique_ptr<Selector> selector_;
  Replacer* replacer_ = nullptr;  // is the selector, if there is one
  std::uint64_t given_ = 0;
  bool in_sink_ = false;

  // The last match is held back until no other can follow.
  std::optional<FileMatch> held_;
  std::string held_record_;
  std::string held_bytes_;
  Surroundings held_surroundings_;
};

}  // namespace leapfind::files
