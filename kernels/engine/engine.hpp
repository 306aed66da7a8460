// A prepared search for any kind of problem. Ranges, streams, threads and files are built on this
// alone.
//
// If the problem has a short search, searches use that on short texts, and until a plan would pay.
// For exact search the constructor does no more than set the memory for planning aside.
#pragma once

#include <leapfind/leapfind.hpp>

#include "core/once.hpp"
#include "engine/plan_storage.hpp"
#include "plan/call_race.hpp"
#include "plan/race.hpp"

namespace leapfind::detail {

class Engine : public EntryPoints {
 public:
  // The problem and `rules`, which may be null, outlive the engine.
  Engine(const Problem& problem, const PlanningOptions& options, const RaceRules* rules = nullptr);
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  ~Engine() {
    if (Planning* const made = planning_.load(std::memory_order_relaxed)) std::destroy_at(made);
  }

  // The part of `PlanningOptions::storage` that is not left for plans.
  static constexpr size_t own_room() { return sizeof(Planning) + alignof(Planning); }

  const Problem& problem() const { return problem_; }
  const MatchShape& shape() const { return shape_; }
  const std::shared_ptr<const Tuning>& tuning() const { return tuning_; }
  std::optional<Plan> forced_plan() const;
  const autotune::Limits& limits() const { return costs_.limits; }
  // Whether `Overlap` can make a difference to the results.
  LEAPFIND_API bool heeds_overlap() const noexcept;

  // The most bytes from a start on that decide the matches there.
  size_t reach() const { return shape_.longest + shape_.context; }
  // The number of starts in a whole text, and of those that can be decided in one that will go on.
  size_t starts(const Text& text) const { return text.starts(shape_.shortest); }
  size_t settled_starts(const Text& text) const { return text.starts(reach()); }

  // The offset of the first match from `from` on, and of the last, or `npos`. These and
  // `count_all` take a whole text, and begin with the short search.
  size_t first_offset(std::string_view text, size_t from) const noexcept {
    if (from > text.size() || shape_.shortest > text.size() - from) return npos;
    return short_search.first(*this, bytes_of(text), text.size(), from);
  }
  size_t last_offset(std::string_view text) const noexcept {
    if (shape_.shortest > text.size()) return npos;
    return short_search.last(*this, bytes_of(text), text.size(), text.size() - shape_.shortest + 1);
  }
  size_t count_all(std::string_view text, Overlap overlap) const noexcept {
    if (shape_.shortest > text.size()) return 0;
    return short_search.count(*this, bytes_of(text), text.size(),
                              overlap == Overlap::no && shape_.heeds_overlap ? shape_.longest : 1);
  }

  // Whether a whole text is too long for the prefilter to be sure to be the faster.
  bool takes_a_plan(const Text& text) const { return starts(text) > short_starts(); }
  // In a whole text, no match starts from `from` up to the result, which is `npos` if there is
  // none. Of a long text, this looks only at the first few starts.
  size_t first_possible(const Text& text, size_t from) const noexcept {
    const size_t end = starts(text);
    if (from >= end) return npos;
    if (prefilter_ == nullptr) return from;
    const size_t stop = end - from > short_starts() ? std::min(end, from + near_starts) : end;
    const size_t start = prefilter_->first_possible(text, from, stop);
    return start < end ? start : npos;
  }
  // The first match of a whole text from `from` on, and the last that starts before `end`.
  Match first_match(const Text& text, size_t from) const noexcept {
    const size_t start = first_possible(text, from);
    return start == npos ? Match() : first_from(text, start, start - from < near_starts);
  }
  Match last_match(const Text& text, size_t end) const noexcept;

  // Stores the matches that start in [cursor.next, end), until `offsets` is full, and moves the
  // cursor past them. Returns their number, which is 0 only if there are no more. `end` is at most
  // `starts(text)`. Unless the matches are uniform, `extents` has room for as many.
  size_t collect(const Text& text, size_t end, Cursor& cursor, std::span<size_t> offsets,
                 Extent* extents = nullptr) const noexcept {
    LEAPFIND_ASSERT(shape_.uniform || extents != nullptr);
    Scan scan{text, cursor, MatchWriter(offsets, shape_.uniform ? nullptr : extents)};
    return run(scan, end);
  }
  // A match that `collect` has stored. `stored` is not read if the matches are uniform.
  Match match_at(size_t offset, const Extent& stored) const {
    return {offset, shape_.uniform ? shape_.extent() : stored};
  }

  // As `collect`, but only counts, and so always reaches `end`.
  size_t count(const Text& text, size_t end, Cursor& cursor) const noexcept;

  // The first match from the cursor on, and the last, of those that start before `end`.
  LEAPFIND_API Match first(const Text& text, size_t end, Cursor& cursor) const noexcept;
  Match last(const Text& text, size_t end, Cursor& cursor) const noexcept;

