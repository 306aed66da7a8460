#include "engine/work_queue.hpp"

#include <atomic>
#include <cmath>
#include <condition_variable>
#include <map>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace leapfind::detail {
namespace {

struct Piece {
  uint64_t number;
  uint64_t begin;
  size_t length;
};

// One thread's view of the text. Its cursor keeps what it has learnt from piece to piece.
class Worker {
 public:
  explicit Worker(const ParallelJob& job)
      : job_(job), read_(job.make_reader()), cursor_(0, job.overlap) {
    cursor_.size_hint = static_cast<size_t>(std::min<uint64_t>(job.end - job.begin, npos));
    cursor_.buffer_size = job.buffer_size;
  }

  // Calls `search(text, end, cursor)`, where offsets count from the piece's beginning.
  template <class Search>
  auto visit(const Piece& piece, size_t from, const Search& search) {
    const Text text = read_(piece.begin, piece.length + job_.engine.shape().longest - 1);
    cursor_.seek(from);
    return search(text, std::min(piece.length, job_.engine.starts(text)), cursor_);
  }

 private:
  const ParallelJob& job_;
  PieceReader read_;
  Cursor cursor_;
};

class WorkQueue {
 public:
  // No piece is handed out while `most_open` have been taken and not closed.
  WorkQueue(const ParallelJob& job, size_t longest_piece, bool backward = false,
            uint64_t most_open = npos)
      : job_(job),
        total_(job.end > job.begin ? job.end - job.begin : 0),
        longest_(longest_piece),
        backward_(backward),
        most_open_(most_open) {}

  // Calls `search(worker, piece)` for each piece, until `stop`.
  template <class Search>
  void run(const Search& search) {
    const auto work_until = [&](uint64_t covered) {
      try {
        Worker worker(job_);
        while (const std::optional<Piece> piece = take(covered)) search(worker, *piece);
      } catch (...) {
        stop(std::current_exception());
      }
    };
    // Threads start once the search has cost as much as they will, if as much again is left.
    const uint64_t alone = job_.limits.thread_cost;
    const bool shared = job_.threads > 1 && total_ > 3 * alone;
    work_until(shared ? alone : total_);
    if (!stopped_ && covered_ < total_) {
      workers_ = static_cast<size_t>(std::min<uint64_t>(job_.threads, total_ / alone));
      (job_.executor ? job_.executor : run_on_threads)(workers_, [&] { work_until(total_); });
      if (!stopped_ && covered_ < total_) work_until(total_);  // the executor did nothing
    }
    if (failure_) std::rethrow_exception(failure_);
  }

  void stop(const std::exception_ptr& failure = nullptr) {
    const std::lock_guard lock(mutex_);
    stopped_ = true;
    if (!failure_) failure_ = failure;
    room_.notify_all();
  }

  void close_piece() {
    const std::lock_guard lock(mutex_);
    ++closed_;
    room_.notify_one();
  }

 private:
  std::optional<Piece> take(uint64_t until) {
    std::unique_lock lock(mutex_);
    room_.wait(lock,
               [&] { return stopped_ || covered_ >= until || taken_ - closed_ < most_open_; });
    if (stopped_ || covered_ >= until) {
      room_.notify_all();
      return {};
    }
    // With one thread, no work is wasted after the first match, so pieces can be large.
    const double best = workers_ == 1
                            ? static_cast<double>(until - covered_)
                            : best_piece_length(workers_, static_cast<double>(covered_),
                                                static_cast<double>(job_.limits.piece_cost));
    // Whole pages, where the pieces are that long, are faster to read from a file.
    size_t length =
        static_cast<size_t>(std::min(best, static_cast<double>(std::min(longest_, npos / 2))));
    if (length > 4 * kib) length -= length % (4 * kib);
    length = static_cast<size_t>(std::min<uint64_t>(
        std::max({length, job_.engine.shape().longest, size_t{1}}), total_ - covered_));
    covered_ += length;
    return Piece{taken_++, backward_ ? job_.end - covered_ : job_.begin + covered_ - length,
                 length};
  }

  const ParallelJob& job_;
  const uint64_t total_;
  const size_t longest_;
  const bool backward_;
  const uint64_t most_open_;
  size_t workers_ = 1;

  std::mutex mutex_;
  std::condition_variable room_;
  uint64_t covered_ = 0;
  uint64_t taken_ = 0;
  uint64_t closed_ = 0;
  bool stopped_ = false;
  std::exception_ptr failure_;
};

// Pieces go out in order, so a match makes all that are not yet taken needless.
Match nearest_match(const ParallelJob& job, bool backward) {
  WorkQueue queue(job, job.longest_piece, backward);
  std::mutex mutex;
  Match nearest;
  queue.run([&](Worker& worker, const Piece& piece) {
    Match match = worker.visit(piece, 0, [&](Text text, size_t end, Cursor& cursor) {
      return backward ? job.engine.last(text, end, cursor) : job.engine.first(text, end, cursor);
    });
    if (!match.found()) return;
    queue.stop();
    const std::lock_guard lock(mutex);
    match.offset += piece.begin;
    if (!nearest.found() || (match.offset > nearest.offset) == backward) nearest = match;
  });
  return nearest;
}

// Puts the pieces' matches in order. A piece is searched as if no match reached into it. When its
// turn comes and one does overlap its first, it is searched again from that one's end.
class Sequencer {
 public:
  Sequencer(const ParallelJob& job, const MatchSink& sink)
      : job_(job),
        sink_(sink),
        queue_(job, longest_piece(job, sink), false, open_per_thread * job.threads) {}

