#include "linear/twoway.hpp"

#include <functional>

#include "core/kernel.hpp"

namespace leapfind::detail {
namespace {

struct Suffix {
  size_t start = 0;
  size_t period = 1;
};

// The suffix that sorts last under `before`, and its period.
template <class Order>
Suffix greatest_suffix(const Pattern& pattern, Order before) {
  Suffix best;
  for (size_t rival = 1, agreed = 0; rival + agreed < pattern.size;) {
    const Byte ours = pattern.bytes[best.start + agreed];
    const Byte theirs = pattern.bytes[rival + agreed];
    if (ours == theirs && agreed + 1 < best.period) {
      ++agreed;
      continue;
    }
    if (before(ours, theirs)) {
      best = {rival++, 1};
    } else {
      rival += agreed + 1;
      if (ours != theirs) best.period = rival - best.start;
    }
    agreed = 0;
  }
  return best;
}

// How many bytes from `at` on, up to `limit`, equal the byte one period before them.
size_t repeating_length(const Byte* at, size_t period, size_t limit) {
  return Pattern{at - period, limit}.mismatch(at);
}

}  // namespace

TwoWay::TwoWay(const Pattern& pattern) : pattern_(pattern) {
  if (pattern.size == 0) return;
  const Suffix ascending = greatest_suffix(pattern, std::less<>());
  const Suffix descending = greatest_suffix(pattern, std::greater<>());
  const Suffix& critical = ascending.start > descending.start ? ascending : descending;
  cut_ = critical.start;
  periodic_ = std::memcmp(pattern.bytes, pattern.bytes + critical.period, cut_) == 0;
  shift_ = periodic_ ? critical.period : std::max(cut_, pattern.size - cut_) + 1;
}

// Adds the match at `start` and, while the text keeps the pattern's period, those that follow.
// Returns the last one added.
size_t TwoWay::add_matches(Scan& scan, size_t start, size_t end) const {
  const size_t m = pattern_.size;
  if (!periodic_) {
    scan.hits.add(start);
    return start;
  }
  const size_t step =
      scan.cursor.overlap == Overlap::yes ? shift_ : (m + shift_ - 1) / shift_ * shift_;
  size_t reach = end - 1 - start;
  if (!scan.hits.counting()) reach = std::min(reach, (scan.hits.room() - 1) * step);
  const size_t run = repeating_length(scan.text.data + start + m, shift_, reach);
  scan.cursor.guard.record(run);
  return start + (scan.hits.add_run(start, step, 1 + run / step) - 1) * step;
}

size_t TwoWay::scan(Scan& scan, size_t begin, size_t end) const noexcept {
  const size_t m = pattern_.size;
  const Byte* const text = scan.text.data;
  size_t matched = scan.cursor.matched;
  size_t start = begin;
  size_t compared = 0;
  while (start < end && !scan.hits.full()) {
    if (matched == 0 && !pattern_.accepts(cut_, text[start + cut_])) {
      ++start;
      ++compared;
      continue;
    }
    const size_t from = std::max(cut_, matched);
    const size_t right = pattern_.mismatch(text + start, from, m);
    compared += right - from + 1;
    if (right < m) {
      start += right - cut_ + 1;
      matched = 0;
      continue;
    }
    const size_t left = std::min(matched, cut_);
    compared += cut_ - left;
    const bool whole = pattern_.mismatch(text + start, left, cut_) == cut_;
    if (whole) start = add_matches(scan, start, end);
    const bool step_over = whole && scan.cursor.overlap == Overlap::no;
    start += step_over ? m : shift_;
    matched = periodic_ && !step_over ? m - shift_ : 0;
  }
  scan.cursor.matched = matched;
  scan.cursor.guard.record(compared);
  return start;
}

std::vector<std::string> TwoWay::describe(Text /*text*/) const {
  return {"tables: none", "critical position: " + std::to_string(cut_),
          (periodic_ ? "period: " : "period: at least ") + std::to_string(shift_)};
}

void scan_guarded(const Matcher& kernel, const TwoWay& fallback, size_t pattern_size, Scan& scan,
                  size_t end) {
  Cursor& cursor = scan.cursor;
  WorkGuard& guard = cursor.guard;
  while (cursor.next < end && !scan.hits.full()) {
    if (guard.fallback_end() == 0) {
      const size_t earlier = scan.hits.found();
      cursor.next = kernel.scan(scan, cursor.next, end);
      // A refusal counts at the last start too, or a text fed byte by byte would never meet one.
      const bool refused =
          !guard.allows(cursor.next, pattern_size) || (cursor.next < end && !scan.hits.full());
      if (cursor.overlap == Overlap::no) {
        cursor.next = std::max(cursor.next, scan.hits.drop_overlaps(earlier, pattern_size));
      }
      if (refused) guard.hand_over(cursor.next, pattern_size);
    } else {
      cursor.next = fallback.scan(scan, cursor.next, std::min(end, guard.fallback_end()));
      if (cursor.next >= guard.fallback_end()) cursor.seek(cursor.next);
    }
  }
}

constinit const Kernel twoway_kernel = {
    .name = "twoway",
    .summary = "Two-Way: linear in the worst case, and every other kernel's fallback",
    .prepare = [](const Plan& /*plan*/, const Problem& problem) -> std::unique_ptr<Matcher> {
      return std::make_unique<TwoWay>(problem.pattern);
    },
};

}  // namespace leapfind::detail
