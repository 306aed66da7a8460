// Searches a text in memory with several threads.
#pragma once

#include "engine/piece_search.hpp"

namespace leapfind::detail {

struct ParallelJob : Schedule {
  const Engine& engine;
  std::string_view text;
  Overlap overlap = Overlap::yes;
};

// A job for the whole text, on one thread.
ParallelJob job_for(const Engine& engine, std::string_view text);

Match first_match(const ParallelJob& job);
Match last_match(const ParallelJob& job);
// Returns the number of matches, and gives them to `sink` unless that is empty.
uint64_t all_matches(const ParallelJob& job, const MatchSink& sink = {});

}  // namespace leapfind::detail
