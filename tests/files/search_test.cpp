// The file library, with blocks so short that every kind of seam is met.

#include <gmock/gmock.h>

#include <csignal>

#include <leapfind/files.h>

#include <leapfind/files.hpp>
#include <leapfind/numeric.hpp>

#include "support/effort.hpp"
#include "support/scratch.hpp"
#include "support/short_blocks.hpp"
#include "support/word_list.hpp"
#include "support/word_oracle.hpp"

namespace leapfind::test {
namespace {

using std::size_t;
using testing::HasSubstr;
using namespace std::string_literals;

Found found_in(const MatchSearch& search, const std::filesystem::path& path,
               const FileOptions& options) {
  Found found;
  search_file(search, path, options, [&](const FileMatch& match) {
    found.push_back(
        {match.offset,
         {static_cast<std::uint32_t>(match.length), static_cast<std::uint32_t>(match.pattern)}});
  });
  return found;
}

// A character, as it is in UTF-8 and in each encoding that has it.
struct Spelt {
  std::string_view utf8;
  std::string_view utf16;
  std::string_view shift_jis;
};
using namespace std::string_view_literals;
// The second byte of "ア" in Shift JIS is an A, and so is the first byte of "乁" in UTF-16.
constexpr std::array<Spelt, 9> characters = {{{"A", "A\0"sv, "A"},
                                              {"T", "T\0"sv, "T"},
                                              {" ", " \0"sv, " "},
                                              {"\n", "\n\0"sv, "\n"},
                                              {"a", "a\0"sv, "a"},
                                              {"ア", "\xA2\x30", "\x83\x41"},
                                              {"乁", "\x41\x4E", ""},
                                              {"乡", "\x61\x4E", ""},
                                              {"𐐀", "\x01\xD8\x00\xDC"sv, ""}}};

// A file's bytes, and the text that a search of it sees.
struct Sample {
  std::string bytes;
  std::string text;
  std::vector<size_t> begins;  // in the file, of the character that has each byte of the text
  std::vector<size_t> ends;

