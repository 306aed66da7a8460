#include <gmock/gmock.h>
#include <leapfind/leapfind.h>

#include <cstring>

#include "support/allocations.hpp"
#include "support/oracle.hpp"

#include "support/c_patterns.hpp"

namespace leapfind::test {
namespace {

using testing::HasSubstr;

int gather(const uint64_t* offsets, size_t count, void* all) {
  static_cast<Offsets*>(all)->insert(static_cast<Offsets*>(all)->end(), offsets, offsets + count);
  return 0;
}

TEST(CApi, MemmemKeepsTheCLibrarysContract) {
  Random random(1);
  for (int round = 0; round < 2000; ++round) {
    if (round == 1000) {
      ASSERT_EQ(leapfind_profile_activate(), LEAPFIND_OK);
    }
    const std::string text = random_text(random, "ab", random() % 80);
    const std::string pattern = random_text(random, "ab", random() % 7);
    const size_t first = text.find(pattern);
    ASSERT_EQ(leapfind_memmem(text.data(), text.size(), pattern.data(), pattern.size()),
              first == npos ? nullptr : text.data() + first);
    const size_t last = text.rfind(pattern);
    ASSERT_EQ(leapfind_memrmem(text.data(), text.size(), pattern.data(), pattern.size()),
              last == npos ? nullptr : text.data() + last);
  }
  EXPECT_EQ(leapfind_memmem(nullptr, 0, "a", 1), nullptr);
}

TEST(CApi, SearchesTextsAndStreams) {
  leapfind_searcher* searcher = nullptr;
  ASSERT_EQ(leapfind_searcher_new("tcat", 4, LEAPFIND_IGNORE_CASE, &searcher), LEAPFIND_OK);
  const char* const text = "TCATCATCAT";
  EXPECT_EQ(leapfind_searcher_find(searcher, text, 10, 1), 3U);
  EXPECT_EQ(leapfind_searcher_rfind(searcher, text, 9), 3U);
  EXPECT_EQ(leapfind_searcher_find(searcher, nullptr, 0, 0), LEAPFIND_NPOS);
  EXPECT_EQ(leapfind_searcher_find_all(searcher, text, 10, 0, nullptr, nullptr), 2U);
  Offsets listed;
  EXPECT_EQ(leapfind_searcher_find_all(searcher, text, 10, LEAPFIND_OVERLAP, gather, &listed), 3U);
  const std::string many = repeated("tcat", 5000);
  const auto enough = [](const uint64_t* /*offsets*/, size_t /*count*/, void* /*context*/) {
    return 1;
  };
  EXPECT_LT(leapfind_searcher_find_all(searcher, many.data(), many.size(), 0, enough, nullptr),
            5000U);

  leapfind_stream* stream = nullptr;
  ASSERT_EQ(leapfind_stream_new(searcher, 0, &stream), LEAPFIND_OK);
  leapfind_searcher_free(searcher);
  EXPECT_EQ(leapfind_stream_feed(stream, text, 8, nullptr, nullptr), 1U);
  EXPECT_EQ(leapfind_stream_feed(stream, text + 8, 2, gather, &listed), 1U);
  EXPECT_EQ(listed, (Offsets{0, 3, 6, 6}));
  leapfind_stream_free(stream);
}

TEST(CApi, FindsNumericWindows) {
  const auto windows = [](leapfind_status status, leapfind_numeric* const& numeric) {
    Offsets listed;
    if (status != LEAPFIND_OK) return listed;
    leapfind_numeric_find_all(numeric, "99596497801", 11, gather, &listed);
    EXPECT_EQ(leapfind_numeric_find(numeric, "99596497801", 11, 0), listed.front());
    EXPECT_EQ(leapfind_numeric_rfind(numeric, "99596497801", 11), listed.back());
    leapfind_numeric_free(numeric);
    return listed;
  };
  const char* const digits = "0123456789";
  leapfind_numeric* numeric = nullptr;
  EXPECT_EQ(windows(leapfind_numeric_new_compare(digits, 10, 0, LEAPFIND_LESS, "9597", 4, &numeric),
                    numeric),
            (Offsets{1, 2, 4, 5, 7}));
  EXPECT_EQ(windows(leapfind_numeric_new_between(digits, 10, 0, "01", "59", 2, &numeric), numeric),
            (Offsets{2, 5, 9}));
  EXPECT_EQ(windows(leapfind_numeric_new_remainder(digits, 10, 0, 8, 0, 2, &numeric), numeric),
            (Offsets{3, 4, 8}));
}

TEST(CApi, FindsWithoutCaseInOneCall) {
  size_t offset = 0;
  ASSERT_EQ(leapfind_find_caseless("a Needle", 8, "NEED", 4, &offset), LEAPFIND_OK);
  EXPECT_EQ(offset, 2U);
  ASSERT_EQ(leapfind_find_caseless(nullptr, 0, "NEED", 4, &offset), LEAPFIND_OK);
  EXPECT_EQ(offset, LEAPFIND_NPOS);
}

TEST(CApi, ReportsFailuresByStatus) {
  leapfind_searcher* searcher = nullptr;
  const leapfind_pattern pattern = c_pattern("a");
  const leapfind_compile_options options{sizeof options, 0, nullptr, 0, "fast", nullptr};
  leapfind_set* set = nullptr;
  EXPECT_EQ(leapfind_compile(&pattern, 1, LEAPFIND_OVERLAPPING, &options, &set),
            LEAPFIND_INVALID_ARGUMENT);
  EXPECT_THAT(leapfind_last_error(), HasSubstr("unknown kernel 'fast'"));
  EXPECT_EQ(leapfind_searcher_new("a", size_t{1} << 30, 0, &searcher), LEAPFIND_INVALID_ARGUMENT);
  EXPECT_THAT(leapfind_last_error(), HasSubstr("the limit is"));
  EXPECT_EQ(leapfind_searcher_new(nullptr, 1, 0, &searcher), LEAPFIND_INVALID_ARGUMENT);
  EXPECT_EQ(leapfind_searcher_new("a", 1, 64, &searcher), LEAPFIND_INVALID_ARGUMENT);
  EXPECT_EQ(leapfind_searcher_new("a", 1, 0, nullptr), LEAPFIND_INVALID_ARGUMENT);
  leapfind_profile* profile = nullptr;
  EXPECT_STREQ(leapfind_status_message(leapfind_profile_load("/no/such/profile", &profile)),
               "bad profile");
}

TEST(CApi, SurvivesEveryFailedAllocation) {
  const std::string pattern = repeated("long pattern ", 30);
  leapfind_status status = LEAPFIND_OUT_OF_MEMORY;
  size_t allowed = 0;
  for (; status == LEAPFIND_OUT_OF_MEMORY; ++allowed) {
    leapfind_searcher* searcher = nullptr;
    leapfind_stream* stream = nullptr;
    fail_allocations_after(allowed);
    status = leapfind_searcher_new(pattern.data(), pattern.size(), LEAPFIND_IGNORE_CASE, &searcher);
    if (status == LEAPFIND_OK) status = leapfind_stream_new(searcher, 0, &stream);
    stop_failing_allocations();
    EXPECT_EQ(stream == nullptr, status != LEAPFIND_OK);
    leapfind_stream_free(stream);
    leapfind_searcher_free(searcher);
  }
  EXPECT_EQ(status, LEAPFIND_OK);
  EXPECT_GT(allowed, 5U);
}

}  // namespace
}  // namespace leapfind::test
