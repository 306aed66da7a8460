#include "hardware/thread_costs.hpp"

#include <leapfind/leapfind.hpp>

#include "compile/access.hpp"
#include "engine/parallel_search.hpp"

namespace leapfind::autotune {

using detail::kib;
using detail::mib;

void measure_thread_costs(Limits& limits, std::string_view arena, const Clock& clock) {
  constexpr std::size_t short_piece = 16 * kib;
  constexpr std::size_t pieces = mib / short_piece;
  const Searcher searcher("a pattern", {.profile = Profile()});
  const detail::ParallelJob whole = job_for(detail::Access::engine(searcher), arena.substr(0, mib));
  detail::ParallelJob cut = whole;
  cut.longest_piece = short_piece;

  std::vector<double> per_piece;
  std::vector<double> per_start;
  for (int round = 0; round < 15; ++round) {
    const double per_byte = time_of(clock, [&] { all_matches(whole); }) / mib;
    per_piece.push_back((time_of(clock, [&] { all_matches(cut); }) / per_byte - mib) / pieces);
    per_start.push_back(time_of(clock, [] { run_on_threads(2, [] {}); }) / per_byte);
  }
  limits.piece_cost = static_cast<std::size_t>(std::clamp<double>(median(per_piece), kib, mib));
  limits.thread_cost =
      static_cast<std::size_t>(std::clamp<double>(median(per_start), 256 * kib, 16 * mib));
}

}  // namespace leapfind::autotune
