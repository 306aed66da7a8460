#include "engine/engine.hpp"

#include "core/word_rule.hpp"
#include "engine/backward.hpp"
#include "platform/clock.hpp"

namespace leapfind::detail {
namespace {

// The time that a call takes to get a ready plan going, and the time that planning takes, in false
// candidates. They are from the `rows` and `calls` suites.
constexpr size_t candidates_to_start_a_plan = 8;
constexpr size_t candidates_to_plan = 1024;

size_t general_first(const EntryPoints& entries, const Byte* bytes, size_t size,
                     size_t bound) noexcept {
  return static_cast<const Engine&>(entries).first_match({bytes, size}, bound).offset;
}

size_t general_last(const EntryPoints& entries, const Byte* bytes, size_t size,
                    size_t bound) noexcept {
  return static_cast<const Engine&>(entries).last_match({bytes, size}, bound).offset;
}

// Not inlined, so that a call which finds nothing sets up no cursor.
LEAPFIND_NOINLINE size_t count_from(const Engine& engine, const Text& text, size_t start,
                                    Overlap overlap) {
  Cursor cursor(start, overlap);
  return engine.count(text, engine.starts(text), cursor);
}

size_t general_count(const EntryPoints& entries, const Byte* bytes, size_t size,
                     size_t distance) noexcept {
  const auto& engine = static_cast<const Engine&>(entries);
  const Text text(bytes, size);
  // A count has to pass the whole text, so a look at its first starts would save nothing.
  const size_t start = engine.takes_a_plan(text) ? 0 : engine.first_possible(text, 0);
  return start == npos
             ? 0
             : count_from(engine, text, start, distance == 1 ? Overlap::yes : Overlap::no);
}

// Drops the matches from index `first` on that are no whole words, or that overlap.
void select_matches(Scan& scan, size_t first, const Problem& problem) {
  Cursor& cursor = scan.cursor;
  const MatchShape& shape = problem.shape();
  if (shape.context != 0 && !problem.kernels_test_words()) {
    scan.output.filter(first, shape.extent(), [&](const Match& match) {
      return WordTest(*problem.rules().words, scan, match.offset).passes(match.extent.length);
    });
  }
  if (cursor.overlap == Overlap::yes) return;
  if (shape.two_strands) {
    scan.output.filter(first, shape.extent(),
                       [&](const Match& match) { return cursor.strands.keep(match, true); });
  } else if (const size_t free_from = scan.output.drop_overlaps(first, shape.extent());
             free_from > cursor.next) {
    cursor.next = free_from;
    cursor.next_pattern = 0;
  }
}

// The one place where a kernel is called, so that none sees state that is not its own. `kernel` is
// the scan of `plan`. Returns whether the kernel gave up, which the caller could not tell: dropping
// matches may leave room in an output that the kernel had filled.
template <class Kernel>
bool scan_with(const void* plan, const Kernel& kernel, Scan& scan, size_t end,
               const Problem& problem) {
  Cursor& cursor = scan.cursor;
  const MatchShape& shape = problem.shape();
  const size_t earlier = scan.output.found();
  cursor.scratch.enter(plan, cursor.next);
  const size_t reached = kernel(scan, cursor.next, end);
  LEAPFIND_ASSERT(reached >= cursor.next);
  cursor.scratch.leave(cursor.next = reached);
  const bool gave_up = reached < end && !scan.output.full();
  if (scan.output.counting() || scan.output.found() == earlier) return gave_up;
  // Checking more would make the checked builds quadratic.
  LEAPFIND_ASSERT(shape.longest > 64 ||
                  problem.verify(scan.text, scan.output.at(earlier, shape.extent())));
  select_matches(scan, earlier, problem);
  return gave_up;
}

bool scan_with(const PreparedPlan& plan, Scan& scan, size_t end, const Problem& problem) {
  return scan_with(&plan, std::bind_front(&Matcher::scan, plan.matcher), scan, end, problem);
}

// Runs `plan`, and the fallback wherever the guard refuses it.
void scan_guarded(const PreparedPlan& plan, const PreparedPlan& fallback, Scan& scan, size_t end,
                  const Problem& problem) {
  Cursor& cursor = scan.cursor;
  WorkGuard& guard = cursor.guard;
  const size_t longest = problem.shape().longest;
  while (cursor.next < end && !scan.output.full()) {
    if (plan.plan.kernel->linear) {
      scan_with(plan, scan, end, problem);
    } else if (guard.fallback_end() == 0) {
      const bool gave_up = scan_with(plan, scan, end, problem);
      // A refusal counts at the last start too, or a text fed byte by byte would never meet one.
      if (gave_up || !guard.allows(cursor.scratch.stopped_at(), longest))
        guard.hand_over(cursor.next, longest);
    } else {
      scan_with(fallback, scan, std::min(end, guard.fallback_end()), problem);
      if (cursor.next >= guard.fallback_end()) guard.restart(cursor.next);
    }
  }
}

}  // namespace

Engine::Engine(const Problem& problem, const PlanningOptions& options, const RaceRules* rules)
    : shape_(problem.shape()),
      problem_(problem),
      tuning_(options.tuning),
      costs_(options.costs_in_force()),
      field_(options.field),
      storage_(options.storage.empty() ? PlanStorage(own_room() + room_for(problem, options))
                                       : PlanStorage(options.storage)) {
  short_search = general = {general_first, general_last, general_count};
  // An engine with a horizon is there to go on where a short search has given up.
  if (options.horizon != npos) {
    set_up_planning(options, rules);
  } else if (options.may_allocate() || options.sample.size > 0 || options.model != nullptr ||
             rules != nullptr) {
    set_up_short_search(options, set_up_planning(options, rules)->source.sample(), rules);
    delay.end();
  } else {
    set_up_short_search(options, nullptr, nullptr);
    if (short_scan == nullptr || problem.kind().fallback_allocates || options.tuned != nullptr)
      set_up_planning(options, rules);
  }
}

void Engine::set_up_short_search(const PlanningOptions& options, const TextModel* sample,
                                 const RaceRules* rules) {
  if (options.tuned != nullptr) return set_up_as_tuned(*options.tuned, sample);
  const std::optional<Plan>& forced = options.forced;
  // Whoever forces a plan wants that plan, unless it is the one that the short search stands for.
  if (forced && forced->kernel != options.field_for(problem_).front()) return;
  const ShortSearchOptions own{
      costs_, forced && forced->target != nullptr ? *forced->target : best_target(), sample};
  problem_.set_short_search(own, *this);
  if (short_scan == nullptr) {
    if (!forced && rules == nullptr) set_up_prefilter(own);
    return;
  }
  // These entry points know nothing of words. `short_scan` still serves, by way of `run`.
  if (shape_.context != 0) short_search = general;
  if (forced) delay.set(CallSettings().early_plan_size);
}

LEAPFIND_COLD void Engine::set_up_as_tuned(const TunedSearch& tuned, const TextModel* sample) {
  const Plan& plan = tuned.plan;
  // The tuner has timed the short search only if some of its calls took that.
  const bool is_timed = tuned.short_calls > 0 && plan.kernel->vectorised;
  const ShortSearchOptions own{costs_,
                               is_timed && plan.target != nullptr ? *plan.target : best_target(),
                               sample, is_timed ? plan.kernel : nullptr};
  problem_.set_short_search(own, *this);
  if (short_scan == nullptr) set_up_prefilter(own);
  if (shape_.context != 0) short_search = general;
  const size_t most = minus_or_zero(tuned.planned_calls, shape_.shortest);
  const size_t least = std::min(tuned.short_calls, most);
  if (tuned.planned_calls != npos) longest_raced_call_ = npos;
  call_race_ != nullptr ? call_race_->confine(least, most)
                        : delay.confine_always_short(least, most);
}

void Engine::set_up_prefilter(const ShortSearchOptions& options) {
  prefilter_ = problem_.make_prefilter(options);
  if (prefilter_ == nullptr) return;
  short_scan = scan_by_prefilter;
  // A plan takes at best half of the prefilter's time for a byte, so it repays a fixed cost over
  // the bytes for which the prefilter takes twice that cost.
  const auto bytes_that_repay = [&](size_t candidates) {
    return static_cast<size_t>(2 * static_cast<double>(candidates) * costs_.false_candidate *
                               cache_line / prefilter_->cost());
  };
  const size_t surely_short =
      std::max(near_starts, bytes_that_repay(candidates_to_start_a_plan) / 4);
  call_race_ =
      std::make_unique<CallRace>(prefilter_->suits_any_text() ? near_starts / 2 : surely_short,
                                 16 * surely_short, short_starts_);
  if (prefilter_->suits_any_text()) longest_raced_call_ = call_race_->longest_open();
  if (prefilter_->decides()) delay.set(std::max(bytes_that_repay(candidates_to_plan), 4 * kib));
}

size_t Engine::scan_by_prefilter(const EntryPoints& entries, Scan& scan, size_t begin,
                                 size_t end) noexcept {
  const auto& engine = static_cast<const Engine&>(entries);
  CandidateBudget budget(begin,
                         engine.delay.over() ? 2 * candidates_to_start_a_plan : candidates_to_plan);
  const size_t reached = engine.prefilter_->scan(scan, begin, end, budget);
  scan.cursor.guard.record(budget.compared());
  return reached;
}

Engine::Planning* Engine::set_up_planning(PlanningOptions options, const RaceRules* rules) const {
  void* place = storage_.bytes().data();
  size_t room = storage_.bytes().size();
  std::align(alignof(Planning), sizeof(Planning), place, room);
  options.storage = storage_.bytes().last(room - sizeof(Planning));
  auto* const made = ::new (place) Planning(problem_, options, rules);
  planning_.store(made, std::memory_order_release);
  return made;
}

Engine::Planning* Engine::planning() const noexcept {
  if (!delay.over()) delay.end();
  if (Planning* const made = planning_.load(std::memory_order_acquire)) return made;
  if (!planning_claim_.try_take()) return nullptr;
  return set_up_planning({.tuning = tuning_, .costs = &costs_, .field = field_}, nullptr);
}

std::optional<Plan> Engine::forced_plan() const {
  // The constructor has set planning up if a plan is forced.
  const Planning* const made = planning_.load(std::memory_order_acquire);
  if (made == nullptr || made->source.options().tuned != nullptr) return {};
  return made->source.options().forced;
}

bool Engine::heeds_overlap() const noexcept {
  if (!shape_.heeds_overlap) return false;
  if (may_overlap_.load(std::memory_order_relaxed) == Answer::unknown)
    may_overlap_.store(problem_.may_overlap() ? Answer::yes : Answer::no,
                       std::memory_order_relaxed);
  return may_overlap_.load(std::memory_order_relaxed) == Answer::yes;
}

size_t Engine::run(Scan& scan, size_t end) const noexcept {
  LEAPFIND_ASSERT(end <= starts(scan.text));
  Cursor& cursor = scan.cursor;
  if (cursor.overlap == Overlap::no && !heeds_overlap())
    cursor.overlap = Overlap::yes;  // the same matches, with nothing to drop
  LEAPFIND_ASSERT(cursor.overlap == Overlap::yes || !scan.output.counting());
  if (cursor.next >= end) return 0;
  const size_t starts = end - cursor.next;
  // The guard limits what many short calls on one text may verify.
  const bool may_prefilter = prefilter_ != nullptr && cursor.guard.fallback_end() == 0 &&
                             cursor.guard.allows(cursor.next, shape_.longest);
  // A longer call counts for its starts, its pattern and a KiB more. So many small calls also lead
  // to a plan, and do so before they have verified more than a bounded number of bytes.
  if ((may_prefilter &&
       (starts <= short_starts() || is_unraced(std::max(scan.text.size, cursor.size_hint)))) ||
      (!delay.over() && delay.admits(std::max(starts, cursor.size_hint) + shape_.longest + kib))) {
    run_unplanned(scan, end);
  } else if (may_prefilter && call_race_->is_open_for(starts)) {
    run_in_race(scan, end);
  }
  run_rest(scan, end);
  return scan.output.found();
}

LEAPFIND_NOINLINE void Engine::run_in_race(Scan& scan, size_t end) const noexcept {
  const size_t begin = scan.cursor.next;
  const bool by_prefilter = call_race_->prefilter_is_next(end - begin);
  const uint64_t start = steady_nanoseconds();
  if (by_prefilter) run_unplanned(scan, end);
  run_rest(scan, end);
  call_race_->record(end - begin, by_prefilter, scan.cursor.next - begin,
                     steady_nanoseconds() - start);
}

void Engine::run_rest(Scan& scan, size_t end) const noexcept {
  while (scan.cursor.next < end && !scan.output.full()) {
    if (Planning* const ready = planning()) {
      run_planned(*ready, scan, end);
    } else {
      run_unplanned(scan, std::min(end, scan.cursor.next + delay.always_short()));
    }
  }
}

void Engine::run_unplanned(Scan& scan, size_t end) const noexcept {
  scan_with(this, std::bind_front(short_scan, std::cref(*this)), scan, end, problem_);
}

void Engine::run_planned(Planning& planning, Scan& scan, size_t end) const noexcept {
  Cursor& cursor = scan.cursor;
  Slice& slice = cursor.slice;
  Race& race = planning.race;
  const RaceRules& rules = race.rules();
  while (cursor.next < end && !scan.output.full()) {
    if (slice.left == 0) {
      const PreparedPlan* const before = slice.plan;
      race.begin_slice(scan.text, scan.output.counting() ? end : 0, cursor);
      // The guard does not charge one plan's work to the next. A slice is longer than the initial
      // credit.
      if (before != nullptr && slice.plan != before) cursor.guard.restart(cursor.next);
    }
    const size_t begin = cursor.next;
    const size_t length = std::min(slice.left, end - begin);
    const bool timed = slice.timed < slice.to_time && length >= rules.shortest_timed_call;
    const uint64_t start = timed ? rules.clock() : 0;
    scan_guarded(*slice.plan, planning.source.fallback(), scan, begin + length, problem_);
    const size_t passed = cursor.next - begin;
    if (timed) {
      slice.nanoseconds += rules.clock() - start;
      slice.timed += passed;
      // Dense matches mean many short calls, and timing a few of those is enough.
      if (scan.output.full() && slice.timed >= rules.shortest_slice) slice.to_time = 0;
    }
    slice.left = minus_or_zero(slice.left, passed);
    if (slice.left == 0) race.end_slice(cursor);
  }
}

size_t Engine::count(const Text& text, size_t end, Cursor& cursor) const noexcept {
  const bool drops_overlaps = cursor.overlap == Overlap::no && heeds_overlap();
  if (!drops_overlaps && shape_.context == 0) {
    Scan scan{text, cursor, MatchWriter()};
    return run(scan, end);
  }
  MatchBuffer<256> buffer;
  size_t total = 0;
  while (cursor.next < end && !(shape_.uniform && drops_overlaps))
    total += collect(text, end, cursor, buffer.offsets, buffer.extents.data());
  if (cursor.next >= end) return total;
  // Counting the matches that do not overlap is faster than moving them together in the buffer.
  cursor.overlap = Overlap::yes;
  while (cursor.next < end) {
    size_t free_from = 0;
    for (const size_t offset :
         std::span(buffer.offsets).first(collect(text, end, cursor, buffer.offsets))) {
      const size_t is_free = offset >= free_from ? 1 : 0;
      total += is_free;
      free_from = std::max(free_from, (offset + shape_.longest) & (0 - is_free));
    }
    cursor.next = std::max(cursor.next, free_from);
  }
  cursor.overlap = Overlap::no;
  return total;
}

Match Engine::first(const Text& text, size_t end, Cursor& cursor) const noexcept {
  MatchBuffer<1> buffer;
  if (collect(text, end, cursor, buffer.offsets, buffer.extents.data()) == 0) return {};
  return match_at(buffer.offsets[0], buffer.extents[0]);
}

LEAPFIND_NOINLINE Match Engine::first_from(const Text& text, size_t start,
                                           bool is_near) const noexcept {
  const size_t end = starts(text);
  Cursor cursor(start);
  if (is_near && end - start > std::max(short_starts(), near_starts) && prefilter_ != nullptr &&
      prefilter_->decides()) {
    if (const Match match = first(text, start + near_starts, cursor); match.found()) return match;
  }
  return first(text, end, cursor);
}

Match Engine::last_match(const Text& text, size_t end) const noexcept {
  if (end <= short_starts() && (end == 0 || prefilter_->first_possible(text, 0, end) == end))
    return {};
  Cursor cursor;
  return last(text, end, cursor);
}

Match Engine::last(const Text& text, size_t end, Cursor& cursor) const noexcept {
  if (end == 0) return {};
  // Blocks are pieces of a longer text.
  cursor.size_hint = std::max(cursor.size_hint, end);
  if (Planning* const ready =
          shape_.uniform && shape_.context == 0 && prefilter_ == nullptr ? planning() : nullptr) {
    const PreparedPlan& plan = ready->race.leader(costs_.tier_of(cursor.footprint(text)));
    size_t from_end = 0;
    cursor.seek(0);
    cursor.scratch.enter(&plan, 0);
    Scan scan{Text(text.data, end + shape_.longest - 1), cursor, MatchWriter({&from_end, 1})};
    if (const auto decided = plan.matcher->scan_backward(scan)) {
      if (scan.output.full()) return {end - 1 - from_end, shape_.extent()};
      end -= *decided;  // if any starts are left, the guard refused
    }
  }
  const size_t first_block = prefilter_ != nullptr && prefilter_->decides() ? 4 : npos;
  return last_by_blocks(end, shape_.longest, first_block, cursor, [&](size_t stop) {
    MatchBuffer<256> buffer;
    const size_t found = collect(text, stop, cursor, buffer.offsets, buffer.extents.data());
    return found == 0 ? Match() : match_at(buffer.offsets[found - 1], buffer.extents[found - 1]);
  });
}

}  // namespace leapfind::detail
