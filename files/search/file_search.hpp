// The one driver for files: puts a chain together, and runs it on the work queue.
#pragma once

#include "files/decode/encoded_search.hpp"
#include "files/platform/file.hpp"
#include "files/records/record_stage.hpp"

namespace leapfind::files {

struct FileJob {
  File& file;
  const EncodedSearch& search;
  const detail::Outline& outline;  // of the searcher as it was given
  const FileOptions& options;
  // A wider search, of which it is only asked whether it has any match. May be null.
  const PreparedSearch* witness;
  // The size of `Findings::reported`: the number of patterns, or 0.
  std::size_t patterns_to_track;
  const FileSink& sink;
  const std::function<void(std::uint64_t)>& on_progress;
};

// The number of matches, and what warnings need to know.
struct Findings {
  std::uint64_t matches = 0;
  std::uint64_t given = 0;  // the best of those, or the selected lines or records
  std::uint64_t tied_records = 0;
  bool witnessed = false;
  bool misaligned = false;  // whether a pattern's bytes were met inside a code unit
  SequenceNotes sequences{};
  std::vector<bool> reported{};  // by pattern
};

// Throws `InputError`, and whatever the sink does.
Findings search(const FileJob& job);

}  // namespace leapfind::files