  // Calls `go_on` with batches of matches, with `base` added to their offsets, until it returns
  // false.
  template <class Visit>
  void each_batch(Text text, size_t end, Cursor& cursor, uint64_t base, const Visit& go_on) const {
    constexpr size_t batch = 256;
    MatchBuffer<batch> buffer;
    std::array<uint64_t, batch> absolute;
    buffer.extents[0] = shape_.extent();
    while (const size_t found = collect(text, end, cursor, buffer.offsets, buffer.extents.data())) {
      for (size_t i = 0; i < found; ++i) absolute[i] = base + buffer.offsets[i];
      if (!go_on(MatchBatch{std::span(absolute).first(found),
                            std::span(buffer.extents).first(shape_.uniform ? 1 : found)}))
        return;
    }
  }

  // The first choice for `text`, which may be empty, the estimates, and the winner of a race on it.
  Explanation explain(Text text) const;

  // What searches a text of this size, as things stand: a plan, or "short search".
  std::string plan_in_use(size_t size) const;

  // For a set of a leftmost kind: the same patterns as an overlapping set, once that is needed.
  Lazy<MatchSearch> overlapping;
  // The search whose matches are replaced, once that is needed. Nothing if it is this one.
  Lazy<std::optional<MatchSearch>> replacing;

 private:
  struct Planning {
    Planning(const Problem& problem, const PlanningOptions& options, const RaceRules* rules)
        : source(problem, options), race(source, problem.shape(), rules) {}

    PlanSource source;
    Race race;
  };

  // A loop over frequent matches should not pay for a plan's block at each call. So a search for
  // one match gives the prefilter this many starts first, which is one step of its loops.
  static constexpr size_t near_starts = 64;

  // Up to this many starts, the prefilter is known to be faster than a plan that is ready.
  size_t short_starts() const { return short_starts_.load(std::memory_order_relaxed); }
  // On a text that is too long for the race of calls and too short for that of plans, the plan is
  // only a guess. A prefilter that suits any text takes those.
  bool is_unraced(size_t size) const {
    return size > longest_raced_call_ && size < RaceRules().shortest_sampled_text();
  }
  Match first_from(const Text& text, size_t start, bool is_near) const noexcept;
  static size_t scan_by_prefilter(const EntryPoints& entries, Scan& scan, size_t begin,
                                  size_t end) noexcept;
  void set_up_prefilter(const ShortSearchOptions& options);
  void set_up_as_tuned(const TunedSearch& tuned, const TextModel* sample);
  void set_up_short_search(const PlanningOptions& options, const TextModel* sample,
                           const RaceRules* rules);
  Planning* set_up_planning(PlanningOptions options, const RaceRules* rules) const;
  // Ends the delay. Null while another thread is setting it up.
  Planning* planning() const noexcept;

  LEAPFIND_API size_t run(Scan& scan, size_t end) const noexcept;
  void run_in_race(Scan& scan, size_t end) const noexcept;
  void run_rest(Scan& scan, size_t end) const noexcept;
  void run_unplanned(Scan& scan, size_t end) const noexcept;
  void run_planned(Planning& planning, Scan& scan, size_t end) const noexcept;

  MatchShape shape_;
  const Problem& problem_;
  std::shared_ptr<const Tuning> tuning_;
  const Costs& costs_;
  KernelList field_;
  OwnedPrefilter prefilter_;
  std::unique_ptr<CallRace> call_race_;  // null unless there is a prefilter
  mutable std::atomic<size_t> short_starts_ = 0;
  size_t longest_raced_call_ = npos;  // if the prefilter suits any text
  PlanStorage storage_;
  // What a search learns changes no answer, so to its users the engine is immutable.
  mutable std::atomic<Planning*> planning_ = nullptr;
  mutable Claim planning_claim_;
  enum class Answer : uint8_t { unknown, no, yes };
  mutable std::atomic<Answer> may_overlap_ = Answer::unknown;
};

// Whether to move a cursor past matches that are not wanted, where it has just found `latest`.
// Moving costs O(m), and so pays only if it saves as many starts or matches.
inline bool is_worth_seeking(const Cursor& cursor, size_t offset, std::span<const size_t> latest,
                             const MatchShape& shape) {
  const size_t matches_a_start = latest.size() / (latest.back() - latest.front() + 1);
  return minus_or_zero(offset, cursor.next) * std::max<size_t>(matches_a_start, 1) > shape.longest;
}

// An engine that owns its problem, which is constructed from `arguments`. `options_for(problem)`
// gives the planning options, and may first give the problem its rules.
template <class ConcreteProblem, class OptionsFor, class... Arguments>
std::shared_ptr<const Engine> make_engine(const OptionsFor& options_for, Arguments&&... arguments) {
  struct Whole {
    explicit Whole(const OptionsFor& options, Arguments&&... given)
        : problem(std::forward<Arguments>(given)...), engine(problem, options(problem)) {}

    ConcreteProblem problem;
    Engine engine;
  };
  auto whole = std::make_shared<const Whole>(options_for, std::forward<Arguments>(arguments)...);
  const Engine* const engine = &whole->engine;
  return {std::move(whole), engine};
}

}  // namespace leapfind::detail
