// Answers one question for each row of a column.
//
// One way scans the whole buffer and maps the matches to rows, as ClickHouse does. The other starts
// afresh at the next row after each match, which wins where most rows match early. The two race on
// successive batches of rows.
#pragma once

#include <leapfind/columns.hpp>

#include "engine/columns/row_matches.hpp"
#include "engine/progress.hpp"

namespace leapfind::detail {

// The offsets of this many rows stay in L1, and searching them takes long enough to time.
inline constexpr size_t most_batch_rows = 2048;
using RowBits = std::array<uint64_t, most_batch_rows / 64>;

// A test of whole rows, for what is no search. `characters` says whether the rows are strings.
class RowPredicate {
 public:
  using Offsets = decltype(StringColumn::offsets);

  // The fewest bytes in a row that passes.
  virtual size_t shortest(bool characters) const = 0;
  // Sets a bit for each row of a batch that passes. The offsets have been checked, and `bits` are
  // zero.
  virtual void test(std::string_view data, Offsets offsets, const ArrowOptions& options,
                    RowBits& bits) const = 0;
  virtual bool test(std::string_view row, const ArrowOptions& options) const = 0;

 protected:
  ~RowPredicate() = default;
};

struct RowQuestion {
  size_t shortest() const {
    return engine != nullptr ? engine->shape().shortest : predicate->shortest(options.characters);
  }

  // If so, a row's answer is a list, or a text in which that list's matches are replaced.
  bool wants_lists() const { return wanted >= RowResult::which; }

  const Engine* engine;  // null if there is a predicate
  RowResult wanted;
  Overlap overlap = Overlap::no;
  ArrowOptions options{};
  std::optional<bool> by_row{};  // in place of the race
  const RowPredicate* predicate = nullptr;
  size_t threads = 1;
  const ReplacementTable* replacements = nullptr;  // only if matches are wanted
  bool keeps_utf8 = false;                         // whether a match may not cut a character
};

inline bool bit_at(const Byte* bits, size_t index) {
  return (bits[index / 8] >> index % 8 & 1) != 0;
}
inline void set_bit(Byte* bits, size_t index, bool value) {
  bits[index / 8] =
      static_cast<Byte>((bits[index / 8] & ~(1U << index % 8)) | (value ? 1U : 0U) << index % 8);
}

// Of so many rows, the one that holds `offset`. It is not before `row`.
template <class Offset>
size_t row_holding(size_t offset, const Offset* offsets, size_t rows, size_t row) {
  constexpr size_t step = 8;
  const auto begin_of = [&](size_t index) { return static_cast<size_t>(offsets[index]); };
  while (row + step < rows && begin_of(row + step) <= offset) row += step;
  if (row + step > rows) {
    while (begin_of(row + 1) <= offset) ++row;
    return row;
  }
  size_t passed = 0;
  for (size_t i = 1; i < step; ++i) passed += begin_of(row + i) <= offset ? 1U : 0U;
  return row + passed;
}

// `validity` may be null.
template <class Visit>
void each_null(const Byte* validity, size_t first_bit, size_t rows, const Visit& visit) {
  const size_t end = validity != nullptr ? first_bit + rows : 0;
  for (size_t base = first_bit / 8 * 8; base < end; base += 8) {
    uint64_t nulls = ~uint64_t{validity[base / 8]} & low_bits(std::min<size_t>(8, end - base)) &
                     ~low_bits(minus_or_zero(first_bit, base));
    for (; nulls != 0; nulls &= nulls - 1) visit(base + lowest_bit(nulls) - first_bit);
  }
}

// Where the answers go. They start out as those for no match.
struct RowAnswers {
  Byte* bits;             // for `RowResult::contains`
  std::int64_t* numbers;  // for the others; a list is given by its place in `RowSearch::matches`
  size_t first_row = 0;

  RowAnswers from(size_t row) const { return {bits, numbers, first_row + row}; }
  // Takes anything but 0 for a set bit.
  void set(size_t row, std::int64_t value) const {
    if (bits != nullptr) set_bit(bits, first_row + row, value != 0);
    if (bits == nullptr) numbers[first_row + row] = value;
  }
  std::int64_t operator[](size_t row) const {
    if (bits == nullptr) return numbers[first_row + row];
    return bit_at(bits, first_row + row) ? 1 : 0;
  }
};

constexpr std::int64_t no_match_for(RowResult wanted) {
  return wanted == RowResult::first ? -1 : 0;
}

// What it learns lasts from one column to the next.
class RowSearch {
 public:
  // Both outlive this object. `matches` is needed if lists are wanted.
  explicit RowSearch(const RowQuestion& question, RowMatches* matches = nullptr)
      : question_(question), matches_(matches) {}

  // Throws `std::invalid_argument` for bad offsets.
  template <class Offset>
  void search(std::string_view data, std::span<const Offset> offsets, RowAnswers answers);
  // For a row that lies apart from the others. It sets the answer whatever that was before.
  void search_alone(std::string_view row, RowAnswers answer) const;
  const RowQuestion& question() const { return question_; }
  RowMatches* matches() const { return matches_; }
  // The memory that the text takes, if it is given in parts.
  void expect(size_t bytes) { cursor_.size_hint = cursor_.buffer_size = bytes; }

 private:
  template <class Offset>
  class Batch;

  template <class Offset>
  void search_batch(std::string_view data, std::span<const Offset> offsets, RowAnswers answers);
  void test_batch(std::string_view data, RowPredicate::Offsets offsets, RowAnswers answers) const;

  std::int64_t list_alone(std::string_view row) const;

  const RowQuestion& question_;
  RowMatches* matches_;
  Cursor cursor_;
  TwoWayRace race_;  // whose second way is by row
};

}  // namespace leapfind::detail
