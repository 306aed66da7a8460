// The short search for a problem whose every match begins with one of a few patterns: the entries
// of a small set, or the stretches of a motif of which one has no mismatch.
#pragma once

#include "core/matcher.hpp"
#include "exact/short_search.hpp"

namespace leapfind::detail {

// This object is made afresh for each scan, which takes far less than a plan for such a problem
// does.
class ShortAlternatives {
 public:
  static constexpr size_t most = 8;

  // What such a scan needs to know, kept in `EntryPoints::short_tables`.
  struct ShortSearchData {
    const Problem* problem;
    const CallSettings* settings;
    const Target* target;
  };
  // Each of the `count` patterns takes a pass of its own, so a plan pays that much sooner.
  static void open(const ShortSearchData& short_search, size_t count,
                   decltype(EntryPoints::short_scan) scan, EntryPoints& entries) {
    entries.short_tables.open<ShortSearchData>([&] { return short_search; });
    entries.short_scan = scan;
    entries.delay.set(short_search.settings->plan_size / count);
  }

  explicit ShortAlternatives(const ShortSearchData& short_search) : short_search_(short_search) {}

  // Only the probed positions of the pattern are read.
  void add(const ExactPattern& pattern, const ShortProbes& probes) {
    const ShortPattern query{pattern, probes, short_search_.settings->prefetch};
    all_[size_++] = {query, short_filter(query, *short_search_.target), 0};
  }

  // As `Matcher::scan`. `verify(start, work)` adds the matches at a start to the output and the
  // bytes that it compares to `work`, and returns the next start to decide.
  template <class Verify>
  size_t scan(Scan& scan, size_t begin, size_t end, const Verify& verify) {
    const std::span alternatives = std::span(all_).first(size_);
    size_t debt = 0;
    // Stretches grow, so that little is wasted when the output fills, up to a size that stays in
    // L1.
    for (size_t length = 2 * kib; begin < end; length = std::min(2 * length, 16 * kib)) {
      const size_t stop = std::min(end, begin + length);
      for (Alternative& one : alternatives) one.advance(scan.text, begin, stop);
      for (size_t start = nearest(); start < stop; start = nearest()) {
        debt = minus_or_zero(debt, (start - begin) * size_) + candidate_work;
        begin = verify(start, debt);
        if (scan.output.full() || debt > 2 * planning_work) return begin;
        for (Alternative& one : alternatives) {
          if (one.next < begin) one.advance(scan.text, begin, stop);
        }
      }
      debt = minus_or_zero(debt, minus_or_zero(stop, begin) * size_);
      begin = std::max(begin, stop);
    }
    return begin;
  }

 private:
  struct Alternative {
    void advance(const Text& text, size_t begin, size_t end) {
      end = std::min(end, text.starts(query.pattern.size));
      const Candidates found =
          begin < end ? filter(query, text.data, text.size, begin, end) : Candidates();
      next = found.bits == 0 ? npos : found.base + lowest_bit(found.bits);
    }

    ShortPattern query;
    ShortFilterLoop filter = nullptr;
    size_t next = npos;  // its first candidate in the rest of the stretch
  };

  size_t nearest() const {
    size_t start = npos;
    for (size_t i = 0; i < size_; ++i) start = std::min(start, all_[i].next);
    return start;
  }

  const ShortSearchData& short_search_;
  std::array<Alternative, most> all_;
  size_t size_ = 0;
};

}  // namespace leapfind::detail
