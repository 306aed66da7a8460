// The one driver for files: puts a chain together, and runs it on the work queue.
#pragma once

#include "files/decode/encoded_search.hpp"
#include "files/platform/file.hpp"
#include "files/records/record_stage.hpp"

namespace leapfind::files {

struct FileJob {
  File& file;
  const MatchSearch& given;
  const EncodedSearch& search;
  const detail::Outline& outline;  // of the searcher as it was given
  const FileOptions& options;
  std::optional<RecordLayout> records;  // nothing for a plain file
  // Whether the search gives every match, and each pattern's overlaps with itself are to be
  // dropped.
  bool drops_own_overlaps;
  // A wider search, of which it is only asked whether it has any match. May be null.
  const PreparedSearch* witness;
  const FileSink& sink;
  const std::function<void(std::uint64_t)>& on_progress;
};

// The number of matches, and what warnings need to know.
struct Findings {
  std::uint64_t matches = 0;
  std::uint64_t given = 0;  // those that were kept, or the selected lines or records
  std::uint64_t tied_records = 0;
  bool witnessed = false;
  bool misaligned = false;  // whether a pattern's bytes were met inside a code unit
  SequenceNotes sequences{};
};

inline bool has_range(const FileOptions& options) {
  return options.begin > 0 || options.end != UINT64_MAX;
}

// Throws `InputError`, and whatever the sink does.
Findings search(const FileJob& job);

}  // namespace leapfind::files
