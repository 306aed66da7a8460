#include <gmock/gmock.h>

#include <leapfind/numeric.hpp>

#include "compile/access.hpp"
#include "core/target.hpp"
#include "support/allocations.hpp"
#include "support/effort.hpp"
#include "support/guard_pages.hpp"
#include "support/numeric_oracle.hpp"
#include "support/numeric_plans.hpp"

namespace leapfind::test {
namespace {

using std::size_t;
using std::uint64_t;
using testing::HasSubstr;
using testing::ThrowsMessage;

std::vector<std::string> alphabets(Random& random) {
  std::string shuffled = every_byte();
  std::shuffle(shuffled.begin(), shuffled.end(), random);
  return {"01",       "0123456789", "TGCA",   "0123456789abcdef",      "xyz",
          "\xfe\xff", every_byte(), shuffled, shuffled.substr(0, 255), shuffled.substr(0, 37)};
}

// Narrow ones, those on both sides of 64 and 128 bits, and wide ones.
Offsets widths(const Alphabet& alphabet) {
  const size_t word = alphabet.widest_window(64);
  const size_t two_words = alphabet.widest_window(128);
  return {1, 2, 3, 5, 11, word - 1, word, word + 1, two_words, two_words + 1, 256, 257};
}

class EveryTarget : public testing::TestWithParam<const detail::Target*> {
 protected:
  void check(const std::string& symbols, const Condition& condition, std::string_view text,
             const Offsets& expected) {
    const NumericSearcher searcher = numeric_on(GetParam()->name, Alphabet(symbols), condition);
    const size_t from = random_() % (text.size() + 2);
    const auto later = std::ranges::lower_bound(expected, from);
    for (const Edge edge : {Edge::front, Edge::back}) {
      const std::string_view guarded = pages_.place(text, edge);
      ASSERT_EQ(std::tuple(searcher.count(guarded), searcher.find(guarded, from),
                           searcher.rfind(guarded), to_vector(searcher.find_all(guarded))),
                std::tuple(expected.size(), later == expected.end() ? npos : *later,
                           last_of(expected), expected))
          << "base " << symbols.size() << ", width " << searcher.width() << ", size "
          << text.size();
    }
  }

  std::string text_for(const std::string& symbols, const std::string& value, size_t size) {
    std::string text = text_around(random_, value, symbols, size);
    for (size_t strays = random_() % 4; strays > 0 && size > 0; --strays)
      text[random_() % size] = static_cast<char>(random_());
    return text;
  }

