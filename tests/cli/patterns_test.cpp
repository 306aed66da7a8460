// The command's motifs, sets and Unicode search.

#include "support/oracle.hpp"
#include "support/shell.hpp"

namespace leapfind::test {
namespace {

using Motifs = Shell;
using Sets = Shell;
using Unicode = Shell;

TEST_F(Motifs, TakeWildcardsClassesAndMismatches) {
  write("code", std::string("\x48\x8D\x05\0\xE8\x48\x8D\x15\x01\xE9", 10));
  EXPECT_EQ(output("leapfind find -x '48 8D ?5 ? (E8|E9)' code"), "0\n5\n");
  EXPECT_EQ(output("leapfind find -x '{ 48 [2] ~00 }' code"), "5\n");
  EXPECT_EQ(output("echo on 2024-07 | leapfind find --classes '\\d{4}-[01]\\d'"), "3\n");
  EXPECT_EQ(output("echo GATCACA | leapfind find -k1 --show GATTACA"), "0:1:GAT[C]ACA\n");
  EXPECT_EQ(output("echo GATCACA >a; leapfind find -k2 --json GATTACA a"),
            "{\"path\":\"a\",\"offset\":0,\"length\":7,\"mismatches\":1}\n");
  expect_refusal("leapfind find -x '48 [2-] E8' code",
                 "position 4; a gap or repeat with no upper bound");
  expect_refusal("leapfind find --classes '\\d{999999999}' code", "at most 8192 positions");
  expect_refusal("leapfind find -k -1 a code", "-k must be a whole number");
  expect_refusal("leapfind find --both-strands hello code", "'e' at position 2");
  expect_refusal("leapfind find --bed ACGT code", "is not FASTA");
  expect_refusal("leapfind where -x --lt '4?' --alphabet bytes code", "no wildcards");
}

TEST_F(Motifs, SearchEachStrandOnItsOwn) {
  write("a.fa", ">r x\nGAATT\nCAAAAT\n>s\nTTT\n");
  EXPECT_EQ(output("leapfind find --fasta --both-strands GAATTC a.fa"), "r:0:+\nr:0:-\n");
  EXPECT_EQ(output("leapfind find --fasta --both-strands AAT a.fa"), "r:1:+\nr:2:-\nr:8:+\n");
  EXPECT_EQ(output("leapfind find --fasta --both-strands --bed AAA a.fa"),
            "r\t6\t9\tAAA\t0\t+\ns\t0\t3\tAAA\t0\t-\n");
  EXPECT_EQ(output("printf AAAATT >b; leapfind find --both-strands AA b"), "0:+\n2:+\n4:-\n");
  EXPECT_EQ(output("gzip <a.fa | leapfind find --fasta --iupac -c GRWTTY"), "1\n");
  EXPECT_EQ(output("leapfind find --fasta GRWTTY a.fa"), "r:0\n");
}

TEST_F(Motifs, SeeCharactersInOtherEncodings) {
  EXPECT_EQ(output("printf 'né 42\\n日7' | iconv -t UTF-16 >a; leapfind find --classes 'é \\d' a;"
                   "leapfind find --classes --show --last '\\d' a"),
            "4\n16:2:日7\n");
}

TEST_F(Motifs, AgreeWithSeqkitOnARealGenome) {
  const std::string genome = "/usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz";
  if (run("command -v seqkit && command -v bedtools && test -e " + genome).code != 0)
    GTEST_SKIP() << "needs seqkit, bedtools and a genome";
  output("zcat " + genome + " | sed -n 1,3000p >g.fa");
  for (const auto& [ours, theirs] : {std::pair("--iupac GGNRYCC", "-i -d -p GGNRYCC"),
                                     std::pair("-i -k2 GCGGCGACCT", "-i -m2 -p GCGGCGACCT")}) {
    const std::string bed = output("leapfind find --fasta --both-strands --overlap --bed " +
                                   std::string(ours) + " g.fa | tee ours.bed | cut -f1-3,6 | sort");
    EXPECT_GT(std::ranges::count(bed, '\n'), 20);
    EXPECT_EQ(bed,
              run("seqkit locate --bed g.fa " + std::string(theirs) + " | cut -f1-3,6 | sort").out);
    EXPECT_EQ(output("bedtools sort -i ours.bed | cut -f1-3,6 | sort"), bed);
  }
}

TEST_F(Sets, NameEachMatchByItsPattern) {
  write("a", "abcd bc [a,b] {}");
  EXPECT_EQ(output("leapfind find -e ab -e abcd -e bc a"), "0:abcd\n5:bc\n");
  EXPECT_EQ(output("leapfind find --leftmost-first -e ab -e abcd a"), "0:ab\n");
  EXPECT_EQ(output("leapfind find --overlap -e abcd -e ab -e bc a"), "0:abcd\n0:ab\n1:bc\n5:bc\n");
  EXPECT_EQ(output("leapfind find -e bc a"), "1\n5\n");
  EXPECT_EQ(output("leapfind find -e '[a,b]' -e {} -e -x a"), "8:[a,b]\n14:{}\n");
  EXPECT_EQ(output("leapfind find --count-each -e bc -e z a a"), "a:bc:2\na:z:0\na:bc:2\na:z:0\n");
  EXPECT_EQ(output("leapfind find --json --last -e bc -e b a"),
            "{\"path\":\"a\",\"offset\":11,\"length\":1,\"pattern\":1}\n");
  EXPECT_EQ(output("printf 'x\\e[2J' | leapfind find -e $'\\e[2J' -e y"), "1:\\x1b[2J\n");
  EXPECT_EQ(output("leapfind find --range 1:5 -e ab -e bc a"), "1:bc\n");
  expect_refusal("leapfind find -e a -e '' a", "the pattern is empty");
}

TEST_F(Sets, ReadListsAsPeopleSaveThem) {
  write("text", "one two ACGTAC >=");
  const std::string expected = "0:one\n4:two\n";
  for (const char* make :
       {"printf 'one\\ntwo\\n'", R"(printf '\xEF\xBB\xBFone\r\n\r\n \r\ntwo\r\none')",
        "printf 'one\\rtwo\\r'", R"(printf 'one\r\ntwo\r\n' | iconv -t UTF-16)",
        "printf 'one\\ntwo' | gzip"})
    EXPECT_EQ(output(make + std::string(" >list; leapfind find --patterns list text")), expected);
  EXPECT_EQ(output(R"(printf '>p1 a primer\r\nACG\r\nTAY\r\n' >list;)"
                   "leapfind find --iupac --patterns list text"),
            "8:p1\n");
  EXPECT_EQ(output("printf '>=\\n<=\\n' | leapfind find --patterns - text"), "15:>=\n");
  expect_refusal(R"(printf '6f\n\n6x' >list; leapfind find -x --patterns list text)",
                 "list: line 3: bad hex '6x'");
  expect_refusal(R"(printf '>a\nAC\n>b\n' >list; leapfind find --patterns list text)",
                 "line 3: the record 'b' has no sequence");
  EXPECT_EQ(run(": >list; leapfind find --patterns list text").code, 1);
}

TEST_F(Sets, WholeWordsAreThoseOfGrep) {
  write("a", "cat concat cats _cat écat cat-nap, cat");
  EXPECT_EQ(output("leapfind find -w cat a"), "0\n27\n36\n");
  EXPECT_EQ(output("leapfind find -w -e cat -e cat-n a"), "0:cat\n27:cat\n36:cat\n");
  EXPECT_EQ(output("leapfind find -w --range 7: cat a"), "27\n36\n");
  EXPECT_EQ(output("echo '1} }' | leapfind find -w -e 1 -e }"), "0:1\n3:}\n");
  EXPECT_EQ(output("iconv -t UTF-16 a | leapfind find -w -e cat -e nap"),
            "2:cat\n54:cat\n62:nap\n72:cat\n");
  EXPECT_EQ(output("printf '表a 。a' | iconv -t SJIS | leapfind find -w --encoding SJIS a"), "6\n");
}

TEST_F(Sets, AgreeWithGrepOnRealText) {
  output("cat " LEAPFIND_SOURCE
         "/docs/*.md | tr -cd '\\n -~' >one; cat one{,,,,,,,,,} >text;"
         "tr ' ' '\\n' <one | grep . | awk 'NR % 9 == 0' >list");
  for (const std::string flags : {"", "-w"}) {
    // Right after a match, grep -oF forgets what precedes: "}" is a word in "1}" if "1" is sought.
    if (flags == "-w") output("sed -i '/^[^[:alnum:]]/d' list");
    const std::string expected = output("LC_ALL=C grep -obF -f list text " + flags);
    ASSERT_GT(expected.size(), 100'000U);
    EXPECT_TRUE(output("leapfind find --patterns list text " + flags) == expected) << flags;
    EXPECT_TRUE(output("cat text | leapfind find --patterns list " + flags) == expected) << flags;
  }
}

TEST_F(Sets, AnOpenPipeGivesTheMatchesOfItsWholeLines) {
  EXPECT_EQ(output("mkfifo p; exec 3<>p; echo OK >&3;"
                   "timeout 20 leapfind find --first -e OK -e 'a far longer pattern' p"),
            "0:OK\n");
}

TEST_F(Unicode, FindsEveryCaseAndForm) {
  write("a", "\u00C9COLE e\u0301cole \u00E9coles Stra\u00DFe");
  EXPECT_EQ(output("leapfind find -u \u00E9cole a"), "7\n15\n");
  EXPECT_EQ(output("leapfind find -uiw \u00E9cole a"), "0\n7\n");
  EXPECT_EQ(output("leapfind find -ui -e \u00E9cole -e \u00E9COLES -e strasse a | cut -d: -f1"),
            "0\n7\n15\n23\n");
  EXPECT_EQ(output("leapfind find -ui --last --json SS a"),
            "{\"path\":\"a\",\"offset\":27,\"length\":2}\n");
  EXPECT_THAT(output("leapfind explain -ui \u00E9cole a"), testing::HasSubstr("matches: 3"));
  EXPECT_THAT(output("leapfind info"), testing::HasSubstr("unicode: 1"));
  expect_refusal("leapfind find -u $'ab\\xff' a", "position 3");
}

TEST_F(Unicode, CountsTheBytesOfAFileInAnotherEncoding) {
  write("a", "x\n\U0001F600 \u00C9COLE e\u0301cole");
  EXPECT_EQ(output("iconv -t UTF-16 a >b; leapfind find -ui --json \u00E9cole b"),
            "{\"path\":\"b\",\"offset\":12,\"length\":10}\n"
            "{\"path\":\"b\",\"offset\":24,\"length\":12}\n");
  EXPECT_EQ(output("leapfind find -ui --range 13: --show \u00E9cole b | cut -d: -f1,2"), "24:2\n");
  EXPECT_EQ(
      output("printf 'STRA\\xDFE \\xC9' | leapfind find -ui --encoding latin1 -e ss -e e\u0301"),
      "4:ss\n7:e\u0301\n");
  EXPECT_EQ(output("yes 表Ａ | head -n 99999 | iconv -t SJIS | leapfind find -ui --encoding SJIS "
                   "ａ | tail -n1"),
            "499992\n");
}

}  // namespace
}  // namespace leapfind::test
