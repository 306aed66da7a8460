// Selected lines and records, and the best matches of a record, with blocks short enough to meet
// every seam.

#include <gmock/gmock.h>

#include <leapfind/files.hpp>
#include <leapfind/numeric.hpp>

#include "support/edit_oracle.hpp"
#include "support/effort.hpp"
#include "support/scratch.hpp"
#include "support/short_blocks.hpp"

namespace leapfind::test {
namespace {

class Selection : public testing::Test, public Scratch {
 protected:
  std::vector<std::string> selected(const MatchSearch& search, const std::string& contents,
                                    const FileOptions& options) const {
    std::vector<std::string> units;
    const FileResult result =
        search_file(search, write("file", contents), options, [&](const FileMatch& unit) {
          std::string own = contents.substr(unit.offset, unit.length);
          std::erase(own, '\0');  // which turns these files' UTF-16 into UTF-8
          EXPECT_EQ(unit.bytes, own);
          units.emplace_back(unit.bytes);
        });
    EXPECT_EQ(result.matches, units.size());
    EXPECT_EQ(count_file(search, folder() / "file", options).matches, units.size());
    return units;
  }

  // One of each kind of search, most of which could match across a line end.
  MatchSearch any_search() {
    const Profile profile = with_short_blocks(1 + random_() % 300);
    const std::string pattern = random_text(random_, "ACG", 3 + random_() % 4);
    switch (random_() % 6) {
      case 0:
        return Searcher(pattern, {.profile = profile});
      case 1:
        return MotifSearcher(Motif::classes("A..G"), {.profile = profile});
      case 2:
        return SetSearcher({pattern, pattern + "CCCCCC"}, {.mismatches = 1, .profile = profile});
      case 3:
        return NumericSearcher(Alphabet::dna(), Condition::less("AAGA"), {.profile = profile});
      case 4:
        return EditSearcher({pattern + "A", "CCGCCG"}, {.edits = 1, .profile = profile});
      default:
        return EditSearcher(pattern + "GG", {.edits = 1 + random_() % 2, .profile = profile});
    }
  }
  FileOptions any_selection(FileFormat format) {
    return {.format = format,
            .threads = 1 + random_() % 3,
            .warnings = false,
            .mapping = random_() % 2 == 0 ? Mapping::always : Mapping::never,
            .select = random_() % 2 == 0 ? Select::with_match : Select::without_match};
  }
  std::string any_bases() { return random_text(random_, "ACGT", random_() % 900 >> random_() % 9); }