  void add(const Spelt& character, const FileOptions& options) {
    const size_t begin = bytes.size();
    bytes += options.encoding.empty()
                 ? character.utf8
                 : (options.encoding == "SJIS" ? character.shift_jis : character.utf16);
    if (options.ignore_space && character.utf8[0] <= ' ' && character.utf8.size() == 1) return;
    text += character.utf8;
    begins.resize(text.size(), begin);
    ends.resize(text.size(), bytes.size());
  }
};

// Up to four of the first `usable` characters.
std::string random_pattern(Random& random, size_t usable, bool without_space) {
  std::string pattern;
  for (size_t length = 1 + random() % 4; length > 0;) {
    const std::string_view next = characters[random() % usable].utf8;
    if (without_space && (next == " " || next == "\n")) continue;
    pattern += next;
    --length;
  }
  return pattern;
}

class FileSearch : public testing::Test, public Scratch {};

TEST_F(FileSearch, GivesWhatTheOracleDoesWithAnyOptions) {
  Random random(1);
  for (size_t trial = 0; trial < scaled(150); ++trial) {
    FileOptions options{.encoding = std::array{"", "UTF-16LE", "SJIS"}[trial % 3],
                        .threads = 1 + random() % 3,
                        .ignore_space = trial % 5 == 0,
                        .surroundings = trial % 4 == 0,
                        .mapping = trial % 2 == 0 ? Mapping::always : Mapping::never};
    SetOptions wanted{.kind = static_cast<MatchKind>(random() % 3),
                      .ignore_case = random() % 2 == 0,
                      .profile = with_short_blocks(64 + random() % 9000)};
    wanted.whole_words = !options.ignore_space && random() % 2 == 0;
    wanted.both_strands = random() % 3 == 0;
    const size_t usable = options.encoding == "SJIS" ? 6 : characters.size();
    std::vector<std::string> patterns(std::array<size_t, 3>{1, 4, 20}[random() % 3]);
    for (std::string& pattern : patterns)
      pattern = random_pattern(random, wanted.both_strands ? 5 : usable, options.ignore_space);
    // Only a file of over 64 KiB is split.
    Sample sample;
    for (const size_t size = trial % 7 < 2 ? 70'000 : random() % 3000; sample.bytes.size() < size;)
      sample.add(characters[random() % usable], options);
    const auto path = write("t", sample.bytes);

    const auto in_file = [&](Found matches) {
      for (detail::Match& match : matches) {
        const size_t begin = sample.begins[match.offset];
        match = {begin,
                 {static_cast<std::uint32_t>(sample.ends[match.end() - 1] - begin),
                  match.extent.pattern}};
      }
      return matches;
    };
    const Found all = in_file(naive_word_matches(sample.text, patterns, wanted));
    const auto apart = [&](const Found& some) {
      return wanted.kind == MatchKind::overlapping ? some
                                                   : leftmost_apart(some, wanted.both_strands);
    };
    const SetSearcher searcher(patterns, wanted);
    ASSERT_TRUE(found_in(searcher, path, options) == apart(all)) << trial;
    ASSERT_EQ(count_file(searcher, path, options).matches, apart(all).size()) << trial;

    options.begin = random() % (sample.bytes.size() + 1);
    options.end = options.begin + random() % (sample.bytes.size() + 1);
    Found in_range = all;
    std::erase_if(in_range, [&](const detail::Match& match) {
      return match.offset < options.begin || match.offset >= options.end;
    });
    ASSERT_TRUE(found_in(searcher, path, options) == apart(in_range)) << trial;
    for (const Wanted one : {Wanted::first, Wanted::last}) {
      options.wanted = one;
      const Found expected = in_range.empty()
                                 ? Found()
                                 : Found{one == Wanted::first ? in_range.front() : in_range.back()};
      ASSERT_TRUE(found_in(searcher, path, options) == expected) << trial;
    }
  }
}

TEST_F(FileSearch, SearchesEachRecordAlone) {
  Random random(2);
  for (size_t trial = 0; trial < scaled(40); ++trial) {
    const SetOptions wanted{.kind = static_cast<MatchKind>(trial % 3),
                            .profile = with_short_blocks(16 + random() % 500),
                            .both_strands = trial % 2 == 0};
    std::vector<std::string> patterns(1 + random() % 5);
    for (std::string& pattern : patterns) pattern = random_text(random, "AAT", 1 + random() % 9);
    std::string file;
    std::string expected;
    for (int record = 0; record < 150; ++record) {
      const std::string bases =
          random_text(random, "AAT", random() % (record % 20 == 0 ? 900 : 12));
      file.append(">").append(std::to_string(record)).append("\n");
      for (size_t at = 0; at < bases.size(); at += 7) file.append(bases, at, 7).append("\n");
      const Found all = naive_word_matches(bases, patterns, wanted);
      for (const auto [offset, extent] :
           wanted.kind == MatchKind::overlapping ? all : leftmost_apart(all, wanted.both_strands))
        expected +=
            testing::PrintToString(std::tuple(std::to_string(record), offset, extent.pattern));
    }
    std::string found;
    search_file(SetSearcher(patterns, wanted), write("t", file),
                {.format = FileFormat::fasta, .threads = 3}, [&](const FileMatch& match) {
                  found += testing::PrintToString(
                      std::tuple(std::string(*match.record), match.offset, match.pattern));
                });
    ASSERT_TRUE(found == expected) << trial;
  }
}

TEST_F(FileSearch, NumbersLinesOnAnyThreads) {
  const Searcher searcher("x", {.profile = with_short_blocks(999)});
  for (const auto& [line, encoding, ignore_space] : {std::tuple("ab x\n"s, "", false),
                                                     {"ab x\n"s, "", true},
                                                     {"\x0A\x01 \0x\0\n\0"s, "UTF-16LE", false}}) {
    std::uint64_t lines = 0;
    search_file(
        searcher, write("t", repeated(line, 20'000)),
        {.encoding = encoding, .threads = 3, .ignore_space = ignore_space, .surroundings = true},
        [&](const FileMatch& match) { ASSERT_EQ(match.surroundings->line, ++lines); });
    EXPECT_EQ(lines, 20'000U);
  }
}

TEST_F(FileSearch, SearchesAgainABlockThatHasTooManyMatchesToHold) {
  const SetSearcher searcher(std::vector<std::string>(9, "a"),
                             {.kind = MatchKind::overlapping, .profile = with_short_blocks(8192)});
  std::uint64_t next = 0;
  search_file(
      searcher, write("t", std::string(100'000, 'a')), {.threads = 16},
      [&](const FileMatch& match) { next += next == 9 * match.offset + match.pattern ? 1 : 0; });
  EXPECT_EQ(next, 900'000U);
}

TEST_F(FileSearch, TakesANewKindOfProblem) {
  Random random(2);
  const std::vector<std::string> words = {"abbabbab", "abba", "bbbbbbbbbbbb", "z"};
  const std::string text = random_text(random, "ab", 600'000) + "z";
  const auto engine = detail::make_engine<WordList>(
      [](const detail::Problem& /*problem*/) { return detail::PlanningOptions(); }, words);
  for (const bool ignore_space : {false, true}) {
    EXPECT_TRUE(found_in(detail::Access::search(engine), write("t", text),
                         {.threads = 2, .ignore_space = ignore_space}) ==
                leftmost_apart(every_occurrence(text, words)));
  }
}

TEST_F(FileSearch, GivesTheSameWhenMapped) {
  std::string text(35 * detail::mib + 3, '.');
  const Offsets places = {9 * detail::mib, 16 * detail::mib - 3, 24 * detail::mib - 1};
  for (const size_t place : places) text.replace(place, 6, "needle");
  const auto path = write("t", text.replace(text.size() - 3, 3, "end"));
  const auto mapped = [&](std::string_view pattern, Wanted wanted) {
    return found_in(Searcher(pattern), path,
                    {.threads = 2, .wanted = wanted, .mapping = Mapping::always});
  };
  EXPECT_EQ(mapped("needle", Wanted::all), with_length(places, 6));
  EXPECT_EQ(mapped("needle", Wanted::first), with_length({places.front()}, 6));
  EXPECT_EQ(mapped("needle", Wanted::last), with_length({places.back()}, 6));
  EXPECT_EQ(mapped("end", Wanted::all), with_length({text.size() - 3}, 3));
}

TEST_F(FileSearch, GivesTheBasesMatchesWhetherFastaIsMappedOrRead) {
  Random random(2);
  for (size_t trial = 0; trial < 12; ++trial) {
    const std::string bases = random_text(random, "ACGT", 70'000 + random() % 9000);
    const size_t width = 1 + random() % 200;
    std::string contents = ">r\n";
    for (size_t at = 0; at < bases.size(); at += width) contents += bases.substr(at, width) + "\n";
    // A block ends with the file in some trials, and a page in all.
    contents.resize((contents.size() + 4095) / 4096 * 4096, '\n');
    const auto profile = with_short_blocks(trial % 3 == 0 ? 4096 : 64 + random() % 9000);
    const FileOptions options{.format = FileFormat::fasta,
                              .threads = 1 + random() % 3,
                              .mapping = trial % 4 == 1 ? Mapping::never : Mapping::always};
    EXPECT_EQ(found_in(Searcher("GATC", {.profile = profile}), write("t", contents), options),
              every_occurrence(bases, {"GATC"}));
  }
}

TEST_F(FileSearch, LeavesBusErrorsToTheHostWhichCanPassThemBack) {
  struct sigaction own {};
  struct sigaction before {};
  struct sigaction after {};
  own.sa_flags = SA_SIGINFO;
  own.sa_sigaction = [](int /*signal*/, siginfo_t* info, void* /*context*/) {
    if (!recover_from_bus_error(info->si_addr)) std::abort();
  };
  ASSERT_EQ(sigaction(SIGBUS, &own, &before), 0);
  const std::string text = repeated("@r\nGAT\n+\nIII\n", 9 * detail::mib / 13 + 8);
  const auto cut_during_search = [&](size_t left, const FileOptions& options) {
    InputFile file(write("t", text));
    return FileSearcher(Searcher("\0"s), options)
        .search(file, {},
                [&](std::uint64_t /*passed*/) { std::filesystem::resize_file(file.name(), left); })
        .matches;
  };
  // A cut within the last page raises no signal.
  for (const size_t left : {size_t{0}, 5 * detail::mib, text.size() - 50}) {
    for (const auto wanted : {Wanted::all, Wanted::count, Wanted::last}) {
      EXPECT_THAT(
          [&] {
            cut_during_search(left, {.threads = 2, .wanted = wanted, .mapping = Mapping::always});
          },
          testing::ThrowsMessage<InputError>(HasSubstr("truncated")));
      EXPECT_EQ(cut_during_search(left, {.threads = 2, .wanted = wanted}), 0U);
    }
  }
  // The zeros that take the place of the rest are not blamed on the records.
  EXPECT_THAT(
      [&] {
        cut_during_search(5 * detail::mib,
                          {.format = FileFormat::fastq, .threads = 1, .mapping = Mapping::always});
      },
      testing::ThrowsMessage<InputError>(HasSubstr("truncated during the search")));
  EXPECT_FALSE(recover_from_bus_error(&own));
  ASSERT_EQ(sigaction(SIGBUS, &before, &after), 0);
  EXPECT_EQ(after.sa_sigaction, own.sa_sigaction);
}

TEST_F(FileSearch, ReportsAFaultWithItsPlaceAfterTheMatchesBeforeIt) {
  const std::string good = repeated("@r\nGAT\n+\nIII\n", 5000);
  const auto path = write("t", good + "bad\n" + good);
  for (const Mapping mapping : {Mapping::never, Mapping::always}) {
    size_t delivered = 0;
    try {
      search_file(Searcher("GAT", {.profile = with_short_blocks(300)}), path,
                  {.format = FileFormat::fastq, .threads = 3, .mapping = mapping},
                  [&](const FileMatch& /*match*/) { ++delivered; });
      ADD_FAILURE();
    } catch (const InputError& error) {
      EXPECT_EQ(error.path, path);
      EXPECT_EQ(error.position, good.size());
      EXPECT_EQ(error.matches, 5000U);
      EXPECT_THAT(error.what(), HasSubstr("line 20001"));
    }
    EXPECT_EQ(delivered, 5000U);
  }
  EXPECT_THAT([&] { count_file(Searcher("a"), folder() / "absent"); },
              testing::Throws<InputError>(
                  testing::Field(&InputError::code, std::errc::no_such_file_or_directory)));
}

TEST_F(FileSearch, GivesWarningsAsData) {
  const auto path = write("t", ">p\nMKRG\nDLLE\n");
  const FileResult result = count_file(Searcher("RGD"), path);
  ASSERT_EQ(result.warnings.size(), 1U);
  EXPECT_EQ(result.warnings[0].cause, Warning::Cause::format);
  EXPECT_THAT(result.warnings[0].message, testing::EndsWith("try format=fasta"));
  EXPECT_TRUE(count_file(Searcher("RGD"), path, {.warnings = false}).warnings.empty());
  EXPECT_TRUE(count_file(Searcher("RGD"), path, {.format = FileFormat::fasta}).warnings.empty());
}

TEST_F(FileSearch, RefusesOptionsThatDoNotGoTogether) {
  const Searcher words("a", {.whole_words = true});
  const NumericSearcher numbers(Alphabet::digits(), Condition::less("5"));
  for (const auto& [search, options] : std::vector<std::pair<MatchSearch, FileOptions>>{
           {Searcher(""), {}},
           {words, {.format = FileFormat::fasta}},
           {words, {.ignore_space = true}},
           {numbers, {.wide = true}},
           {numbers, {.format = FileFormat::fastq, .begin = 1}},
           {words, {.encoding = "klingon"}},
           {words, {.threads = max_threads + 1}},
           {words, {.begin = 2, .end = 1}}}) {
    EXPECT_THROW(FileSearcher(search, options), std::invalid_argument);
  }
}

TEST_F(FileSearch, FromCStopsOnRequestAndNamesBadInput) {
  leapfind_searcher* searcher = nullptr;
  ASSERT_EQ(leapfind_searcher_new("GAT", 3, 0, &searcher), LEAPFIND_OK);
  const leapfind_set* const set = leapfind_searcher_as_set(searcher);
  const auto path = write("t", "@a\nGATGAT\n+\nIIIIII\n@b\nGAT\n");
  std::string told;
  leapfind_file_options options{};
  options.on_warning = [](const char* message, void* context) {
    *static_cast<std::string*>(context) = message;
  };
  std::uint64_t count = 0;
  EXPECT_EQ(leapfind_search_file(set, path.c_str(), &options, nullptr, &told, &count), LEAPFIND_OK);
  EXPECT_THAT(told, HasSubstr("format=fastq"));

  options.format = LEAPFIND_FASTQ;
  const auto only_first = [](const leapfind_file_match* match, void* context) {
    static_cast<std::string*>(context)->assign(match->record, match->record_size);
    return 1;
  };
  EXPECT_EQ(leapfind_search_file(set, path.c_str(), &options, only_first, &told, &count),
            LEAPFIND_OK);
  EXPECT_EQ(std::pair(told, count), std::pair("a"s, std::uint64_t{1}));
  EXPECT_EQ(leapfind_search_file(set, path.c_str(), &options, nullptr, &told, &count),
            LEAPFIND_BAD_INPUT);
  EXPECT_EQ(count, 3U);
  EXPECT_THAT(leapfind_last_error(), HasSubstr("line 5"));
  leapfind_searcher_free(searcher);
}

}  // namespace
}  // namespace leapfind::test
