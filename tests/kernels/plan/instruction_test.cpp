// Checks worst cases by the instructions that Valgrind counts, and so trusts no kernel to charge
// its work to the guard. It runs under `valgrind --tool=callgrind`.

#include <gtest/gtest.h>
#include <valgrind/callgrind.h>

#include <filesystem>
#include <fstream>

#include <leapfind/compile.hpp>
#include <leapfind/numeric.hpp>
#include <leapfind/unicode.hpp>

#include "compile/access.hpp"
#include "exact/exact_problem.hpp"
#include "plan/registry.hpp"
#include "support/oracle.hpp"

namespace leapfind::test {
namespace {

using detail::Kernel;
using std::size_t;

// Callgrind numbers the files that it writes.
size_t instructions_in(const std::function<void()>& work) {
  static size_t dumps = 0;
  CALLGRIND_ZERO_STATS;
  work();
  CALLGRIND_DUMP_STATS;
  const std::string path = LEAPFIND_BUILD "/tests/callgrind." + std::to_string(++dumps);
  std::ifstream dump(path);
  std::string word;
  while (dump >> word && word != "summary:") {
  }
  size_t count = 0;
  if (!(dump >> count)) throw std::runtime_error("Callgrind has not written " + path);
  std::filesystem::remove(path);
  return count;
}

constexpr size_t text_size = size_t{1} << 17;

// Patterns that nearly occur at every start of a text.
struct HardInput {
  std::vector<Pattern> patterns;
  std::string text;
};

std::vector<HardInput> hard_inputs(std::string_view kind, size_t m) {
  const std::string run(m / 2, 'a');
  const std::string all(text_size, 'a');
  const std::string broken = repeated(run + run.substr(1) + "b", text_size / m);
  std::string swapped = repeated("ab", m / 2);
  std::swap(swapped[m / 2], swapped[m / 2 + 1]);
  if (kind == "exact")
    return {{{{run + run}}, all},
            {{{run + run}}, broken},
            {{{.text = swapped, .ignore_case = Folding::ascii}}, repeated("ab", text_size / 2)}};
  if (kind == "set")
    return {{{{run + run}, {run + "b"}}, all}, {{{run + run}, {run + run + "a"}}, broken}};
  if (kind == "Unicode") return {{{{.text = run + run, .ignore_case = Folding::full}}, broken}};
  if (kind == "motif")
    return {{{{.text = run + run, .mismatches = 1}}, all},
            {{{.text = "[ab]" + run + run, .syntax = Syntax::classes}}, broken}};
  if (kind == "gapped")
    return {{{{.text = "aa.{0," + std::to_string(m) + "}ab", .syntax = Syntax::classes}}, broken}};
  if (kind == "edit") return {{{{.text = run + run, .edits = 1}}, broken}};
  if (kind == "general set")
    return {{{{.text = run + run, .mismatches = 1}, {.text = run + run + "a", .mismatches = 1}},
             repeated(run.substr(m / 6) + "b", 3 * text_size / m)}};
  return {};
}

// Nothing if the kernel declines the input.
std::optional<MatchSearch> searcher_for(const Kernel& kernel, const HardInput& input) {
  try {
    return compile(input.patterns, {.kernel = std::string(kernel.name)});
  } catch (const PatternError&) {
    throw;
  } catch (const std::invalid_argument&) {
    return {};
  }
}

size_t instructions_for_a_byte(const MatchSearch& search, std::string_view text) {
  return instructions_in([&] { detail::keep(search.count(text, Overlap::yes)); }) / text.size();
}

struct Bound {
  size_t length;        // of the patterns
  size_t instructions;  // for each byte of the text
};
// Kernels that take time for each word of their pattern get shorter patterns. In both cases,
// verifying every start would take several times the bound.
constexpr Bound linear{32'000, 600};
constexpr Bound bit_parallel{256, 700};

TEST(Instructions, AreLinearInTheTextForEveryKernelOfPatterns) {
  for (const Kernel* kernel : detail::kernels()) {
    const std::string_view kind = kernel->kind->name;
    const Bound bound =
        kind == "exact" || kind == "set" || kind == "Unicode" ? linear : bit_parallel;
    size_t index = 0;
    for (const HardInput& input : hard_inputs(kind, bound.length)) {
      ++index;
      if (const std::optional<MatchSearch> search = searcher_for(*kernel, input)) {
        const size_t count = instructions_for_a_byte(*search, input.text);
        EXPECT_LT(count, bound.instructions) << kernel->name << ", input " << index;
      }
    }
  }
}

TEST(Instructions, AreLinearWhereEveryNumericWindowTies) {
  const std::string nines(text_size, '9');
  const Alphabet digits = Alphabet::digits();
  for (const Condition& condition :
       {Condition::less(std::string(8192, '9')), Condition::multiple_of(9, 8192)})
    EXPECT_LT(instructions_for_a_byte(NumericSearcher(digits, condition), nines),
              linear.instructions);
}

// Verifies every start, and charges the guard nothing.
class Forgetful final : public detail::Matcher {
 public:
  Forgetful(const detail::Plan& /*plan*/, const detail::Context& context)
      : pattern_(pattern_of(context)) {}

  size_t scan(detail::Scan& scan, size_t begin, size_t end) const noexcept override {
    for (; begin < end && !scan.output.full(); ++begin) {
      if (std::memcmp(scan.text.data + begin, pattern_.bytes, pattern_.size) == 0)
        scan.output.add(begin);
    }
    return begin;
  }
  std::vector<std::string> describe(detail::Text /*text*/) const override { return {}; }

 private:
  detail::ExactPattern pattern_;
};

TEST(Instructions, ExposeAKernelThatDoesNotChargeTheGuard) {
  static constexpr Kernel forgetful{
      .name = "forgetful",
      .summary = "",
      .kind = &detail::exact_kind,
      .estimate = [](const detail::Plan& /*plan*/,
                     const detail::Context& /*context*/) { return 1.0; },
      .prepare = detail::prepare_in_arena<Forgetful>};
  const detail::OwningExactProblem problem(std::string(linear.length, 'a'), false);
  const detail::Engine engine(problem, {.forced = detail::Plan{.kernel = &forgetful}});
  const std::string text(4 * linear.length, 'a');
  EXPECT_GT(
      instructions_in([&] { detail::keep(engine.count_all(text, Overlap::yes)); }) / text.size(),
      2 * linear.instructions);
}

}  // namespace
}  // namespace leapfind::test
