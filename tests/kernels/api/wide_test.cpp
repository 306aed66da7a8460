#include <gmock/gmock.h>
#include <leapfind/leapfind.h>

#include <leapfind/leapfind.hpp>

#include "support/allocations.hpp"
#include "support/guard_pages.hpp"
#include "support/oracle.hpp"

namespace leapfind::test {
namespace {

template <class Unit>
class Wide : public testing::Test {};
using WideUnits = testing::Types<char16_t, char32_t, wchar_t>;
TYPED_TEST_SUITE(Wide, WideUnits);

// Units whose bytes are 0 or 1, so that most matches of the bytes straddle two units.
template <class Unit>
std::basic_string<Unit> random_units(Random& random, std::size_t size) {
  std::basic_string<Unit> units(size, 0);
  for (Unit& unit : units) unit = static_cast<Unit>(random() & 0x00010101);
  return units;
}

template <class Unit>
std::vector<std::size_t> offsets_by_string_view(std::basic_string_view<Unit> text,
                                                std::basic_string_view<Unit> pattern,
                                                Overlap overlap) {
  const std::size_t step = overlap == Overlap::yes || pattern.empty() ? 1 : pattern.size();
  std::vector<std::size_t> offsets;
  for (std::size_t at = text.find(pattern); at != npos; at = text.find(pattern, at + step))
    offsets.push_back(at);
  return offsets;
}

TYPED_TEST(Wide, AgreesWithStringView) {
  using Unit = TypeParam;
  Random random(1);
  GuardPages pages(3000 * sizeof(Unit));
  for (int round = 0; round < 400; ++round) {
    const auto pattern = random_units<Unit>(random, random() % 7);
    const auto units = random_units<Unit>(random, random() % 3000 >> random() % 10);
    const std::string_view bytes =
        pages.place(detail::bytes_in<Unit>(units), round % 2 == 0 ? Edge::front : Edge::back);
    const std::basic_string_view text(reinterpret_cast<const Unit*>(bytes.data()), units.size());
    const WideSearcher searcher(pattern, {.kernel = round % 3 == 0 ? "twoway" : ""});
    const std::size_t from = random() % (text.size() + 2);
    ASSERT_EQ(find(text, pattern), text.find(pattern));
    ASSERT_EQ(rfind(text, pattern), text.rfind(pattern));
    ASSERT_EQ(searcher.find(text, from), text.find(pattern, from));
    ASSERT_EQ(searcher.rfind(text), text.rfind(pattern));
    for (const Overlap overlap : {Overlap::no, Overlap::yes}) {
      const auto expected = offsets_by_string_view<Unit>(text, pattern, overlap);
      const auto found = searcher.find_all(text, overlap);
      ASSERT_EQ(std::vector(found.begin(), found.end()), expected);
      ASSERT_EQ(searcher.count(text, overlap), expected.size());
    }
  }
}

// Starting afresh after each of these matches would take hours.
TEST(WideStrings, PassesAMillionStraddlingMatchesWithoutAllocating) {
  const std::u16string pattern(100'000, u'\x0100');
  const std::u16string shifted(600'000, u'\x0001');
  const std::u16string text = shifted + u'-' + pattern + u'-' + shifted;
  const std::size_t before = allocated_bytes();
  EXPECT_EQ(find(text, pattern), shifted.size() + 1);
  EXPECT_EQ(rfind(text, pattern), shifted.size() + 1);
  EXPECT_EQ(allocated_bytes(), before);
}

TEST(WideStrings, TakesLiteralsAndTheCInterface) {
  EXPECT_EQ(find(u"a needle", u"needle"), 2U);
  EXPECT_EQ(rfind(L"to be or not to be", L"be"), 16U);
  EXPECT_EQ(WideSearcher(U"\U0001F600").count(U"\U0001F600 \U0001F600"), 2U);
  EXPECT_EQ(WideSearcher(u"a").find(u"a", npos), npos);

  const std::array<uint16_t, 3> text = {0x4200, 0x0042, 0x4242};
  EXPECT_EQ(leapfind_memmem16(text.data(), 3, &text[2], 1), &text[2]);
  EXPECT_EQ(leapfind_memmem16(text.data(), 2, &text[2], 1), nullptr);
  EXPECT_EQ(leapfind_memmem16(text.data(), 3, nullptr, 0), text.data());
  const std::array<uint32_t, 3> wider = {0x10000, 0, 1};
  EXPECT_EQ(leapfind_memmem32(wider.data(), 3, &wider[2], 1), &wider[2]);
}

}  // namespace
}  // namespace leapfind::test
