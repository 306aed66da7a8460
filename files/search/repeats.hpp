// Drops the matches that only repeat an earlier one of the same pattern.
#pragma once

#include <vector>

#include "compile/access.hpp"
#include "files/search/file_search.hpp"

namespace leapfind::files {

class RepeatFilter {
 public:
  static bool is_needed(const FileJob& job) {
    const FileOptions& options = job.options;
    const bool wants_several = options.wanted == Wanted::all || options.wanted == Wanted::count;
    return wants_several && !options.best && options.select == Select::matches &&
           (job.drops_own_overlaps || splits_characters(job));
  }

  explicit RepeatFilter(const FileJob& job)
      : problem_(detail::Access::engine(job.search.search).problem()),
        drops_overlaps_(job.drops_own_overlaps),
        splits_characters_(splits_characters(job)),
        every_end_(job.outline.every_end),
        latest_(job.outline.patterns) {}

  // Takes every match in order. `searched` is its place in the text that the search read.
  bool keeps(const FileMatch& match, const detail::Match& searched) {
    Latest& latest = latest_[match.pattern];
    if (drops_overlaps_ && searched.offset < latest.searched_end &&
        !problem_.has_edits(match.pattern))
      return false;
    latest.searched_end = searched.end();
    if (!splits_characters_) return true;
    // With every end, one offset has a match for each length.
    if (match.offset == latest.offset && (!every_end_ || match.length <= latest.length))
      return false;
    latest.offset = match.offset;
    latest.length = match.length;
    return true;
  }

 private:
  struct Latest {
    std::uint64_t searched_end = 0;
    std::uint64_t offset = UINT64_MAX;  // in the file
    std::size_t length = 0;
  };

  // A motif may match at each byte of a decoded character, and those all have one offset in the
  // file.
  static bool splits_characters(const FileJob& job) {
    return job.search.decodes && !job.records && job.outline.may_match_unnamed_bytes();
  }

  const detail::Problem& problem_;
  bool drops_overlaps_;
  bool splits_characters_;
  bool every_end_;
  std::vector<Latest> latest_;  // by pattern
};

}  // namespace leapfind::files
