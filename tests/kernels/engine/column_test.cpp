#include <gtest/gtest.h>
#include <leapfind/leapfind.h>

#include "engine/columns/arrow_search.hpp"
#include "support/allocations.hpp"
#include "support/guard_pages.hpp"
#include "support/motif_oracle.hpp"

namespace leapfind::test {
namespace {

using Numbers = std::vector<std::int64_t>;

std::int64_t naive_answer(const Found& all, RowResult wanted, bool apart) {
  if (wanted == RowResult::contains) return all.empty() ? 0 : 1;
  if (wanted == RowResult::first)
    return all.empty() ? -1 : static_cast<std::int64_t>(all[0].offset);
  return std::ssize(apart ? leftmost_apart(all) : all);
}

TEST(Columns, EachRowIsAsIfSearchedAlone) {
  Random random(17);
  GuardPages pages(40'000);
  for (std::size_t trial = 0; trial < 300; ++trial) {
    const std::string symbols = any_symbols(random);
    const std::string source = random_text(random, symbols, 12);
    std::vector<Allowed> allowed;
    std::vector<Motif> motifs;
    for (std::size_t i = trial % 2 == 0 ? 1 : 2 + random() % 4; i > 0; --i) {
      const std::string pattern = source.substr(random() % 3, 1 + random() % 8);
      allowed.push_back(trial % 5 == 0 ? blurred(random, pattern, symbols) : literally(pattern));
      motifs.push_back(motif_of(allowed.back()));
    }
    const auto kind = static_cast<MatchKind>(random() % 3);
    const SetSearcher searcher(motifs, {.kind = kind});
    const std::string_view data = pages.place(
        text_around(random, source, symbols, random() % 300) +
            repeated(text_around(random, source, symbols, 300), trial % 30 == 0 ? 120 : 2),
        trial % 4 < 2 ? Edge::front : Edge::back);
    std::vector<std::int32_t> offsets = {static_cast<std::int32_t>(random() % 5)};
    for (const std::size_t longest = trial % 7 == 1 ? 400 : 14; offsets.back() < std::ssize(data);)
      offsets.push_back(std::min(offsets.back() + static_cast<int>(random() % longest),
                                 static_cast<int>(data.size())));

    const auto wanted = static_cast<RowResult>(trial % 3);
    Numbers expected;
    for (std::size_t row = 0; row + 1 < offsets.size(); ++row) {
      const std::string_view own(data.data() + offsets[row], data.data() + offsets[row + 1]);
      expected.push_back(naive_answer(naive_set_matches(own, allowed, 0, kind), wanted,
                                      kind != MatchKind::overlapping));
    }
    for (const std::optional<bool> by_row : {std::optional<bool>(), {false}, {true}}) {
      const detail::RowQuestion question{
          .engine = &detail::Access::engine(searcher), .wanted = wanted, .by_row = by_row};
      detail::ResultColumn result(wanted);
      const detail::RowAnswers answers = result.grow(expected.size());
      detail::RowSearch(question).search<std::int32_t>(data, offsets, answers);
      for (std::size_t row = 0; row < expected.size(); ++row)
        ASSERT_EQ(answers[row], expected[row]) << "trial " << trial << ", row " << row;
    }
  }
}

TEST(Columns, NullRowsHaveNoMatchAndNothingIsAllocated) {
  const Numbers offsets = {0, 3, 3, 6, 7, 10};
  const std::uint8_t validity = 0b111011'0;
  const StringColumn column{"aaaaaaaxaa", offsets, &validity, 1};
  const ColumnSearcher overlapping(Searcher("aa"), Overlap::yes);
  std::array<std::uint8_t, 1> bits{};
  Numbers first(5);
  Numbers counts(5);
  const std::size_t before = allocated_bytes();
  overlapping.contains_each(column, bits);
  overlapping.find_each(column, first);
  overlapping.count_per_row(column, counts);
  EXPECT_EQ(allocated_bytes(), before);
  EXPECT_EQ(bits[0], 0b10001);
  EXPECT_EQ(first, (Numbers{0, -1, -1, -1, 1}));
  EXPECT_EQ(counts, (Numbers{2, 0, 0, 0, 1}));
  ColumnSearcher(Searcher("")).count_per_row(column, counts);
  EXPECT_EQ(counts, (Numbers{4, 1, 0, 2, 4}));
}

TEST(Columns, BadOffsetsAreRefusedBeforeAnyStrayRead) {
  GuardPages pages(100);
  const ColumnSearcher searcher(Searcher("x"));
  Numbers results(3);
  for (const Numbers& offsets :
       {Numbers{0, 2, 1, 4}, Numbers{-1, 1, 2, 4}, Numbers{0, 1, 2, 5}, Numbers{0, 1 << 20, 2, 4},
        Numbers{0, INT64_MAX, INT64_MIN, 0}, Numbers{0, 1, 2, 3, 4}}) {
    EXPECT_THROW(searcher.find_each({pages.place("abcd", Edge::back), offsets}, results),
                 std::invalid_argument);
  }
}

TEST(CInterface, SearchesColumnsAndArrowArrays) {
  leapfind_searcher* searcher = nullptr;
  leapfind_rows* rows = nullptr;
  ASSERT_EQ(leapfind_searcher_new("ab", 2, 0, &searcher), LEAPFIND_OK);
  ASSERT_EQ(leapfind_rows_new(searcher, 0, &rows), LEAPFIND_OK);
  leapfind_searcher_free(searcher);
  const std::array<std::int32_t, 4> offsets = {0, 1, 4, 6};
  leapfind_column column{"ababab", 6, offsets.data(), 32, 3, nullptr, 0};
  Numbers results(3);
  EXPECT_EQ(leapfind_rows_search(rows, LEAPFIND_ROW_FIRST, &column, results.data()), LEAPFIND_OK);
  EXPECT_EQ(results, (Numbers{-1, 1, 0}));
  column.size = 5;
  EXPECT_EQ(leapfind_rows_search(rows, LEAPFIND_ROW_FIRST, &column, results.data()),
            LEAPFIND_INVALID_ARGUMENT);

  const std::uint8_t validity = 0b011;
  std::array<const void*, 3> buffers = {&validity, offsets.data(), column.data};
  ArrowSchema schema{"u", "", nullptr, 0, 0, nullptr, nullptr, [](ArrowSchema*) {}, nullptr};
  const ArrowArray slice{2,      -1, 1, 3, 0, buffers.data(), nullptr, nullptr, [](ArrowArray*) {},
                         nullptr};
  ArrowOwner<ArrowSchema> result_schema;
  ArrowOwner<ArrowArray> result;
  ASSERT_EQ(leapfind_rows_search_array(rows, LEAPFIND_ROW_COUNT, &schema, &slice, &result_schema,
                                       &result),
            LEAPFIND_OK);
  EXPECT_STREQ(result_schema.format, "l");
  EXPECT_EQ(result.length, 2);
  EXPECT_EQ(result.null_count, 1);
  EXPECT_EQ(*static_cast<const std::int64_t*>(result.buffers[1]), 1);
  schema.format = "g";
  EXPECT_EQ(leapfind_rows_search_array(rows, LEAPFIND_ROW_COUNT, &schema, &slice, &result_schema,
                                       &result),
            LEAPFIND_INVALID_ARGUMENT);
  leapfind_rows_free(rows);
}

}  // namespace
}  // namespace leapfind::test
