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
      detail::ResultColumn result(question);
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

TEST(Columns, RowsThatAreNotSelectedAreLeftAlone) {
  const std::array<std::string_view, 4> rows = {"ab b", "b", "", "xab"};
  const std::array<std::uint32_t, 3> selection = {3, 2, 0};
  const StringViews views{rows, selection};
  for (const std::size_t threads : {1U, 2U}) {
    const ColumnSearcher searcher(SetSearcher({"b", "ab"}), Overlap::no, threads);
    std::array<std::uint8_t, 1> bits = {0b1111'0100};
    Numbers counts(4, 77);
    searcher.contains_each(views, bits);
    searcher.count_per_row(views, counts);
    EXPECT_EQ(bits[0], 0b1111'1001);
    EXPECT_EQ(counts, (Numbers{2, 77, 0, 1}));
    std::string said;
    searcher.which_each(views, [&](std::size_t row, std::span<const std::size_t> patterns) {
      said += std::to_string(row) + " has " + std::to_string(patterns.size()) + "; ";
    });
    searcher.matches_each({"ab", Numbers{0, 1, 2}}, [&](std::size_t row,
                                                        std::span<const Match> matches) {
      EXPECT_EQ(std::vector(matches.begin(), matches.end()), std::vector<Match>(row, {0, 1, 0}));
    });
    searcher.replace_each(views, {"1", "2"}, [&](std::size_t /*row*/, std::string_view text) {
      said.append(text) += '.';
    });
    EXPECT_EQ(said, "3 has 2; 2 has 0; 0 has 2; x2..2 1.");
    EXPECT_THROW(searcher.find_each({std::span(rows).first(3), selection}, counts),
                 std::invalid_argument);
  }
}

TEST(CInterface, ListsAndReplacesInViews) {
  leapfind_searcher* searcher = nullptr;
  leapfind_rows* alone = nullptr;
  leapfind_rows* rows = nullptr;
  ASSERT_EQ(leapfind_searcher_new("ab", 2, 0, &searcher), LEAPFIND_OK);
  ASSERT_EQ(leapfind_rows_new(searcher, 0, &alone), LEAPFIND_OK);
  ASSERT_EQ(leapfind_rows_new_threaded(alone, 2, &rows), LEAPFIND_OK);
  const std::array<leapfind_text, 2> texts = {{{"xab", 3}, {"-", 1}}};
  const leapfind_views views{texts.data(), 2, nullptr, 0};
  std::string said;
  const leapfind_on_text keep = [](size_t /*row*/, const void* text, size_t size, void* all) {
    static_cast<std::string*>(all)->append(static_cast<const char*>(text), size);
  };
  const leapfind_on_row_list keep_offsets = [](size_t /*row*/, const leapfind_match* items,
                                               size_t count, void* all) {
    for (const leapfind_match& item : std::span(items, count))
      *static_cast<std::string*>(all) += std::to_string(item.offset);
  };
  EXPECT_EQ(leapfind_rows_replace_views(rows, &texts[1], 1, &views, keep, &said), LEAPFIND_OK);
  EXPECT_EQ(leapfind_rows_list_views(rows, LEAPFIND_ROW_MATCHES, &views, keep_offsets, &said),
            LEAPFIND_OK);
  EXPECT_EQ(
      leapfind_replace(leapfind_searcher_as_set(searcher), "abc", 3, texts.data(), 1, keep, &said),
      LEAPFIND_OK);
  EXPECT_EQ(said, "x--1xabc");
  EXPECT_EQ(leapfind_rows_replace_views(rows, texts.data(), 2, &views, keep, &said),
            LEAPFIND_INVALID_ARGUMENT);
  Numbers first(2);
  EXPECT_EQ(leapfind_rows_search_views(rows, LEAPFIND_ROW_FIRST, &views, first.data()),
            LEAPFIND_OK);
  EXPECT_EQ(first, (Numbers{1, -1}));
  EXPECT_EQ(leapfind_rows_search_views(rows, LEAPFIND_ROW_WHICH, &views, first.data()),
            LEAPFIND_INVALID_ARGUMENT);
  leapfind_rows_free(rows);
  leapfind_rows_free(alone);
  leapfind_searcher_free(searcher);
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
