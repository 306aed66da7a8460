// A part of a LIKE pattern that has no percent sign, and so a fixed number of characters.
//
// A segment is mostly compared as bytes under masks, which hold the cases of its letters. Only in a
// string, and only where it has a `_` or a letter whose cases are not two bytes of ASCII, does it
// go by characters. It owns nothing, so a one-shot call can keep it on the stack.
#pragma once

#include <leapfind/like.hpp>

#include "engine/progress.hpp"
#include "exact/short_search.hpp"

namespace leapfind::detail {

// The first two bytes of some cases that are longer than another case of their letter, as the
// Kelvin sign is than k. No mask can stand for those.
class LongCases {
 public:
  using Start = std::array<Byte, 2>;

  bool empty() const { return size_ == 0; }
  // If so, any text may have one.
  bool has_overflowed() const { return size_ > starts_.size(); }
  std::span<const Start> starts() const {
    return std::span(starts_).first(std::min<size_t>(size_, starts_.size()));
  }
  bool has(Start start) const { return std::ranges::count(starts(), start) > 0; }
  void add(Start start) {
    if (has_overflowed() || has(start)) return;
    if (size_ < starts_.size()) starts_[size_] = start;
    ++size_;
  }

  static ShortPattern query_for(const Start& start) {
    return {{start.data(), start.size()}, ShortProbes::fixed(start.size())};
  }

 private:
  std::array<Start, 7> starts_;
  std::uint16_t size_ = 0;
};

// A row that is being matched.
struct LikeRow {
  LikeRow(std::string_view bytes, RowType type, const OnProgress* progress = nullptr)
      : text(bytes), is_utf8(type == RowType::string), on_progress(progress) {}

  // Each is sought only once, however many segments ask.
  bool may_have(const LongCases& cases);

  Text text;
  bool is_utf8;
  const OnProgress* on_progress;  // may be null
  LongCases absent;
  bool has_long_case = false;
};

// Positions are offsets in the row. A result is `npos` if there is no match.
class Segment {
 public:
  // Each character in its shortest cases. A `_` is one byte that has every bit of its fold set.
  const ExactPattern& masked() const { return masked_; }
  size_t characters() const { return characters_; }
  bool goes_by_characters(bool is_utf8) const { return is_utf8 && needs_characters_; }
  // The bytes at one end that every match has under their masks.
  size_t fixed_bytes(bool is_utf8, bool at_end) const {
    return !is_utf8 ? masked_.size : at_end ? fixed_suffix_ : fixed_prefix_;
  }

  // The stretch of `masked` that is sought. It has no `_`, and is empty if nothing else is there.
  const ShortPattern& run() const { return run_; }
  ShortFilterLoop run_filter() const { return filter_; }
  // Those that a match may have in place of the run.
  const LongCases* long_cases_of_run(bool is_utf8) const {
    return is_utf8 && run_has_long_cases_ ? &long_cases_ : nullptr;
  }

  // The end of a match that starts at `start`.
  size_t end_from(const LikeRow& row, size_t start) const {
    if (masked_.size > row.text.size - start) return npos;
    if (goes_by_characters(row.is_utf8)) return end_by_characters(row.text, start);
    return masked_.mismatch(row.text.data + start) == masked_.size ? start + masked_.size : npos;
  }
  // The start of one that ends with the row.
  size_t start_of_last(const LikeRow& row) const;
  // The end of the first match from `from` on that ends by `end`.
  size_t find(LikeRow& row, size_t from, size_t end) const {
    if (masked_.size > end - from) return npos;
    if (filter_ == nullptr || run_has_long_cases_ || end - from > shortest_between_reports)
      return find_in_general(row, from, end);
    const Candidates found = filter_(run_, row.text.data, row.text.size, from + bytes_before_run_,
                                     end - masked_.size + bytes_before_run_ + 1);
    return found.bits == 0 ? npos : find_from_candidates(row, from, end, found);
  }

 private:
  friend class SegmentReader;

  size_t end_by_characters(const Text& row, size_t start) const;
  size_t end_around_run(const LikeRow& row, size_t from, size_t run) const;
  size_t find_in_general(LikeRow& row, size_t from, size_t end) const;
  size_t find_from_candidates(const LikeRow& row, size_t from, size_t end, Candidates found) const;
  size_t find_by_shift_and(const LikeRow& row, size_t from, size_t end) const;
  uint32_t key_of(const Byte* character, size_t length) const;

  ExactPattern masked_;
  const Byte* spelt_ = nullptr;  // one of each character's shortest cases, laid out as `masked_` is
  ShortPattern run_;
  ShortFilterLoop filter_ = nullptr;
  uint32_t characters_ = 0;
  uint32_t fixed_prefix_ = 0;
  uint32_t fixed_suffix_ = 0;
  uint32_t bytes_before_run_ = 0;
  uint32_t characters_before_run_ = 0;
  Folding folding_ = Folding::none;
  bool needs_characters_ = false;
  bool run_has_long_cases_ = false;
  LongCases long_cases_;
};

}  // namespace leapfind::detail
