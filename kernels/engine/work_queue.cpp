#include "engine/work_queue.hpp"

#include <cmath>
#include <condition_variable>
#include <map>
#include <mutex>
#include <optional>
#include <thread>

#include "engine/progress.hpp"
#include "platform/clock.hpp"
#include "platform/process.hpp"

namespace leapfind {
namespace detail {
namespace {

// A person who presses Ctrl-C notices no delay of this length.
constexpr double nanoseconds_between_reports = 50e6;

class WorkQueue {
 public:
  WorkQueue(const Schedule& schedule, const std::function<std::unique_ptr<Task>()>& make_task)
      : schedule_(schedule),
        make_task_(make_task),
        total_(minus_or_zero(schedule.end, schedule.begin)) {}

  void run() {
    // Threads start once the search has cost as much as they will, if twice as much is left.
    const uint64_t alone = schedule_.limits.thread_cost;
    const bool shared = schedule_.threads > 1 && total_ > 3 * alone;
    work_until(shared ? alone : total_);
    if (!closed_ && covered_ < total_) {
      workers_ = static_cast<size_t>(std::min<uint64_t>(schedule_.threads, total_ / alone));
      (schedule_.executor ? schedule_.executor : run_on_threads)(workers_,
                                                                 [&] { work_until(total_); });
      work_until(total_);  // in case the executor did nothing
    }
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  // A piece that waits for its turn. It has no task if it has no results.
  struct Finished {
    std::unique_ptr<Task> task;
    std::exception_ptr failure;
  };

  void work_until(uint64_t covered) {
    std::unique_ptr<Task> task;
    try {
      while (const std::optional<Piece> piece = take(covered, task)) {
        Finished finished = run_piece(*piece, task);
        hand_in(piece->number, std::move(finished), task);
        report_progress(*piece);
      }
    } catch (...) {
      stop(std::current_exception());
    }
  }

  // Also gives the thread a task, if its last one is waiting.
  std::optional<Piece> take(uint64_t until, std::unique_ptr<Task>& task) {
    std::unique_lock lock(mutex_);
    const auto is_over = [&] { return closed_ || covered_ >= until; };
    room_.wait(lock, [&] { return is_over() || waiting_tasks_ < waiting_per_thread * workers_; });
    if (is_over()) {
      if (task) spare_tasks_.push_back(std::move(task));
      room_.notify_all();
      return {};
    }
    if (!task && spare_tasks_.empty()) task = make_task_();
    if (!task) {
      task = std::move(spare_tasks_.back());
      spare_tasks_.pop_back();
    }
    const size_t length = next_length(until);
    covered_ += length;
    const uint64_t begin =
        schedule_.backward ? schedule_.end - covered_ : schedule_.begin + covered_ - length;
    const uint64_t number = taken_++;
    return Piece{number, begin, length, number == due_};
  }

  size_t next_length(uint64_t until) const {
    // With one thread, no work is wasted after the first match, so pieces can be large.
    double best = workers_ == 1
                      ? static_cast<double>(until - covered_)
                      : best_piece_length(workers_, static_cast<double>(covered_),
                                          static_cast<double>(schedule_.limits.piece_cost));
    if (schedule_.on_progress) best = std::min(best, length_between_reports());
    auto length = static_cast<size_t>(
        std::min(best, static_cast<double>(std::min(schedule_.longest_piece, npos / 2))));
    // Whole pages, where the pieces are that long, are faster to read from a file.
    if (length > 4 * kib) length -= length % (4 * kib);
    return static_cast<size_t>(std::min<uint64_t>(
        std::max({length, schedule_.shortest_piece, size_t{1}}), total_ - covered_));
  }

  // Whoever follows the progress hears of it soon, however slow the search.
  double length_between_reports() const {
    const auto covered = static_cast<double>(covered_);
    const auto spent = static_cast<double>(steady_nanoseconds() - start_time_ + 1);
    return std::max(static_cast<double>(shortest_between_reports),
                    std::min(4 * covered, covered * nanoseconds_between_reports / spent));
  }

  Finished run_piece(const Piece& piece, std::unique_ptr<Task>& task) {
    Finished finished;
    Task::Outcome outcome{.has_results = false, .is_last = true};
    try {
      outcome = task->run(piece);
    } catch (...) {
      finished.failure = std::current_exception();
    }
    if (outcome.has_results) finished.task = std::move(task);
    if (outcome.is_last) {
      const std::lock_guard lock(mutex_);
      closed_ = true;
      room_.notify_all();
    }
    return finished;
  }

  // Whoever hands in the piece that is due also delivers those that were waiting for it. So no
  // thread waits for another's piece.
  void hand_in(uint64_t number, Finished finished, std::unique_ptr<Task>& own) {
    std::unique_lock lock(mutex_);
    if (finished.task) ++waiting_tasks_;
    waiting_.emplace(number, std::move(finished));
    while (!stopped_) {
      auto due = waiting_.extract(due_);
      if (!due) return;
      auto& [task, failure] = due.mapped();
      if (failure) std::rethrow_exception(failure);
      if (task) {
        lock.unlock();
        const bool go_on = deliver(*task);
        lock.lock();
        if (!go_on) stopped_ = closed_ = true;
        --waiting_tasks_;
        // A thread's own task comes first, and has its buffers in this core's cache.
        (own ? spare_tasks_.emplace_back() : own) = std::move(task);
        room_.notify_all();
      }
      ++due_;
    }
  }

  bool deliver(Task& task) {
    const std::lock_guard lock(listening_);
    return task.deliver();
  }

  void report_progress(const Piece& piece) {
    if (!schedule_.on_progress || std::this_thread::get_id() != caller_) return;
    if (const std::unique_lock lock(listening_, std::try_to_lock); lock)
      schedule_.on_progress(schedule_.backward ? schedule_.end - piece.begin
                                               : piece.begin + piece.length - schedule_.begin);
  }

  void stop(const std::exception_ptr& failure) {
    const std::lock_guard lock(mutex_);
    stopped_ = closed_ = true;
    if (!failure_) failure_ = failure;
    room_.notify_all();
  }

  const Schedule& schedule_;
  const std::function<std::unique_ptr<Task>()>& make_task_;
  const uint64_t total_;
  const std::thread::id caller_ = std::this_thread::get_id();
  const uint64_t start_time_ = schedule_.on_progress ? steady_nanoseconds() : 0;
  size_t workers_ = 1;
  std::mutex listening_;  // held while the caller's own code runs

  std::mutex mutex_;  // guards all that follows
  std::condition_variable room_;
  uint64_t covered_ = 0;
  uint64_t taken_ = 0;
  uint64_t due_ = 0;
  std::map<uint64_t, Finished> waiting_;
  size_t waiting_tasks_ = 0;
  std::vector<std::unique_ptr<Task>> spare_tasks_;
  bool closed_ = false;   // no more pieces are handed out
  bool stopped_ = false;  // and no more are delivered
  std::exception_ptr failure_;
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

size_t checked_threads(size_t threads) {
  if (threads <= max_threads) return threads == 0 ? available_threads() : threads;
  throw std::invalid_argument("the number of threads must be at most " +
                              std::to_string(max_threads) + " (got " + std::to_string(threads) +
                              ")");
}

void run_pieces(const Schedule& schedule, const std::function<std::unique_ptr<Task>()>& make_task) {
  WorkQueue(schedule, make_task).run();
}

}  // namespace detail

void run_on_threads(std::size_t workers, const std::function<void()>& work) {
  std::vector<std::thread> threads;
  threads.reserve(workers);
  try {
    while (threads.size() + 1 < workers) threads.push_back(detail::start_thread(std::cref(work)));
  } catch (const std::exception&) {
    // The threads that did start share the work.
  }
  work();
  for (std::thread& thread : threads) thread.join();
}

}  // namespace leapfind