  uint64_t run() {
    queue_.run(
        [&](Worker& worker, const Piece& piece) { hand_in(worker, search(worker, piece, 0)); });
    return total_;
  }

 private:
  static constexpr size_t open_per_thread = 4;

  struct Result {
    Piece piece;
    size_t count = 0;
    size_t first = 0;
    uint64_t last_end = 0;
    std::vector<uint32_t> offsets{};
    std::vector<Extent> extents{};  // unless the matches are uniform
  };

  // Even if every start matches, the open pieces hold no more than 8 MiB of offsets.
  static size_t longest_piece(const ParallelJob& job, const MatchSink& sink) {
    const size_t share = 8 * mib / sizeof(uint32_t) / (open_per_thread * job.threads);
    return sink ? std::min(job.longest_piece, share) : job.longest_piece;
  }

  Result search(Worker& worker, const Piece& piece, size_t from) const {
    return worker.visit(piece, from, [&](Text text, size_t end, Cursor& cursor) {
      Result result{piece};
      const Engine& engine = job_.engine;
      MatchBuffer<1024> batch;
      auto& [offsets, extents] = batch;
      while (const size_t found = engine.collect(text, end, cursor, offsets, extents.data())) {
        if (result.count == 0) result.first = offsets[0];
        result.count += found;
        result.last_end = engine.match_at(offsets[found - 1], extents[found - 1]).end();
        if (!sink_) continue;
        result.offsets.insert(result.offsets.end(), offsets.begin(), offsets.begin() + found);
        if (!engine.shape().uniform)
          result.extents.insert(result.extents.end(), extents.begin(), extents.begin() + found);
      }
      return result;
    });
  }

  // Whoever hands in the piece that is due also passes on those that were waiting for it.
  void hand_in(Worker& worker, Result result) {
    std::unique_lock lock(mutex_);
    waiting_.emplace(result.piece.number, std::move(result));
    while (auto due = waiting_.extract(due_)) {
      lock.unlock();
      pass_on(worker, std::move(due.mapped()));
      queue_.close_piece();
      lock.lock();
      ++due_;
    }
  }

  void pass_on(Worker& worker, Result result) {
    const uint64_t begin = result.piece.begin;
    if (result.count > 0 && begin + result.first < free_from_) {
      result = search(worker, result.piece, static_cast<size_t>(free_from_ - begin));
    }
    if (result.count == 0) return;
    total_ += result.count;
    if (job_.overlap == Overlap::no && job_.engine.heeds_overlap())
      free_from_ = begin + result.last_end;
    std::array<uint64_t, 1024> batch;
    const Extent common = job_.engine.shape().extent();
    for (size_t done = 0; done < result.offsets.size(); done += batch.size()) {
      const size_t count = std::min(batch.size(), result.offsets.size() - done);
      for (size_t i = 0; i < count; ++i) batch[i] = begin + result.offsets[done + i];
      sink_({std::span(batch).first(count),
             result.extents.empty()
                 ? std::span(&common, 1)
                 : std::span<const Extent>(result.extents).subspan(done, count)});
    }
  }

  const ParallelJob& job_;
  const MatchSink& sink_;
  WorkQueue queue_;
  std::mutex mutex_;
  std::map<uint64_t, Result> waiting_;
  uint64_t due_ = 0;
  uint64_t free_from_ = 0;
  uint64_t total_ = 0;
};

}  // namespace

double braking_loss(size_t threads, double piece_length) {
  const auto n = static_cast<double>(threads);
  return (n * n / (n + 1) - 0.5) * piece_length;
}

// Where the iteration loss, distance × piece_cost / D, equals the braking loss.
double best_piece_length(size_t threads, double distance, double piece_cost) {
  return std::sqrt(distance * piece_cost / braking_loss(threads, 1));
}

Match first_match(const ParallelJob& job) { return nearest_match(job, false); }
Match last_match(const ParallelJob& job) { return nearest_match(job, true); }

uint64_t all_matches(const ParallelJob& job, const MatchSink& sink) {
  if (sink || (job.overlap == Overlap::no && job.engine.heeds_overlap()))
    return Sequencer(job, sink).run();
  std::atomic<uint64_t> total = 0;
  WorkQueue(job, job.longest_piece).run([&](Worker& worker, const Piece& piece) {
    total += worker.visit(piece, 0, [&](Text text, size_t end, Cursor& cursor) {
      return job.engine.count(text, end, cursor);
    });
  });
  return total;
}

ParallelJob job_for(const Engine& engine, std::string_view text) {
  const auto read = [text](uint64_t offset, size_t size) {
    return Text(text.substr(static_cast<size_t>(offset), size));
  };
  return {engine, [read] { return read; }, 0, engine.starts(Text(text))};
}

void run_on_threads(size_t workers, const std::function<void()>& work) {
  std::vector<std::thread> threads;
  threads.reserve(workers);
  try {
    while (threads.size() + 1 < workers) threads.emplace_back(std::cref(work));
  } catch (const std::exception&) {
    // Those that did start share the work.
  }
  work();
  for (std::thread& thread : threads) thread.join();
}

}  // namespace leapfind::detail
