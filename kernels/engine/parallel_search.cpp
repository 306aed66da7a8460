#include "engine/parallel_search.hpp"

namespace leapfind::detail {
namespace {

class MemoryTask final : public Task {
 public:
  MemoryTask(std::string_view text, SharedSearch& shared, const MatchSink& sink)
      : text_(text),
        engine_(shared.engine),
        wants_one_(shared.wanted == Wanted::first || shared.wanted == Wanted::last),
        search_(shared),
        sink_(sink) {}

  Outcome run(const Piece& piece) override {
    const size_t before = std::min<size_t>(piece.begin, engine_.shape().before());
    const size_t base = piece.begin - before;
    const Text bytes(text_.substr(base, before + piece.length + engine_.reach() - 1));
    const bool found = search_.search({bytes, base, before, before + piece.length}, piece.is_due);
    // Pieces go out in order, so a match makes all that are not yet taken needless.
    return {found, found && wants_one_};
  }

  bool deliver() override {
    search_.deliver(sink_);
    return !wants_one_;
  }

 private:
  std::string_view text_;
  const Engine& engine_;
  bool wants_one_;
  PieceSearch search_;
  const MatchSink& sink_;
};

uint64_t run_job(const ParallelJob& job, Wanted wanted, const MatchSink& sink) {
  SharedSearch shared{
      job.engine,     wanted, job.overlap, job.threads, minus_or_zero(job.end, job.begin),
      job.text.size()};
  Schedule schedule = job;
  schedule.backward = wanted == Wanted::last;
  if (wanted == Wanted::all && job.threads > 1)
    schedule.longest_piece = std::min(job.longest_piece, most_held(shared.threads));
  run_pieces(schedule, [&] { return std::make_unique<MemoryTask>(job.text, shared, sink); });
  return shared.matches;
}

Match one_match(const ParallelJob& job, Wanted wanted) {
  Match one;
  run_job(job, wanted, [&](const MatchBatch& matches) { one = matches[0]; });
  return one;
}

}  // namespace

ParallelJob job_for(const Engine& engine, std::string_view text) {
  return {{.end = engine.starts(Text(text)),
           .shortest_piece = engine.shape().longest,
           .limits = engine.limits()},
          engine,
          text};
}

Match first_match(const ParallelJob& job) { return one_match(job, Wanted::first); }
Match last_match(const ParallelJob& job) { return one_match(job, Wanted::last); }

uint64_t all_matches(const ParallelJob& job, const MatchSink& sink) {
  return run_job(job, sink ? Wanted::all : Wanted::count, sink);
}

}  // namespace leapfind::detail
