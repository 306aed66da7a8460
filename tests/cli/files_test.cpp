// `find` and `where` on the files and pipes that people have.

#include <nlohmann/json.hpp>

#include "support/oracle.hpp"
#include "support/shell.hpp"

namespace leapfind::test {
namespace {

using std::size_t;
using testing::HasSubstr;
using namespace std::string_literals;

std::string lines_of(const Offsets& offsets) {
  std::string lines;
  for (const size_t offset : offsets) lines += std::to_string(offset) + "\n";
  return lines;
}

class Files : public Shell {
 protected:
  void expect_hint(const std::string& script, const std::string& remedy) const {
    const Outcome outcome = run(script);
    EXPECT_EQ(outcome.code, 1) << script << ": " << outcome;
    EXPECT_THAT(outcome.err, HasSubstr(remedy)) << script;
  }
};

TEST_F(Files, GiveTheSameFromFilesPipesAndThreads) {
  Random random(1);
  const std::string text = random_text(random, "aaab", 7'000'000);
  write("t", text);
  const std::string pattern = "aabaabaaabaab";
  const Offsets all = naive_matches(text, pattern);
  const Offsets apart = naive_matches(text, pattern, Overlap::no);
  for (const char* way :
       {"leapfind find -j1 $* t", "leapfind find -j3 $* t", "cat t | leapfind find $*"}) {
    const std::string script = "f() { "s + way + "; }; f " + pattern;
    EXPECT_TRUE(output(script) == lines_of(apart)) << way;
    EXPECT_TRUE(output(script + " --overlap") == lines_of(all)) << way;
    EXPECT_EQ(output(script + " -c"), lines_of({apart.size()})) << way;
    EXPECT_EQ(output(script + " --first"), lines_of({all.front()})) << way;
    EXPECT_EQ(output(script + " --last"), lines_of({all.back()})) << way;
    const std::string range =
        " --range " + std::to_string(all[1000]) + ":" + std::to_string(all[1002]);
    EXPECT_EQ(output(script + " --overlap" + range), lines_of({all[1000], all[1001]})) << way;
    EXPECT_EQ(output(script + " --last" + range), lines_of({all[1001]})) << way;
  }
}

TEST_F(Files, ShardsAddUpUnderGnuParallel) {
  if (run("command -v parallel").code != 0) GTEST_SKIP() << "GNU parallel is not installed";
  write("huge.bin", std::string(1'000'000, 'a'));
  EXPECT_EQ(output(R"sh(step=99991
seq 0 $step "$(stat -c %s huge.bin)" | awk -v step=$step '{printf "%.0f:%.0f\n", $1, $1 + step}' |
  parallel --will-cite -k leapfind find -c --overlap -j1 --range {} aaaaa huge.bin |
  awk '{sum += $1} END {printf "%.0f\n", sum}')sh"),
            "999996\n");
}

TEST_F(Files, HaveExactOffsetsPast32Bits) {
  EXPECT_EQ(output(R"(truncate -s 5G sparse
for at in 2147483645 4294967293; do printf needle | dd of=sparse bs=1 seek=$at conv=notrunc status=none; done
leapfind find --range 2147000000:2148000000 needle sparse; leapfind find --last --range :4300000000 needle sparse)"),
            "2147483645\n4294967293\n");
}

TEST_F(Files, NeedNotBeMappable) {
  EXPECT_EQ(output("mkfifo pipe; printf 'a needle' > pipe & leapfind find needle pipe"), "2\n");
  EXPECT_EQ(output("leapfind find Name: /proc/self/status"), "0\n");
  EXPECT_EQ(output("leapfind find -c -x 00 --range 5:1000005 /dev/zero"), "1000000\n");
  EXPECT_EQ(run(": > empty; leapfind find a empty"), (Outcome{1, ""}));
}

TEST_F(Files, MayShrinkDuringTheSearch) {
  // The pipe is full long before the end, so the search waits there while the file is cut.
  // Whether that is an error depends on whether this machine finds mapping the cheaper way.
  EXPECT_THAT(
      run(R"(truncate -s 200M zeros
leapfind find -j2 -x 00 zeros | { head -c 1 > /dev/null; truncate -s 0 zeros; cat > /dev/null; }
exit ${PIPESTATUS[0]})"),
      testing::AnyOf(
          Outcome{0, ""},
          Outcome{2, "", "leapfind: zeros: was truncated during the search; search it again\n"}));
}

TEST_F(Files, TakeBoundedMemoryHoweverManyMatch) {
#ifdef LEAPFIND_SANITIZED
  GTEST_SKIP() << "the sanitizers cannot run under a limit on address space";
#endif
  EXPECT_EQ(
      output("truncate -s 30M zeros; ulimit -v 65536; leapfind find -j2 -x 00 zeros | tail -n 1"),
      "31457279\n");
}

TEST_F(Files, StopQuietlyAtAClosedPipeAndLoudlyAtAFullDisk) {
  EXPECT_EQ(output("leapfind find -x 00 /dev/zero | head -n 1; echo ${PIPESTATUS[0]}"), "0\n0\n");
  expect_refusal("truncate -s 20M zeros; leapfind find -j2 -x 00 zeros > /dev/full",
                 "No space left");
  expect_refusal("echo 1 > t; leapfind find 1 t >> t", "is also the output");
}

TEST_F(Files, ShowLinesWithControlBytesEscaped) {
  write("t", "one\r\ntwo \x1b[2J needle\x07 café\r\n" + repeated("-\n", 200'000) +
                 std::string(50, 'x') + "needle");
  EXPECT_EQ(
      output("leapfind find --show needle t"),
      "14:2:two \\x1b[2J needle\\x07 café\n400079:200003:" + std::string(40, 'x') + "needle\n");
  EXPECT_EQ(output("leapfind find --show --range 300000: needle t | cut -d: -f2"), "200003\n");
}

TEST_F(Files, AreColouredOnATerminalUnlessRefused) {
  write("t", "a needle");
  const std::string on_terminal =
      "TERM=xterm script -qec 'leapfind find --show needle t' /dev/null";
  EXPECT_EQ(output(on_terminal), "2:1:a \x1b[1;31mneedle\x1b[0m\r\n");
  EXPECT_EQ(output("NO_COLOR=1 " + on_terminal), "2:1:a needle\r\n");
}

TEST_F(Files, GiveValidJsonForAnyName) {
  write("a\"\n\xff", "x needle");
  const auto line = nlohmann::json::parse(output("leapfind find --json --show needle a*"));
  EXPECT_EQ(line, nlohmann::json::parse(
                      R"({"path": "a\"\n\ufffd", "path_hex": "61220aff", "offset": 2, "line": 1,
                                          "before": "x ", "match": "needle", "after": ""})"));
  EXPECT_EQ(output("leapfind find --json -c needle < a*"),
            "{\"path\":\"(standard input)\",\"count\":1}\n");
}

TEST_F(Files, InUtf16AndUtf32MatchWholeUnitsAtRawOffsets) {
  write("t", "\uFEFFone\ncafé 𝄞 Café");
  EXPECT_EQ(output("iconv -f UTF-8 -t UTF-16LE t | leapfind find -i café"), "10\n26\n");
  EXPECT_EQ(output("iconv -f UTF-8 -t UTF-16BE t | leapfind find --encoding utf-16 --show 𝄞"),
            "20:2:café 𝄞 Café\n");
  EXPECT_EQ(output("iconv -f UTF-8 -t UTF-32LE t | leapfind find Café"), "48\n");
  EXPECT_EQ(output("iconv -f UTF-8 -t UTF-16LE t | leapfind find -x 6f"), "2\n");
  EXPECT_EQ(run("iconv -f UTF-8 -t UTF-16LE t | leapfind find --encoding raw one").code, 1);
  EXPECT_EQ(run(R"(printf '\0BB\0' | leapfind find --encoding UTF-16LE 䉂)").code, 1);
  // A match between units must not hide the true one that it overlaps.
  EXPECT_EQ(output(R"(printf '\0BBB' | leapfind find --encoding UTF-16LE 䉂)"), "2\n");
  // U+4E41 and U+4E61 differ in the bit that tells A from a.
  EXPECT_EQ(output(R"(printf '\xff\xfeaNx\0ANX\0' | leapfind find -i 乁x)"), "6\n");
}

TEST_F(Files, InOtherEncodingsMatchWholeCharacters) {
  write("latin", "un caf\xe9");
  EXPECT_EQ(output("leapfind find --encoding latin1 café latin"), "3\n");
  // The second byte of ア in Shift JIS is an A.
  write("japanese", repeated("\x83\x41", 200'001) + "A");
  EXPECT_EQ(output("leapfind find --encoding SHIFT_JIS A japanese"), "400002\n");
  expect_refusal("leapfind find --encoding latin1 日 latin", "cannot express");
  expect_refusal("leapfind find --encoding klingon a latin", "unknown encoding 'klingon'");
  expect_refusal("leapfind find --encoding ISO-2022-JP a latin", "convert the file");
}

TEST_F(Files, NameTheLikelyCauseOfAMiss) {
  expect_hint("echo a needle | iconv -t UTF-16BE | leapfind find needle", "--encoding UTF-16BE");
  expect_hint(R"(printf 'un caf\xe9' | leapfind find café)", "not UTF-8");
  expect_hint(R"(printf '>p\nMKRG\nDLLE\n' | leapfind find RGD)", "--fasta");
  expect_hint("echo needle > p; printf 'a needle.' | leapfind find --pattern-file p",
              "ends in a newline");
  EXPECT_EQ(run("echo plain café | leapfind find thé"), (Outcome{1, ""}));
}

TEST_F(Files, InFastaAreSearchedAcrossLinesButNotRecords) {
  for (const std::string end : {"\n", "\r\n", "\r"}) {
    write("f", ">r1 ATCC" + end + "GGAT" + end + "CCTAAT" + end + end + "> r2" + end + "CCAT" +
                   end + "CC");
    EXPECT_EQ(output("leapfind find --fasta ATCC f"), "r1:2\nr2:2\n");
    EXPECT_EQ(output("leapfind find --fasta --last --show ATCC f"), "r2:2:CCATCC\n");
    EXPECT_EQ(output("leapfind find --fasta -c ATCC f"), "2\n");
    EXPECT_EQ(output("leapfind where --fasta --alphabet dna --gt TAAA --first f"), "r1:3\n");
  }
  write("long", ">chr\n" + repeated(std::string(60, 'A') + "\n", 10'000) + "C\nG\n");
  EXPECT_EQ(output("leapfind find --fasta --json ACG long"),
            "{\"path\":\"long\",\"record\":\"chr\",\"offset\":599999}\n");
  expect_refusal("echo ACGT | leapfind find --fasta A", "is not FASTA");
  EXPECT_EQ(output("gzip < f | leapfind find --fasta ATCC"), "r1:2\nr2:2\n");
}

TEST_F(Files, WhereFindsWindows) {
  write("t", "99596497801");
  EXPECT_EQ(output("leapfind where --lt 9597 t"), "1\n2\n4\n5\n7\n");
  EXPECT_EQ(output("leapfind where --between 01 59 t"), "2\n5\n9\n");
  EXPECT_EQ(output("leapfind where --multiple-of 8 --width 2 t"), "3\n4\n8\n");
  EXPECT_EQ(output("leapfind where --multiple-of 010 --remainder 9 --width 3 -c t"), "2\n");
  EXPECT_EQ(output("echo acgt | leapfind where -i --alphabet TGCA --le GA"), "2\n");
  EXPECT_EQ(output("printf '\\1\\0\\377' | leapfind where --alphabet bytes -x --ge 80"), "2\n");
  EXPECT_EQ(run("leapfind where --lt 00 t"), (Outcome{1, ""}));
  expect_hint("echo 1 2 3 | leapfind where --lt 50", "no valid window");
  expect_hint("echo acgt | leapfind where --alphabet dna --gt AA", "try -i");
}

TEST_F(Files, BadArgumentsAreRefused) {
  expect_refusal("leapfind where", "give a condition");
  expect_refusal("leapfind where --lt 1 --gt 2", "--lt");
  expect_refusal("leapfind where --lt 1a", "'a', which is not in the alphabet");
  expect_refusal("leapfind where --lt -1", "'-', which is not in the alphabet");
  expect_refusal("leapfind where --alphabet 010 --lt 1", "repeats the symbol '0'");
  expect_refusal("leapfind where --between 5 10", "differ in width");
  expect_refusal("leapfind where --between 20 10", "wrong order");
  expect_refusal("leapfind where --multiple-of 0 --width 2", "from 1 to");
  expect_refusal("leapfind where --multiple-of 3", "--width");
  expect_refusal("leapfind find --range 9:3 a", "ends before it starts");
  expect_refusal("leapfind find --range 9 a", "START:END");
  expect_refusal("leapfind find -j 5000 a", "from 0 to 1024");
}

}  // namespace
}  // namespace leapfind::test