  Random random_{7};
  GuardPages pages_{1 << 17};
};

TEST_P(EveryTarget, ComparesAsBigNumbersDo) {
  for (const std::string& symbols : alphabets(random_)) {
    for (const size_t m : widths(Alphabet(symbols))) {
      std::string low = random_text(random_, symbols, m);
      if (random_() % 2 == 0) low = repeated(low.substr(0, 2), m).substr(0, m - 1) + low.back();
      std::string high = low.substr(0, m / 2) + random_text(random_, symbols, m - m / 2);
      if (BigNumber(high, symbols) < BigNumber(low, symbols)) std::swap(low, high);
      const Windows windows(text_for(symbols, low, m == 11 ? 15'000 : random_() % (m + 700)),
                            symbols, m);
      const BigNumber x(low, symbols);
      const BigNumber y(high, symbols);
      const auto expect = [&](const Condition& condition,
                              const std::function<bool(const BigNumber&)>& passes) {
        check(symbols, condition, windows.text(), windows.where(passes));
      };
      expect(Condition::less(low), [&](auto& it) { return it < x; });
      expect(Condition::less_equal(low), [&](auto& it) { return it <= x; });
      expect(Condition::greater(low), [&](auto& it) { return it > x; });
      expect(Condition::greater_equal(low), [&](auto& it) { return it >= x; });
      expect(Condition::equal(low), [&](auto& it) { return it == x; });
      expect(Condition::not_equal(low), [&](auto& it) { return it != x; });
      expect(Condition::between(low, high), [&](auto& it) { return x <= it && it <= y; });
    }
  }
}

TEST_P(EveryTarget, DividesAsBigNumbersDo) {
  for (const std::string& symbols : alphabets(random_)) {
    for (const size_t m : widths(Alphabet(symbols))) {
      const std::string planted = random_text(random_, symbols, m);
      const Windows windows(
          text_for(symbols, planted, m == 11 ? 15'000 : random_() % (m + scaled(2000))), symbols,
          m);
      for (const uint64_t divisor :
           {uint64_t{1}, 2 + random_() % 30, 2 + random_() % 3000, random_() | 1, random_() >> 10,
            (random_() >> 20 | 1) << 9, uint64_t{1} << 63, ~uint64_t{0}}) {
        const uint64_t rest = random_() % 4 == 0 ? 0 : BigNumber(planted, symbols) % divisor;
        check(symbols, Condition::remainder(divisor, rest, m), windows.text(),
              windows.where([&](auto& it) { return it % divisor == rest; }));
      }
    }
  }
}

TEST_P(EveryTarget, SkipsExactlyTheWindowsThatHoldAForeignByte) {
  for (const size_t m : {1U, 3U, 64U, 65U, 260U}) {
    for (size_t position = 0; position < m + 200; ++position) {
      std::string text(m + 200, '0');
      text[position] = "/:\x80"[position % 3];
      Offsets valid;
      for (size_t start = 0; start <= 200; ++start) {
        if (position < start || position >= start + m) valid.push_back(start);
      }
      check("0123456789",
            position % 2 == 0 ? Condition::multiple_of(7, m)
                              : Condition::not_equal(std::string(m, '1')),
            text, valid);
    }
  }
}

TEST_P(EveryTarget, DoesLinearWorkWhereEveryWindowTies) {
  constexpr size_t m = 5000;
  const std::string nines(100'000, '9');
  for (const Condition& condition :
       {Condition::greater(std::string(m - 1, '9') + "8"), Condition::multiple_of(3, m)}) {
    const NumericSearcher searcher = numeric_on(GetParam()->name, Alphabet::digits(), condition);
    const detail::Text text(nines);
    detail::Cursor cursor;
    std::array<size_t, 3> batch{};
    size_t listed = 0;
    const size_t allocated = allocated_bytes();
    while (const size_t found =
               detail::Access::engine(searcher).collect(text, text.starts(m), cursor, batch))
      listed += found;
    EXPECT_EQ(allocated_bytes(), allocated);
    EXPECT_EQ(listed, nines.size() - m + 1);
    EXPECT_LE(cursor.guard.work(), 3 * nines.size());
  }
}

INSTANTIATE_TEST_SUITE_P(Numeric, EveryTarget,
                         testing::ValuesIn(detail::usable_targets().begin(),
                                           detail::usable_targets().end()),
                         [](const auto& target) { return std::string(target.param->name); });

TEST(Numeric, FindsThePapersExample) {
  EXPECT_EQ(
      to_vector(
          NumericSearcher(Alphabet::digits(), Condition::less("9597")).find_all("99596497801")),
      (Offsets{1, 2, 4, 5, 7}));
}

TEST(Numeric, FoldsCaseWhereTheAlphabetDoes) {
  const std::string text = repeated("..fF..aCgT", 20);
  EXPECT_EQ(NumericSearcher(Alphabet::hex(), Condition::equal("Ff")).count(text), 20U);
  EXPECT_EQ(NumericSearcher(Alphabet("ACGT", true), Condition::greater("AAAA")).count(text), 20U);
  EXPECT_EQ(NumericSearcher(Alphabet::dna(), Condition::greater("AAAA")).count(text), 0U);
}

TEST(Numeric, RefusesWhatMakesNoSense) {
  const auto expect = [](const Condition& condition, const std::string& why) {
    EXPECT_THAT([&] { NumericSearcher(Alphabet::digits(), condition); },
                ThrowsMessage<std::logic_error>(HasSubstr(why)));
  };
  expect(Condition::less("12a"), "the symbol 'a', which is not in the alphabet '0123456789'");
  expect(Condition::less(""), "at least 1");
  expect(Condition::between("5", "10"), "differ in width");
  expect(Condition::between("20", "10"), "wrong order");
  expect(Condition::multiple_of(0, 3), "divisor must be at least 1");
  expect(Condition::remainder(5, 5, 3), "below the divisor");
  expect(Condition::multiple_of(3, max_pattern_length + 1), "the limit is");
  EXPECT_THAT([] { Alphabet("0120"); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("repeats the symbol '0'")));
  EXPECT_THROW(Alphabet("aA", true), std::invalid_argument);
  EXPECT_THROW(Alphabet("0"), std::invalid_argument);
}

TEST(Frames, ShowEachValidWindowOnceAndInOrder) {
  Random random(8);
  for (const std::string& symbols : alphabets(random)) {
    const Alphabet alphabet(symbols);
    for (const size_t m : widths(alphabet)) {
      if (m > alphabet.widest_window(128)) continue;
      const Windows windows(
          random_text(random, symbols, 200) + "#" + random_text(random, symbols, 200), symbols, m);
      std::vector<uint64_t> expected;
      const Offsets odd = windows.where([&](auto& it) {
        expected.push_back(it % 1'000'003);
        return it % 2 == 1;
      });
      std::vector<uint64_t> seen;
      FrameSearcher searcher(alphabet, m, [&](auto frame) {
        EXPECT_EQ(sizeof frame, m <= alphabet.widest_window(64) ? 8U : 16U);
        seen.push_back(static_cast<uint64_t>(frame % 1'000'003));
        return frame % 2 == 1;
      });
      Offsets listed;
      for (const size_t offset : searcher.find_all(windows.text())) listed.push_back(offset);
      ASSERT_EQ(seen, expected);
      ASSERT_EQ(std::tuple(listed, searcher.count(windows.text()), searcher.find(windows.text()),
                           searcher.rfind(windows.text())),
                std::tuple(odd, odd.size(), first_of(odd), last_of(odd)));
    }
  }
}

TEST(Frames, KeepThePredicatesState) {
  FrameSearcher records(Alphabet::digits(), 2, [best = uint64_t{0}](uint64_t value) mutable {
    return value > std::exchange(best, std::max(best, value));
  });
  static_assert(std::ranges::input_range<decltype(records.find_all(""))>);
  EXPECT_EQ(records.count("1213 090"), 3U);
}

TEST(Frames, RefuseAWiderWindowWithTheWidestAllowed) {
  EXPECT_THAT([] { FrameSearcher(Alphabet::digits(), 39, [](WideFrame) { return true; }); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("1 to 38 symbols")));
  EXPECT_THAT([] { FrameSearcher(Alphabet::digits(), 20, [](uint64_t) { return true; }); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("1 to 19 symbols")));
  EXPECT_EQ(Alphabet::binary().widest_window(128), 128U);
  EXPECT_EQ(Alphabet::bytes().widest_window(64), 8U);
}

TEST(Frames, RefuseAPredicateTooNarrowForTheWindow) {
  const auto is_zero = [](unsigned value) { return value == 0; };
  EXPECT_EQ(FrameSearcher(Alphabet::digits(), 9, is_zero).find("4294967296000000000"), 10U);
  EXPECT_THROW(FrameSearcher(Alphabet::digits(), 10, is_zero), std::invalid_argument);
  EXPECT_THROW(FrameSearcher(Alphabet::binary(), 32, [](const int& value) { return value < 5; }),
               std::invalid_argument);
  EXPECT_THROW(FrameSearcher(Alphabet::digits(), 16, [](double value) { return value == 1; }),
               std::invalid_argument);
}

TEST(Numeric, MayBeAssignedToASearcherThroughTheirBase) {
  Searcher searcher("needle");
  static_cast<PreparedSearch&>(searcher) =
      NumericSearcher(Alphabet::digits(), Condition::less("10"));
  PaddedText padded("9905");
  EXPECT_EQ(searcher.find(padded), 2U);
  EXPECT_THAT(searcher.explain().plan, testing::StartsWith("ordered"));
}

}  // namespace
}  // namespace leapfind::test
