// Each edit kernel, through every driver, against the dynamic programme.

#include "fuzz/check.hpp"
#include "support/edit_oracle.hpp"

namespace leapfind::test {
namespace {

void fuzz_edit(FuzzBytes data) {
  FuzzedDataProvider input(data.data(), data.size());
  const char* const kernel = input.PickValueInArray(
      {"", "blocked", "partition", "each", "myers:lane=1", "myers:lane=2,nibbles=1",
       "myers:lane=4,nibbles=2", "myers:lane=8", "bitsliced", "bitsliced:rarity=6,handover=0"});
  Random random(input.ConsumeIntegral<std::uint8_t>());
  const std::string pattern = repeated(input.ConsumeRandomLengthString(40) + 'a',
                                       input.ConsumeIntegralInRange<std::size_t>(1, 5));
  const EditOptions options{
      .edits = input.ConsumeIntegralInRange<std::size_t>(0, pattern.size() - 1),
      .every_end = input.ConsumeBool(),
      .kernel = kernel};
  const auto searcher = unless_declined<EditSearcher>(std::string_view(pattern), options);
  if (!searcher) return;
  const std::string bytes = consume_text(input, pattern, 2000);
  // With no terminator behind it, a read past the end is caught.
  const std::vector<char> exact(bytes.begin(), bytes.end());
  const std::string_view text = as_text(exact);
  const Found all =
      naive_edit_matches(text, {literally(pattern)}, options.edits, options.every_end);
  const std::string driver = wrong_driver(detail::Access::engine(*searcher), text, all, random);
  require(driver.empty(), driver.c_str());
  if (const std::optional<Match> match = searcher->find(text))
    require(edits_in_cigar(searcher->cigar(text, *match), text.substr(match->offset, match->length),
                           literally(pattern)) == searcher->edits(text, *match),
            "the alignment");
}

const Fuzzer edit_fuzzer("edit", fuzz_edit);

}  // namespace
}  // namespace leapfind::test
