#include "engine/columns/row_search.hpp"

#include <stdexcept>

#include "core/messages.hpp"

namespace leapfind::detail {
namespace {

template <class Offset>
void check_offsets(std::span<const Offset> offsets, size_t size, size_t first_row) {
  // Signs are gathered without a branch, so that the loop is vectorised. Unsigned differences
  // cannot overflow.
  using Bits = std::make_unsigned_t<Offset>;
  auto signs = static_cast<Bits>(offsets[0]);
  for (size_t i = 1; i < offsets.size(); ++i)
    signs |= static_cast<Bits>(offsets[i]) |
             (static_cast<Bits>(offsets[i]) - static_cast<Bits>(offsets[i - 1]));
  if (static_cast<Offset>(signs) >= 0 && static_cast<size_t>(offsets.back()) <= size) return;
  size_t row = 0;
  while (row + 2 < offsets.size() && offsets[row] >= 0 && offsets[row] <= offsets[row + 1] &&
         static_cast<size_t>(offsets[row + 1]) <= size)
    ++row;
  throw std::invalid_argument("the offsets of row " + std::to_string(first_row + row) +
                              " decrease, or leave the " + std::to_string(size) + " bytes of data");
}

std::int64_t length_for(const RowQuestion& question, std::string_view bytes) {
  return static_cast<std::int64_t>(question.options.characters ? characters_in(bytes)
                                                               : bytes.size());
}

}  // namespace

void RowSearch::search_alone(std::string_view row, RowAnswers answer) const {
  const OnProgress& on_progress = question_.options.on_progress;
  const Engine* const engine = question_.engine;
  if (engine == nullptr) {
    answer.set(0, question_.predicate->test(row, question_.options) ? 1 : 0);
  } else if (question_.wanted == RowResult::contains) {
    answer.set(0, first_offset(*engine, row, 0, on_progress) != npos ? 1 : 0);
  } else if (question_.wanted == RowResult::first) {
    const size_t offset = first_offset(*engine, row, 0, on_progress);
    answer.set(0, offset == npos ? -1 : length_for(question_, row.substr(0, offset)));
  } else if (question_.wants_lists()) {
    answer.set(0, list_alone(row));
  } else if (engine->shape().longest == 0) {
    answer.set(0, length_for(question_, row) + 1);
  } else {
    answer.set(0,
               static_cast<std::int64_t>(count_all(*engine, row, question_.overlap, on_progress)));
  }
}

LEAPFIND_NOINLINE std::int64_t RowSearch::list_alone(std::string_view row) const {
  const Engine& engine = *question_.engine;
  const Text text(row);
  std::int64_t list = 0;
  if (engine.shape().longest == 0) {
    for (size_t at = 0; at <= text.size; ++at) {
      if (at == text.size || !question_.options.characters || text.data[at] / 64 != 2)
        matches_->add(list, {at, {0, 0}});
    }
    return list;
  }
  const size_t from = engine.first_possible(text, 0);
  if (from == npos) return list;
  // With one strand, a search that drops overlaps itself leaves just the matches to replace.
  Cursor cursor(from, question_.replacements != nullptr && !engine.shape().two_strands
                          ? Overlap::no
                          : question_.overlap);
  cursor.any_order = question_.wanted == RowResult::which;
  const auto add_until = [&](size_t end) {
    engine.each_batch(text, end, cursor, 0, [&](const MatchBatch& batch) {
      for (size_t i = 0; i < batch.size(); ++i) matches_->add(list, batch[i]);
      return true;
    });
    return end < engine.starts(text);
  };
  if (question_.options.on_progress) {
    search_in_steps(engine, text, from, question_.options.on_progress, add_until);
  } else {
    add_until(engine.starts(text));
  }
  return list;
}

template <class Offset>
class RowSearch::Batch final : RowFinder {
 public:
  Batch(const RowSearch& search, Text text, std::span<const Offset> offsets, RowAnswers answers)
      : search_(search),
        question_(search.question_),
        engine_(*question_.engine),
        text_(text),
        offsets_(offsets.data()),
        rows_(offsets.size() - 1),
        answers_(answers) {}