  Random random_{25};
};

TEST_F(Selection, GivesTheLinesThatMatchAlone) {
  for (std::size_t trial = 0; trial < scaled(300); ++trial) {
    const MatchSearch search = any_search();
    FileOptions options = any_selection(FileFormat::automatic);
    options.encoding = trial % 4 == 0 ? "UTF-16BE" : "";
    std::string contents;
    std::vector<std::string> expected;
    for (std::size_t left = random_() % 40; left > 0; --left) {
      const std::string text = any_bases();
      std::string line;
      for (const char byte : text + (left == 1 && trial % 5 < 2 ? ""
                                     : trial % 3 == 0           ? "\r\n"
                                                                : "\n"))
        line.append(options.encoding.empty() ? 0 : 1, '\0') += byte;
      contents += line;
      std::erase(line, '\0');
      if (!line.empty() && search.find(text).has_value() == (options.select == Select::with_match))
        expected.push_back(line);
    }
    ASSERT_EQ(selected(search, contents, options), expected) << trial;
  }
}

TEST_F(Selection, GivesTheRecordsThatMatchAloneAsTheyStand) {
  for (std::size_t trial = 0; trial < scaled(300); ++trial) {
    const MatchSearch search = any_search();
    const bool fastq = trial % 2 == 0;
    const FileOptions options = any_selection(fastq ? FileFormat::fastq : FileFormat::fasta);
    const std::string end = trial % 3 == 0 ? "\r\n" : "\n";
    std::string contents = fastq ? "" : "; a comment" + end;
    std::vector<std::string> expected;
    // Only a file of over 64 KiB is mapped.
    for (std::size_t left = trial % 25 < 2 ? 800 : 1 + random_() % 40; left > 0; --left) {
      const std::string bases = "T" + any_bases();
      const std::size_t width = random_() % 4 == 0 ? 60 : bases.size();
      std::string record =
          (fastq ? "@" : ">") + repeated(" ", random_() % 8 / 6) + "same name" + end;
      for (std::size_t at = 0; at < bases.size(); at += width)
        record += bases.substr(at, width) + end;
      if (fastq) record += "+" + end + random_text(random_, "@+I", bases.size()) + end;
      contents += record;
      if (search.find(bases).has_value() == (options.select == Select::with_match))
        expected.push_back(record);
    }
    ASSERT_EQ(selected(search, contents, options), expected) << trial;
  }
}

using Assigned = std::tuple<std::string, std::uint64_t, std::size_t>;

// Adds a record's closest matches. Returns false, and adds none, if those are of different
// patterns.
bool add_closest(const EditSearcher& searcher, const std::string& name, const std::string& bases,
                 std::vector<Assigned>& assigned) {
  std::map<std::size_t, std::vector<Match>> by_edits;
  for (const Match match : searcher.find_all(bases))
    by_edits[searcher.edits(bases, match)].push_back(match);
  if (by_edits.empty()) return true;
  const std::vector<Match>& closest = by_edits.begin()->second;
  if (std::ranges::any_of(
          closest, [&](const Match& match) { return match.pattern / 2 != closest[0].pattern / 2; }))
    return false;
  for (const Match& match : closest) assigned.emplace_back(name, match.offset, match.pattern);
  return true;
}

TEST_F(Selection, GivesEachRecordToItsClosestPattern) {
  std::uint64_t all_ties = 0;
  for (std::size_t trial = 0; trial < scaled(60); ++trial) {
    const EditSearcher searcher(
        {"ACGTAC", "ACGGAC", "TTGACA"},
        {.edits = 2, .both_strands = true, .profile = with_short_blocks(1 + random_() % 300)});
    std::string contents;
    std::vector<Assigned> expected;
    std::uint64_t ties = 0;
    std::size_t records = 0;
    for (std::size_t index = 0; index < 30; ++index) {
      const std::string name = std::to_string(index / 2);
      const std::string bases = any_bases();
      const std::size_t earlier = expected.size();
      contents += ">" + name + "\n" + bases + "\n";
      ties += add_closest(searcher, name, bases, expected) ? 0U : 1U;
      records += expected.size() > earlier ? 1U : 0U;
    }
    FileOptions options{.format = FileFormat::fasta, .threads = 1 + trial % 3, .best = true};
    std::vector<Assigned> found;
    const FileSink sink = [&](const FileMatch& match) {
      found.emplace_back(match.record.value_or(""), match.offset, match.pattern);
    };
    const FileResult result = search_file(searcher, write("reads", contents), options, sink);
    ASSERT_EQ(std::tuple(std::exchange(found, {}), result.matches, result.tied_records),
              std::tuple(expected, expected.size(), ties))
        << trial;
    for (const Wanted wanted : {Wanted::first, Wanted::last}) {
      options.wanted = wanted;
      search_file(searcher, folder() / "reads", options, sink);
    }
    ASSERT_EQ(found, (std::vector{expected.front(), expected.back()}));
    ASSERT_EQ(selected(searcher, contents,
                       {.format = FileFormat::fasta, .best = true, .select = Select::with_match})
                  .size(),
              records);
    all_ties += ties;
  }
  EXPECT_GT(all_ties, scaled(100));
}

TEST_F(Selection, RefusesWhatCouldGiveAWrongAnswer) {
  EXPECT_THROW(count_file(Searcher("AC"), write("plain", "AC"), {.best = true}), InputError);
  EXPECT_THROW(FileSearcher(Searcher("A\nC"), {.select = Select::with_match}),
               std::invalid_argument);
  EXPECT_THROW(FileSearcher(Searcher("AC"), {.begin = 1, .select = Select::with_match}),
               std::invalid_argument);
}

}  // namespace
}  // namespace leapfind::test
