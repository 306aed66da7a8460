// Mixed sets in files, with blocks short enough to meet every seam.

#include <gmock/gmock.h>

#include <leapfind/files.hpp>

#include "support/effort.hpp"
#include "support/mixed_oracle.hpp"
#include "support/scratch.hpp"
#include "support/short_blocks.hpp"

namespace leapfind::test {
namespace {

class MixedSets : public testing::Test, public Scratch {
 protected:
  // Each match's offset, length and pattern.
  Found found_in(const std::string& contents, const std::vector<Pattern>& patterns, MatchKind kind,
                 FileOptions options) {
    options.threads = 1 + random_() % 3;
    options.overlap = Overlap::yes;
    options.warnings = false;
    const SetSearcher set =
        compile(patterns, {.kind = kind, .profile = with_short_blocks(1 + random_() % 300)});
    Found found;
    search_file(set, write("file", contents), options, [&](const FileMatch& match) {
      found.push_back(
          {match.offset,
           {static_cast<std::uint32_t>(match.length), static_cast<std::uint32_t>(match.pattern)}});
    });
    return found;
  }

  Random random_{32};
};

TEST_F(MixedSets, CountWindowsFromTheStartOfAFile) {
  for (std::size_t trial = 0; trial < scaled(60); ++trial) {
    const MixedCase mixed(random_, 2000);
    const std::string text = mixed.text(random_() % 3000);
    ASSERT_EQ(found_in(text, mixed.patterns, mixed.kind, {}),
              naive_mixed_matches(text, mixed.patterns, mixed.kind))
        << trial;
  }
}

TEST_F(MixedSets, SelectTheLinesThatMatchAlone) {
  for (std::size_t trial = 0; trial < scaled(120); ++trial) {
    const MixedCase mixed(random_, trial % 4 == 0 ? 700 : 20);
    std::string contents;
    Found expected;
    for (std::size_t left = 30; left > 0; --left) {
      const std::string text = mixed.text(random_() % 900 >> random_() % 12);
      const std::string line = text + (trial % 2 == 0 ? "\r\n" : "\n");
      if (!naive_mixed_matches(text, mixed.patterns, mixed.kind).empty())
        expected.push_back({contents.size(), {static_cast<std::uint32_t>(line.size()), 0}});
      contents += line;
    }
    ASSERT_EQ(found_in(contents, mixed.patterns, mixed.kind, {.select = Select::with_match}),
              expected)
        << trial;
  }
}

TEST_F(MixedSets, CountWindowsFromTheStartOfEachRecord) {
  for (std::size_t trial = 0; trial < scaled(100); ++trial) {
    std::vector<Pattern> patterns(1 + random_() % 4);
    for (Pattern& pattern : patterns) {
      pattern = {.text = random_text(random_, "AC", 4 + random_() % 4),
                 .edits = random_() % 3,
                 .characters = random_() % 2 == 0,
                 .min_start = random_() % 2 == 0 ? 0 : random_() % 500,
                 .max_end = random_() % 2 == 0 ? npos : random_() % 900,
                 .anchor = static_cast<Anchor>(random_() % 2 == 0 ? 0 : random_() % 4)};
    }
    std::string contents;
    Found expected;
    for (std::size_t left = 12; left > 0; --left) {
      const std::string bases = random_text(random_, "AC", random_() % 1500 >> random_() % 10);
      contents += ">r\n";
      for (std::size_t at = 0; at < bases.size(); ++at)
        (contents += lower(bases[at])) += at % 60 == 59 ? "\n" : "";
      contents += '\n';
      std::ranges::copy(naive_mixed_matches(bases, patterns, MatchKind::overlapping),
                        std::back_inserter(expected));
    }
    ASSERT_EQ(found_in(contents, patterns, MatchKind::overlapping, {.format = FileFormat::fasta}),
              expected)
        << trial;
  }
}

}  // namespace
}  // namespace leapfind::test