  // Returns the number of matches that it met.
  template <RowResult wanted>
  size_t scan(Cursor& cursor) {
    const MatchShape& shape = engine_.shape();
    const size_t end = std::min(begin_of(rows_), engine_.starts(text_));
    const bool drops_overlaps = question_.overlap == Overlap::no && engine_.heeds_overlap();
    MatchBuffer<256> batch;
    OverlapFilter overlaps;
    size_t total = 0;
    size_t row = 0;
    size_t decided = begin_of(0);
    cursor.seek(decided);
    cursor.rows = this;
    while (const size_t found =
               engine_.collect(text_, end, cursor, batch.offsets, batch.extents.data())) {
      for (size_t i = 0; i < found; ++i) {
        const Match match = engine_.match_at(batch.offsets[i], batch.extents[i]);
        if (match.offset < decided) continue;
        // A list branches on whether its row is new in any case, so this test costs it nothing.
        if (wanted != RowResult::matches || match.offset >= begin_of(row + 1))
          row = row_of(match.offset, row);
        if (match.end() > begin_of(row + 1)) [[unlikely]] {
          if (!shape.uniform) decided = search_alone_under(match, row);
        } else if constexpr (wanted > RowResult::first) {
          if (!drops_overlaps || overlaps.keep(match, shape.two_strands)) add<wanted>(row, match);
        } else {
          set_first(row, match.offset);
          // Setting a bit again costs less than a branch that is hard to predict.
          if (wanted == RowResult::first || !shape.uniform) decided = begin_of(row + 1);
        }
      }
      total += found;
      if (wanted == RowResult::contains && answers_[row] != 0)
        decided = std::max(decided, begin_of(row + 1));
      if (is_worth_seeking(cursor, decided, std::span(batch.offsets).first(found), shape))
        cursor.seek(decided);
    }
    cursor.rows = nullptr;
    search_unclean_rows_alone();
    return total;
  }

  void search_by_row() const {
    const MatchShape& shape = engine_.shape();
    const bool wants_first = question_.wanted <= RowResult::first;
    if (rows_ > 1 && wants_first && search_side_by_side()) return;
    if (!shape.uniform || shape.longest == 0 || shape.context != 0 || rows_ == 1 || !wants_first) {
      for (size_t row = 0; row < rows_; ++row) search_alone(row);
      return;
    }
    // With the later rows in view, a search can load whole vectors.
    const size_t size = begin_of(rows_);
    for (size_t row = 0; row < rows_ && begin_of(row) + shape.longest <= size; ++row) {
      const size_t offset = engine_.short_search.first(engine_, text_.data, size, begin_of(row));
      if (offset == npos) break;
      if (offset >= begin_of(row + 1)) row = row_of(offset, row);
      if (offset + shape.longest <= begin_of(row + 1)) set_first(row, offset);
    }
  }

 private:
  size_t begin_of(size_t row) const { return static_cast<size_t>(offsets_[row]); }

  // Returns false if the problem has no such search.
  bool search_side_by_side() const {
    const size_t base = begin_of(0);
    const Text text(text_.data + base, begin_of(rows_) - base);
    std::array<RowStarts, RowStarts::most> rows;
    for (size_t first = 0; first < rows_; first += rows.size()) {
      const auto some = std::span(rows).first(std::min(rows.size(), rows_ - first));
      for (size_t i = 0; i < some.size(); ++i)
        some[i] = {static_cast<uint32_t>(begin_of(first + i) - base),
                   static_cast<uint32_t>(begin_of(first + i + 1) - base)};
      if (!engine_.problem().find_in_rows(text, some, question_.wanted == RowResult::contains))
        return false;
      for (size_t i = 0; i < some.size(); ++i) {
        if (some[i].matches) {
          set_first(first + i, base + some[i].next);
        } else if (some[i].next < some[i].end) {
          search_alone(first + i);
        }
      }
    }
    return true;
  }

  Row row_around(size_t offset) override {
    if (offset < begin_of(latest_row_)) {
      const Offset* const later =
          std::upper_bound(offsets_, offsets_ + latest_row_, static_cast<Offset>(offset));
      latest_row_ = static_cast<size_t>(later - offsets_) - 1;
    }
    latest_row_ = row_of(offset, latest_row_);
    return {begin_of(latest_row_), begin_of(latest_row_ + 1)};
  }

  size_t row_of(size_t offset, size_t row) const {
    return row_holding(offset, offsets_, rows_, row);
  }

  template <RowResult wanted>
  void add(size_t row, const Match& match) const {
    std::int64_t& answer = answers_.numbers[answers_.first_row + row];
    if constexpr (wanted == RowResult::count) {
      ++answer;
    } else {
      search_.matches_->add(answer, {match.offset - begin_of(row), match.extent});
    }
  }

  void set_first(size_t row, size_t offset) const {
    const size_t index = answers_.first_row + row;
    if (answers_.bits != nullptr) {
      answers_.bits[index / 8] |= static_cast<Byte>(1U << index % 8);
    } else {
      answers_.numbers[index] =
          length_for(question_, text_.view().substr(begin_of(row), offset - begin_of(row)));
    }
  }

