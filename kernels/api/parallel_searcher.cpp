#include <leapfind/parallel.hpp>

#include <stdexcept>

#include "compile/access.hpp"
#include "engine/parallel_search.hpp"

namespace leapfind {
namespace {

using std::size_t;

detail::ParallelJob make_job(const MatchSearch& search, const ParallelOptions& options,
                             std::string_view text, Overlap overlap = Overlap::yes) {
  detail::ParallelJob job = job_for(detail::Access::engine(search), text);
  job.overlap = overlap;
  job.threads = options.threads;
  if (options.executor) job.executor = std::cref(options.executor);
  if (options.on_progress) {
    job.longest_piece = 4 * detail::mib;
    job.on_progress = [&options](std::uint64_t /*covered*/) { options.on_progress(); };
  }
  return job;
}

}  // namespace

ParallelSearcher::ParallelSearcher(const MatchSearch& search, ParallelOptions options)
    : search_(search), options_(std::move(options)) {
  options_.threads = detail::checked_threads(options_.threads);
}

std::optional<Match> ParallelSearcher::find_match(std::string_view text, size_t from) const {
  detail::ParallelJob job = make_job(search_, options_, text);
  job.begin = from;
  return if_found(first_match(job));
}

size_t ParallelSearcher::find(std::string_view text, size_t from) const {
  const std::optional<Match> match = find_match(text, from);
  return match ? match->offset : npos;
}

std::vector<Match> ParallelSearcher::find_matches(std::string_view text) const {
  std::vector<Match> all;
  find_matches(text, [&](Match match) { all.push_back(match); });
  return all;
}

void ParallelSearcher::find_matches(std::string_view text, Overlap overlap,
                                    const std::function<void(Match)>& on_match) const {
  if (on_match)
    all_matches(make_job(search_, options_, text, overlap), detail::one_by_one(on_match));
}

size_t ParallelSearcher::rfind(std::string_view text) const {
  return static_cast<size_t>(last_match(make_job(search_, options_, text)).offset);
}

size_t ParallelSearcher::count(std::string_view text, Overlap overlap) const {
  return static_cast<size_t>(all_matches(make_job(search_, options_, text, overlap)));
}

std::vector<size_t> ParallelSearcher::find_all(std::string_view text, Overlap overlap) const {
  std::vector<size_t> all;
  find_all(text, overlap, [&](std::span<const std::uint64_t> offsets) {
    all.insert(all.end(), offsets.begin(), offsets.end());
  });
  return all;
}

void ParallelSearcher::find_all(std::string_view text, Overlap overlap,
                                const OffsetSink& sink) const {
  all_matches(make_job(search_, options_, text, overlap), [&](const detail::MatchBatch& matches) {
    if (sink) sink(matches.offsets);
  });
}

}  // namespace leapfind
