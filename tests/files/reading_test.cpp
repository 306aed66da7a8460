// How the file library reads a file by default, and that no result depends on how its bytes arrive.

#include <gmock/gmock.h>
#include <leapfind/files.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <thread>

#include <leapfind/files.hpp>
#include <leapfind/unicode.hpp>

#include "files/unpack/unpack.hpp"
#include "support/effort.hpp"
#include "support/motif_oracle.hpp"
#include "support/scratch.hpp"
#include "support/short_blocks.hpp"

namespace leapfind::test {
namespace {

using namespace std::string_literals;

class Reading : public testing::Test, public Scratch {
 protected:
  // "record:offset:pattern " for each match, or the selected bytes.
  static std::string results(const MatchSearch& search, const std::filesystem::path& path,
                             const FileOptions& options = {}) {
    std::string text;
    search_file(search, path, options, [&](const FileMatch& match) {
      if (options.select != Select::matches) {
        text += match.bytes;
        return;
      }
      if (match.record) text.append(*match.record) += ':';
      text += std::to_string(match.offset) + ":" + std::to_string(match.pattern) + " ";
    });
    return text;
  }

  // The same from a pipe, whose writer waits after `cut` bytes until they have been read.
  static std::string results_from_pipe(const MatchSearch& search, std::string_view bytes,
                                       std::size_t cut, const FileOptions& options) {
    std::array<int, 2> ends{};
    EXPECT_EQ(pipe(ends.data()), 0);
    const std::jthread writer([&](const std::stop_token& stop) {
      EXPECT_EQ(::write(ends[1], bytes.data(), cut), cut);
      for (int unread = 1; unread > 0 && !stop.stop_requested(); std::this_thread::yield())
        ioctl(ends[0], FIONREAD, &unread);
      EXPECT_EQ(::write(ends[1], bytes.data() + cut, bytes.size() - cut), bytes.size() - cut);
      close(ends[1]);
    });
    std::string text = results(search, "/dev/fd/" + std::to_string(ends[0]), options);
    close(ends[0]);
    return text;
  }
};

// "a needle", as gzip packs it.
const std::string gzipped_needle =
    "\x1f\x8b\x08\0\0\0\0\0\0\x03\x4b\x54\xc8\x4b\x4d\x4d\xc9\x49\x05\0\x76\x05\x44\x62\x08\0\0\0"s;

TEST_F(Reading, GivesTheSameWhereverAPipeIsCut) {
  const FileOptions lines{.select = Select::with_match};
  const MotifSearcher any(Motif::classes("."));
  for (const auto& [search, options, bytes, expected] :
       std::vector<std::tuple<MatchSearch, FileOptions, std::string, std::string>>{
           {Searcher("ERROR"), lines, "10%\r20%\r30%\nERROR a\nok\n", "ERROR a\n"},
           {Searcher("ERROR"), lines, "10%\r20%\rERROR a\rok", "ERROR a\r"},
           {Searcher("b"), lines,
            "\xFF\xFE"
            "a\0\r\0b\0\n\0c\0"s,
            "a\rb\n"},
           {Searcher("needle"), {}, gzipped_needle, "2:0 "},
           {Searcher("ATCC"), {}, "\r\n>r\nGGAT\nccta\n", "r:2:0 "},
           {Searcher("GGCC"), {}, "@r\nACGT\n+\nGGCC\n@s\nGGCC\n+\nIIII\n", "s:0:0 "},
           {Searcher("RG"), {.format = FileFormat::fasta}, ">p\nAGAGRGDLLEFWKMP\n", "p:4:0 "},
           {any, {}, "\xEF\xBB\xBFz", "3:0 "},
           {any, {}, "\xFF\xFE\0\0z\0\0\0"s, "4:0 "}}) {
    EXPECT_EQ(results(search, write("t", bytes), options), expected);
    for (std::size_t cut = 1; cut < bytes.size(); ++cut)
      EXPECT_EQ(results_from_pipe(search, bytes, cut, options), expected) << bytes << ", " << cut;
  }
}

TEST_F(Reading, UnpacksUnlessThePatternIsHexOrTheEncodingRaw) {
  const auto path = write("t", gzipped_needle);
  EXPECT_EQ(results(Searcher("needle"), path, {.encoding = "raw"}), "");
  EXPECT_EQ(results(MotifSearcher(Motif::hex("1f 8b")), path), "0:0 ");
  EXPECT_EQ(results(SetSearcher({Motif::hex("6e 6?")}), path, {.decompress = true}), "2:0 ");
  EXPECT_THROW(results(Searcher("needle"), path, {.begin = 1}), InputError);
}

TEST_F(Reading, UnpacksTinyMembersManyAtATime) {
  const std::string members = repeated(gzipped_needle, 1000);
  std::string_view packed = members;
  const auto unpacker = files::decompressed(
      [&](std::span<detail::Byte> buffer) {
        const std::size_t got = packed.copy(reinterpret_cast<char*>(buffer.data()), buffer.size());
        packed.remove_prefix(got);
        return got;
      },
      "z");
  std::string contents(9000, '\0');
  contents.resize(unpacker->read(files::writable_bytes(contents)));
  EXPECT_EQ(contents, repeated("a needle", 1000));
}

TEST_F(Reading, SelectsTheLinesOfAFileThatShrinksAsFarAsItGoes) {
  const std::string text = repeated("a needle\nno\n", 100'000);
  for (const std::size_t threads : {1U, 3U}) {
    InputFile file(write("t", text));
    std::string selected;
    FileSearcher(Searcher("needle", {.profile = with_short_blocks(5000)}),
                 {.threads = threads, .select = Select::with_match})
        .search(file, [&](const FileMatch& line) {
          if (selected.empty()) std::filesystem::resize_file(file.name(), 12 * 50'000 + 8);
          selected += line.bytes;
        });
    EXPECT_TRUE(selected == repeated("a needle\n", 50'000) + "a needle") << selected.size();
  }
}

// The bases that a letter of a nucleotide pattern stands for.
bool allows_base(char code, char base) {
  const auto plain = [](char letter) {
    letter = static_cast<char>(std::toupper(letter));
    return letter == 'U' ? 'T' : letter;
  };
  const std::map<char, std::string_view> codes = {{'R', "AG"}, {'Y', "CT"}, {'N', "ACGT"}};
  const auto found = codes.find(plain(code));
  return found == codes.end() ? plain(code) == plain(base)
                              : found->second.find(plain(base)) != npos;
}

std::string each_alone_in(const std::string& record, std::string_view bases,
                          std::span<const std::string> patterns, std::size_t k) {
  std::string found;
  std::vector<std::size_t> free_from(patterns.size());
  for (std::size_t at = 0; at < bases.size(); ++at) {
    for (std::size_t index = 0; index < patterns.size(); ++index) {
      const std::string& pattern = patterns[index];
      if (at < free_from[index] || at + pattern.size() > bases.size()) continue;
      std::size_t wrong = 0;
      for (std::size_t i = 0; i < pattern.size(); ++i)
        wrong += allows_base(pattern[i], bases[at + i]) ? 0U : 1U;
      if (wrong > k) continue;
      free_from[index] = at + pattern.size();
      found += record + ":" + std::to_string(at) + ":" + std::to_string(index) + " ";
    }
  }
  return found;
}

TEST_F(Reading, GivesEachSequenceItsOwnMatchesInFoldedRecords) {
  Random random(31);
  std::size_t matches = 0;
  for (std::size_t trial = 0; trial < scaled(120); ++trial) {
    std::vector<std::string> patterns(1 + random() % 4);
    for (std::string& pattern : patterns)
      pattern = random_text(random, trial % 2 == 0 ? "AAT" : "AaTtUuRyN", 3 + random() % 4);
    const std::size_t k = trial % 3 / 2;
    std::string file;
    std::string expected;
    for (int record = 0; record < 30; ++record) {
      const std::string bases = random_text(random, "AAaaTtUuGc", random() % 400);
      file += ">" + std::to_string(record) + "\n";
      for (std::size_t at = 0; at < bases.size(); at += 70) file += bases.substr(at, 70) + "\n";
      expected += each_alone_in(std::to_string(record), bases, patterns, k);
    }
    const SetSearcher search(patterns,
                             {.mismatches = k, .profile = with_short_blocks(16 + random() % 3000)});
    const FileOptions options{
        .format = FileFormat::fasta, .threads = 1 + trial % 3, .surroundings = trial % 5 == 0};
    ASSERT_TRUE(results(search, write("t", file), options) == expected) << trial;
    const std::uint64_t count = count_file(search, folder() / "t", options).matches;
    ASSERT_EQ(count, std::ranges::count(expected, ' ')) << trial;
    matches += count;
  }
  EXPECT_GT(matches, scaled(10'000));
}

TEST_F(Reading, FindsWideStringsInAnySpellingAtAnyOffset) {
  Random random(32);
  const std::array spellings = {"\xE9\0t\0"s, "\xC9\0T\0"s, "E\0\x01\x03t\0"s, "\xE5\x65\x2C\x67"s};
  for (std::size_t trial = 0; trial < scaled(12); ++trial) {
    std::string file;
    std::string expected;
    while (file.size() < (trial % 2 == 0 ? 90'000 : 900)) {
      file += std::string(random() % (trial % 3 == 0 ? 3 : 300), '\x7F');
      const std::size_t chosen = random() % spellings.size();
      expected += std::to_string(file.size()) + (chosen == 3 ? ":1 " : ":0 ");
      file += spellings[chosen];
    }
    const UnicodeSetSearcher search(
        {"ét", "日本"},
        {.ignore_case = true, .profile = with_short_blocks(64 + random() % 40'000)});
    ASSERT_TRUE(results(search, write("t", file), {.threads = 1 + trial % 3, .wide = true}) ==
                expected)
        << trial;
  }
}

TEST_F(Reading, HasTheSameDefaultsAndWaysOutInC) {
  leapfind_searcher* searcher = nullptr;
  ASSERT_EQ(leapfind_searcher_new("ATCC", 4, 0, &searcher), LEAPFIND_OK);
  const auto path = write("t", ">r\nGGAT\nCCatcc\n");
  const auto count_with = [&](unsigned flags, const char* encoding) {
    leapfind_file_options options{};
    options.flags = flags;
    options.encoding = encoding;
    std::uint64_t count = 9;
    EXPECT_EQ(leapfind_search_file(leapfind_searcher_as_set(searcher), path.c_str(), &options,
                                   nullptr, nullptr, &count),
              LEAPFIND_OK);
    return count;
  };
  EXPECT_EQ(count_with(0, nullptr), 2U);
  EXPECT_EQ(count_with(LEAPFIND_CASE_SENSITIVE, nullptr), 1U);
  EXPECT_EQ(count_with(0, "raw"), 0U);
  leapfind_searcher_free(searcher);
}

}  // namespace
}  // namespace leapfind::test