  // A match that leaves its row may hide a shorter one, so the rows that it covers are searched
  // alone. Returns where they end.
  size_t search_alone_under(const Match& match, size_t row) const {
    size_t end = search_alone(row);
    while (++row < rows_ && begin_of(row + 1) < match.end()) end = search_alone(row);
    return end;
  }

  // A row is unclean if the next row's bytes may have ruled out a match at its end.
  void search_unclean_rows_alone() const {
    if (!engine_.shape().looks_ahead) return;
    for (size_t row = 0; row < rows_; ++row) {
      if (!engine_.problem().ends_cleanly(text_, begin_of(row + 1))) search_alone(row);
    }
  }

  // Returns where the row ends.
  size_t search_alone(size_t row) const {
    const size_t begin = begin_of(row);
    search_.search_alone(text_.view().substr(begin, begin_of(row + 1) - begin), answers_.from(row));
    return begin_of(row + 1);
  }

  const RowSearch& search_;
  const RowQuestion& question_;
  const Engine& engine_;
  Text text_;
  const Offset* offsets_;
  size_t rows_;
  RowAnswers answers_;
  size_t latest_row_ = 0;  // of `row_around`
};

template <class Offset>
void RowSearch::search_batch(std::string_view data, std::span<const Offset> offsets,
                             RowAnswers answers) {
  const size_t rows = offsets.size() - 1;
  Batch batch(*this, Text(data), offsets, answers);
  // A long row is a batch of its own, and a search by row reports its progress within a row.
  const bool is_long_row = rows == 1 && question_.options.on_progress;
  const bool by_row = question_.engine->shape().longest == 0 || is_long_row ||
                      question_.by_row.value_or(race_.second_is_next());
  const uint64_t start = steady_nanoseconds();
  size_t matches = 0;
  if (by_row) {
    batch.search_by_row();
  } else if (question_.wanted == RowResult::contains) {
    matches = batch.template scan<RowResult::contains>(cursor_);
  } else if (question_.wanted == RowResult::first) {
    matches = batch.template scan<RowResult::first>(cursor_);
  } else if (question_.wanted == RowResult::count) {
    matches = batch.template scan<RowResult::count>(cursor_);
  } else {
    cursor_.any_order = question_.wanted == RowResult::which;
    matches = batch.template scan<RowResult::matches>(cursor_);
  }
  const auto nanoseconds = static_cast<double>(steady_nanoseconds() - start + 1);
  if (is_long_row) return;
  // Searching by row can win only where many rows match.
  race_.record(by_row,
               nanoseconds / static_cast<double>(
                                 static_cast<size_t>(offsets.back() - offsets.front()) + rows),
               /*worth_a_duel=*/by_row || 4 * matches >= rows);
}

void RowSearch::test_batch(std::string_view data, RowPredicate::Offsets offsets,
                           RowAnswers answers) const {
  RowBits bits{};
  question_.predicate->test(data, offsets, question_.options, bits);
  // A batch may begin within a byte of the answers. A byte after them is never touched, since it
  // gets no bit.
  Byte* const out = answers.bits + answers.first_row / 8;
  const auto* const in = reinterpret_cast<const Byte*>(bits.data());
  const size_t rows = std::visit([](auto own) { return own.size() - 1; }, offsets);
  for (size_t at = 0; 8 * at < rows; ++at) {
    const unsigned shifted = unsigned{in[at]} << answers.first_row % 8;
    out[at] |= static_cast<Byte>(shifted);
    if (shifted > 0xFF) out[at + 1] |= static_cast<Byte>(shifted >> 8);
  }
}

template <class Offset>
void RowSearch::search(std::string_view data, std::span<const Offset> offsets, RowAnswers answers) {
  const size_t most_bytes = question_.options.on_progress ? 4 * shortest_between_reports : mib;
  for (size_t first = 0, rows = 0; first + 1 < offsets.size(); first += rows) {
    rows = std::min(most_batch_rows, offsets.size() - 1 - first);
    check_offsets(offsets.subspan(first, rows + 1), data.size(), answers.first_row + first);
    while (rows > 1 && static_cast<size_t>(offsets[first + rows] - offsets[first]) > most_bytes)
      rows /= 2;
    const auto batch = offsets.subspan(first, rows + 1);
    question_.engine != nullptr ? search_batch(data, batch, answers.from(first))
                                : test_batch(data, batch, answers.from(first));
    if (question_.options.on_progress) question_.options.on_progress();
  }
}

template void RowSearch::search(std::string_view, std::span<const std::int32_t>, RowAnswers);
template void RowSearch::search(std::string_view, std::span<const std::int64_t>, RowAnswers);

}  // namespace leapfind::detail
