// The one driver for threads, in memory and on files. It is the problem heap of Møller-Nielsen and
// Staunstrup (1983): workers take pieces of a text in order.
//
// Short pieces cost time to hand out, the iteration loss. Long ones are searched in vain once a
// match lies before them, the braking loss. The best length depends on where the match is, so the
// distance covered so far stands in for that, and pieces grow.
#pragma once

#include <functional>
#include <memory>

#include <leapfind/parallel.hpp>
#include <leapfind/profile_record.hpp>

#include "core/bytes.hpp"

namespace leapfind::detail {

// The paper's model, in bytes' worth of searching. `distance` is i, and `piece_cost` is O / c.
double best_piece_length(size_t threads, double distance, double piece_cost);
double braking_loss(size_t threads, double piece_length);

struct Piece {
  uint64_t number;  // from 0, in the order of handing out
  uint64_t begin;
  size_t length;
  bool is_due;  // whether all the pieces before it have been delivered
};

// The work on one piece at a time, and its results until they are delivered. A task is used again
// for later pieces, so it can keep its buffers and what its cursor has learnt.
class Task {
 public:
  Task() = default;
  Task(const Task&) = delete;
  Task& operator=(const Task&) = delete;
  virtual ~Task() = default;

  struct Outcome {
    bool has_results;  // if not, `deliver` is not called
    bool is_last;      // if so, no further pieces are handed out
  };
  // Called on any thread, beside other tasks. What it throws is thrown on in the piece's turn.
  virtual Outcome run(const Piece& piece) = 0;
  // Called on any thread, in the order of the pieces and for one at a time. Returns whether to go
  // on.
  virtual bool deliver() = 0;
};

// How to cut a range of offsets into pieces, and who works on them.
struct Schedule {
  uint64_t begin = 0;
  uint64_t end = 0;
  bool backward = false;
  size_t threads = 1;
  Executor executor{};
  size_t shortest_piece = 1;  // this wins over the longest
  size_t longest_piece = npos;
  autotune::Limits limits{};
  // Called on the calling thread after its pieces, with the length handed out up to each. Never
  // at the same time as `Task::deliver`.
  std::function<void(uint64_t)> on_progress{};
};

// 0 stands for `available_threads()`. Throws `std::invalid_argument` for more than `max_threads`.
LEAPFIND_API size_t checked_threads(size_t threads);

// For each thread, this many finished pieces may wait for their turn.
inline constexpr size_t waiting_per_thread = 4;

LEAPFIND_API void run_pieces(const Schedule& schedule,
                             const std::function<std::unique_ptr<Task>()>& make_task);

}  // namespace leapfind::detail
