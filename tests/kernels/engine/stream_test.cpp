#include <gmock/gmock.h>

#include <leapfind/numeric.hpp>
#include <leapfind/stream.hpp>

#include "compile/access.hpp"
#include "engine/window.hpp"
#include "support/allocations.hpp"
#include "support/effort.hpp"
#include "support/guard_pages.hpp"
#include "support/random_plans.hpp"

namespace leapfind::test {
namespace {

using std::size_t;

// Feeds the chunks, each against a guard page, to a stream that lists and to one that counts.
Offsets streamed(const PreparedSearch& search, Overlap overlap, std::string_view text,
                 const std::function<size_t()>& next_size) {
  static GuardPages pages(1 << 16);
  Stream listing(search, overlap);
  Stream counting(search, overlap);
  Offsets offsets;
  size_t count = 0;
  do {
    const std::string_view chunk =
        pages.place(text.substr(0, next_size()), text.size() % 2 == 0 ? Edge::front : Edge::back);
    listing.feed(chunk, [&](std::uint64_t offset) { offsets.push_back(offset); });
    count += counting.feed(chunk);
    text.remove_prefix(chunk.size());
  } while (!text.empty());
  EXPECT_EQ(count, offsets.size());
  return offsets;
}

TEST(Stream, FindsAMatchAtEverySplit) {
  const std::string text = std::string(600, '.') + "TCATCATCAT" + std::string(600, '.');
  for (size_t split = 0; split <= text.size(); ++split) {
    size_t size = split;
    EXPECT_EQ(
        streamed(Searcher("TCAT"), Overlap::no, text, [&] { return std::exchange(size, npos); }),
        (Offsets{600, 606}));
  }
}

TEST(Stream, FindsWhatOneBufferHoldsWithEveryKernel) {
  Random random(1);
  for (const detail::Kernel* kernel : exact_kernels()) {
    for (size_t round = 0; round < scaled(30); ++round) {
      const std::string_view symbols = std::array{"a", "ab", "abcdefgh"}[random() % 3];
      std::string pattern =
          random_text(random, symbols, kernel->min_length + random() % (round % 4 == 0 ? 700 : 7));
      if (!takes(*kernel, pattern)) pattern.assign(pattern.size(), 'a');
      const std::string text = text_around(random, pattern, symbols, random() % 12'000);
      const size_t longest = std::array<size_t, 3>{2, 50, 3000}[random() % 3];
      const Overlap overlap = round % 2 == 0 ? Overlap::yes : Overlap::no;
      const Searcher searcher(pattern, {.kernel = std::string(kernel->name)});
      ASSERT_EQ(streamed(searcher, overlap, text, [&] { return random() % longest; }),
                naive_matches(text, pattern, overlap))
          << kernel->name << ", m " << pattern.size();
    }
  }
}

TEST(Stream, FindsNumericWindows) {
  Random random(2);
  const std::string text = random_text(random, repeated("0123456789", 9) + " ", 20'000);
  for (const Condition& condition : {Condition::between("1200000", "3400000"),
                                     Condition::multiple_of(7, 5), Condition::multiple_of(7, 40)}) {
    const NumericSearcher searcher(Alphabet::digits(), condition);
    for (const size_t longest : {2U, 2000U}) {
      EXPECT_EQ(streamed(searcher, Overlap::no, text, [&] { return random() % longest; }),
                to_vector(searcher.find_all(text)));
    }
  }
}

TEST(Stream, CountsOffsetsPast32BitsAndAllocatesNothing) {
  const std::string pattern(4096, 'x');
  const std::string zeros(1 << 20, '\0');
  Stream stream(Searcher(pattern, {.kernel = "gram"}));
  const size_t allocated = allocated_bytes();
  for (int i = 0; i < 4100; ++i) stream.feed(zeros);
  std::uint64_t found = 0;
  stream.feed(pattern, [&](std::uint64_t offset) { found = offset; });
  EXPECT_EQ(allocated_bytes(), allocated);
  EXPECT_EQ(found, std::uint64_t{4100} << 20);
  stream.reset();
  EXPECT_EQ(stream.feed(pattern.substr(1)), 0U);
  EXPECT_EQ(stream.position(), 4095U);
}

TEST(Stream, DoesLinearWorkOnSingleBytes) {
  constexpr size_t n = 60'000;
  const std::string run(1000, '1');
  std::vector<PreparedSearch> searches = {
      NumericSearcher(Alphabet::binary(), Condition::less(run + "0")),
      NumericSearcher(Alphabet::binary(), Condition::multiple_of(3, 1000))};
  for (const detail::Kernel* kernel : exact_kernels()) {
    for (const std::string& pattern : {run + run, run + "0" + run}) {
      if (takes(*kernel, pattern))
        searches.push_back(Searcher(pattern, {.kernel = std::string(kernel->name)}));
    }
  }
  for (const PreparedSearch& search : searches) {
    const detail::Engine& engine = detail::Access::engine(search);
    detail::Window window(engine, Overlap::yes);
    for (size_t i = 0; i < n; ++i) {
      window.append("1");
      engine.count(window.text(), engine.starts(window.text()), window.cursor());
    }
    EXPECT_LE(window.cursor().guard.work(), 20 * n) << &search - searches.data();
  }
}

}  // namespace
}  // namespace leapfind::test
