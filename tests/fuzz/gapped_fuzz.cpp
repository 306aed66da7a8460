// The input's first line is a motif, and the rest a text. Each syntax either gives a gapped motif
// or names a position. The two kernels, which read in opposite directions, then have to agree
// through every driver.

#include "fuzz/check.hpp"
#include "support/motif_oracle.hpp"

namespace leapfind::test {
namespace {

void compare_kernels(const GappedMotif& motif, std::string_view text) {
  Found all;
  for (const Match match : GappedSearcher(motif, {.kernel = "nfa"}).find_all(text, Overlap::yes)) {
    require(match.length >= motif.shortest() && match.length <= motif.longest(), "the length");
    all.push_back({match.offset, {static_cast<std::uint32_t>(match.length), 0}});
  }
  Random random(text.size());
  const GappedSearcher planned(motif);
  const std::string driver = wrong_driver(detail::Access::engine(planned), text, all, random);
  require(driver.empty(), driver.c_str());
}

void fuzz_gapped(FuzzBytes input) {
  const std::string_view whole = as_text(input);
  const std::string_view source = whole.substr(0, whole.find('\n'));
  for (const auto read : {GappedMotif::hex, GappedMotif::iupac, GappedMotif::classes}) {
    try {
      const GappedMotif motif = read(source);
      require(motif.longest() <= max_motif_length &&
                  motif.reverse_complement().shortest() == motif.shortest(),
              "the lengths");
      if (motif.shortest() > 0 && motif.longest() < 500 && !motif.fixed())
        compare_kernels(motif, whole.substr(source.size(), 1000));
    } catch (const std::invalid_argument& error) {
      require(std::string_view(error.what()).find(" at position ") != npos, "the message");
    }
  }
}

const Fuzzer gapped_fuzzer("gapped", fuzz_gapped);

}  // namespace
}  // namespace leapfind::test
