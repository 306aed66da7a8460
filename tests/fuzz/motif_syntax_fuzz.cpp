// Each syntax either gives a motif or names a position. Classes are checked against <regex>.

#include <regex>

#include "core/byte_set.hpp"
#include "fuzz/check.hpp"
#include "support/motif_oracle.hpp"

namespace leapfind::test {
namespace {

// A text that the motif matches, unless a position allows nothing.
std::string lowest_spelling(const Motif& motif) {
  std::string text;
  for (const auto& words : detail::Access::positions(motif))
    text += static_cast<char>(detail::ByteSet{words}.lowest());
  return text;
}

void compare_with_regex(const std::string& source, const Motif& motif) {
  // The two differ by design on what `.` takes, and on a ] that comes first.
  const bool shared = std::ranges::all_of(source, [](char it) { return it >= ' ' && it != '.'; }) &&
                      source.find("[]") == npos && source.find("[^]") == npos;
  if (!shared || motif.size() > 50) return;
  const std::string text = lowest_spelling(motif);
  try {
    require(std::regex_match(text, std::regex(source)) == (MotifSearcher(motif).count(text) == 1),
            "classes");
  } catch (const std::regex_error&) {
    // It takes less: no unescaped ] or }, and no range beyond ASCII.
  }
}

void fuzz_motif_syntax(FuzzBytes input) {
  const std::string source(input.begin(), input.end());
  require(plain_sequence(source).find_first_of(" \t\r\n") == npos, "a blank in a sequence");
  for (const auto read : {Motif::hex, Motif::iupac, Motif::classes}) {
    try {
      const Motif motif = read(source);
      require(motif.size() <= max_motif_length, "the limit");
      require(motif.reverse_complement().size() == motif.size(), "the other strand");
      if (read == Motif::classes) compare_with_regex(source, motif);
      if (read != Motif::classes)
        require(MotifSearcher(motif).find(lowest_spelling(motif)) == 0, "its own spelling");
    } catch (const std::invalid_argument& error) {
      require(std::string_view(error.what()).find(" at position ") != npos, "the message");
    }
  }
}

const Fuzzer motif_syntax_fuzzer("motif_syntax", fuzz_motif_syntax);

}  // namespace
}  // namespace leapfind::test
