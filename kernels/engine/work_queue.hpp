// The problem heap (Møller-Nielsen and Staunstrup, 1983): workers take pieces of a text in order.
//
// Short pieces cost time to hand out, the iteration loss. Long ones are searched in vain once a
// match lies before them, the braking loss. The best length depends on where the match is, so the
// distance covered so far stands in for that, and pieces grow.
#pragma once

#include <leapfind/parallel.hpp>

#include "engine/engine.hpp"

namespace leapfind::detail {

// The paper's model, in bytes' worth of searching. `distance` is i, and `piece_cost` is O / c.
double best_piece_length(size_t threads, double distance, double piece_cost);
double braking_loss(size_t threads, double piece_length);

// Gives the `size` bytes at `offset`, or fewer if the text ends first. They stay until its next
// call.
using PieceReader = std::function<Text(uint64_t offset, size_t size)>;

struct ParallelJob {
  const Engine& engine;
  // Called once for each worker.
  std::function<PieceReader()> make_reader;
  // The starts to decide.
  uint64_t begin;
  uint64_t end;
  Overlap overlap = Overlap::yes;
  size_t threads = 1;
  Executor executor{};
  // The most starts that a reader can take. Pieces are at least as long as the longest match
  // regardless.
  size_t longest_piece = npos;
  // The size of the text, if the pieces are parts of it and no copies.
  size_t buffer_size = 0;
  autotune::Limits limits = engine.limits();
};

Match first_match(const ParallelJob& job);
Match last_match(const ParallelJob& job);
// Returns the number of matches, and gives them to `sink` unless that is empty.
uint64_t all_matches(const ParallelJob& job, const MatchSink& sink = {});

// A job for a text in memory.
ParallelJob job_for(const Engine& engine, std::string_view text);

// The executor that starts its own threads, or as many as the system allows.
void run_on_threads(size_t workers, const std::function<void()>& work);

}  // namespace leapfind::detail
