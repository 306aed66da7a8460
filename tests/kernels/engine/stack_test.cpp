// The stated limit on a search's stack, for every kernel on every target that this CPU has.

#include <gtest/gtest.h>
#include <pthread.h>

#include <cstring>
#include <functional>
#include <set>

#include <leapfind/arrow_abi.hpp>
#include <leapfind/columns.hpp>
#include <leapfind/compile.hpp>
#include <leapfind/edit.hpp>
#include <leapfind/numeric.hpp>
#include <leapfind/stream.hpp>
#include <leapfind/unicode.hpp>

#include "compile/access.hpp"
#include "plan/plan_syntax.hpp"
#include "plan/registry.hpp"
#include "support/oracle.hpp"

namespace leapfind::test {
namespace {

using std::size_t;

constexpr size_t stack_limit = 64 << 10;
constexpr size_t mixed_stack_limit = 112 << 10;

// Runs the work on a stack that is filled with a mark, and finds the deepest byte that changed.
size_t deepest_use_of_stack(std::function<void()> work) {
  constexpr char mark = 0x5A;
  alignas(4096) static std::array<char, 8 * stack_limit> stack;
  stack.fill(mark);
  const auto run = [](void* given) -> void* {
    (*static_cast<std::function<void()>*>(given))();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_t thread{};
  if (pthread_attr_init(&attributes) != 0 ||
      pthread_attr_setstack(&attributes, stack.data(), stack.size()) != 0 ||
      pthread_create(&thread, &attributes, run, &work) != 0)
    throw std::runtime_error("cannot start a thread on a stack of the test's own");
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  return stack.size() - std::string_view(stack.data(), stack.size()).find_first_not_of(mark);
}

// The thread's own records lie on its stack too.
size_t stack_used_by(const std::function<void()>& work) {
  static const size_t by_the_thread = deepest_use_of_stack([] {});
  return deepest_use_of_stack(work) - by_the_thread;
}

using MakeSearch = std::function<MatchSearch(const std::string& plan)>;

// At least one search for each kernel, with patterns from the text.
std::vector<MakeSearch> searches_in(const std::string& text) {
  std::vector<MakeSearch> all;
  const auto add = [&](auto make) { all.emplace_back(std::move(make)); };
  for (const size_t m : {1U, 6U, 24U, 150U, 1000U}) {
    const std::string pattern = text.substr(text.size() / 2, m);
    std::vector<std::string> several;
    for (size_t i = 0; i < 12; ++i) several.push_back(text.substr(1000 * i, m));
    const size_t k = m / 6;
    const GappedMotif gapped = GappedMotif::iupac(pattern + "N{2,300}" + several[0]);
    const Condition less = Condition::less(pattern);
    add([=](auto plan) { return Searcher(pattern, {.kernel = plan}); });
    add([=](auto plan) { return Searcher(pattern, {.ignore_case = true, .kernel = plan}); });
    add([=](auto plan) { return UnicodeSearcher(pattern, {.ignore_case = true, .kernel = plan}); });
    add([=](auto plan) { return GappedSearcher(gapped, {.kernel = plan}); });
    add([=](auto plan) { return NumericSearcher(Alphabet::dna(), less, {.kernel = plan}); });
    add([=](auto plan) {
      return NumericSearcher(Alphabet::dna(), Condition::multiple_of(97, m), {.kernel = plan});
    });
    add([=](auto plan) {
      return MotifSearcher(Motif::iupac("R" + pattern.substr(1)),
                           {.mismatches = k, .kernel = plan});
    });
    add([=](auto plan) { return EditSearcher(pattern, {.edits = k, .kernel = plan}); });
    add([=](auto plan) { return EditSearcher(several, {.edits = k, .kernel = plan}); });
    add([=](auto plan) { return SetSearcher(several, {.kernel = plan}); });
    add([=](auto plan) { return SetSearcher(several, {.kernel = plan, .whole_words = true}); });
    add([=](auto plan) { return SetSearcher(several, {.mismatches = k, .kernel = plan}); });
    add([=](auto plan) { return SetSearcher({gapped, gapped}, {.kernel = plan}); });
    add([=](auto plan) {
      return UnicodeSetSearcher(several, {.ignore_case = true, .kernel = plan});
    });
    // A window makes a mixed set, and with edits one that searches a copy of the text.
    for (const Pattern& common :
         {Pattern{.text = {}, .edits = k, .min_start = 1},
          Pattern{.text = {}, .mismatches = k, .characters = true, .min_start = 1},
          Pattern{.text = {}, .ignore_case = Folding::full, .min_start = 1}}) {
      std::vector<Pattern> patterns(several.size(), common);
      for (size_t i = 0; i < several.size(); ++i) patterns[i].text = several[i];
      if (m == 24 || m == 150) add([=](auto plan) { return compile(patterns, {.kernel = plan}); });
    }
  }
  add([](auto plan) { return Searcher("AAAAAAAA", {.kernel = plan}); });
  return all;
}

// As an Arrow array of views, with one row that is short enough to lie in its view.
void search_as_views(const ColumnSearcher& rows, std::string_view text) {
  std::array<std::uint32_t, 8> views = {static_cast<std::uint32_t>(text.size()), 0, 0, 0, 12};
  std::memcpy(&views[1], text.data(), 4);
  std::memcpy(&views[5], text.data(), 12);
  const auto size = static_cast<std::int64_t>(text.size());
  std::array<const void*, 4> buffers = {nullptr, views.data(), text.data(), &size};
  ArrowSchema schema{};
  schema.format = "vz";
  schema.release = [](ArrowSchema*) {};
  ArrowArray array{};
  array.length = 2;
  array.n_buffers = buffers.size();
  array.buffers = buffers.data();
  array.release = [](ArrowArray*) {};
  ArrowOwner<ArrowSchema> result_schema;
  ArrowOwner<ArrowArray> result;
  rows.search(RowResult::count, schema, array, result_schema, result);
}

void search_by_each_driver(const MatchSearch& search, std::string_view text) {
  static_cast<void>(search.count(text));
  static_cast<void>(search.find(text));
  static_cast<void>(search.rfind(text));
  Stream stream(search);
  stream.feed(text, [](Match) {});
  stream.finish();
  search_as_views(ColumnSearcher(search), text);
}

class Stack : public testing::Test {
 protected:
  void SetUp() override {
#if !defined(NDEBUG) || defined(LEAPFIND_SANITIZED)
    GTEST_SKIP() << "frames are larger than in a release build";
#endif
  }

  // Returns how many of the searches take the plan.
  size_t check(const std::string& plan) {
    size_t accepted = 0;
    for (size_t i = 0; i < searches_.size(); ++i) {
      std::optional<MatchSearch> search;
      try {
        search = searches_[i](plan);
      } catch (const std::invalid_argument&) {
        continue;
      }
      ++accepted;
      const size_t used = stack_used_by([&] { search_by_each_driver(*search, accented_); });
      const bool is_mixed =
          detail::Access::engine(*search).problem().outline().form == detail::Outline::Form::mixed;
      EXPECT_LT(used, is_mixed ? mixed_stack_limit : stack_limit)
          << "search " << i << ", " << search->explain().plan;
    }
    return accepted;
  }

  Random random_{64};
  const std::string text_ = random_text(random_, "ACGT", 40'000);
  const std::string accented_ = text_ + "é";
  const std::vector<MakeSearch> searches_ = searches_in(text_);
};

TEST_F(Stack, IsMeasuredToWithinAPage) {
  EXPECT_NEAR(static_cast<double>(stack_used_by([] {
                std::array<volatile char, stack_limit> bytes;
                bytes[0] = 0;
              })),
              stack_limit, 4096);
}

TEST_F(Stack, OfAnAutomaticPlanIsWithinTheLimit) { EXPECT_EQ(check(""), searches_.size()); }

TEST_F(Stack, OfEveryKernelIsWithinTheLimit) {
  const std::set<std::string_view> need_vectors = {"bitsliced", "buckets", "byteclass", "fractions",
                                                   "lanes",     "myers",   "spellings"};
  const bool has_vectors = detail::usable_targets().size() > 1;
  for (const detail::Kernel* kernel : detail::kernels()) {
    size_t accepted = 0;
    for (const detail::Target* target : detail::usable_targets()) {
      if (kernel->vectorised || target == detail::usable_targets().front())
        accepted += check(to_string(detail::Plan{.kernel = kernel, .target = target}));
    }
    EXPECT_EQ(accepted > 0, has_vectors || !need_vectors.contains(kernel->name)) << kernel->name;
  }
}

}  // namespace
}  // namespace leapfind::test
