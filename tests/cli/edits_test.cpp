// --edits, --best and --select.

#include "support/shell.hpp"

namespace leapfind::test {
namespace {

class Edits : public Shell {};

TEST_F(Edits, AreCountedAlignedAndMarked) {
  EXPECT_EQ(output(on("a nedle", "find --edits 1 --json needle")),
            R"({"path":"f","offset":2,"length":5,"edits":1,"cigar":"1=1I4="})"
            "\n");
  EXPECT_EQ(output(on("nedle\\nneeXdle\\nNEEDLY", "find -i --edits 1 --show needle")),
            "0:1:n[]edle\n6:2:nee[X]dle\n14:3:NEEDL[Y]\n");
  EXPECT_EQ(output(on("needle ", "find --edits 1 --overlap needle")), "0\n0\n0\n");
  EXPECT_EQ(output(on(">a\\nGATT\\n>b\\nACAGAT\\nTCAT\\n",
                      "find --fasta --bed --iupac --edits 1 GRTTACA")),
            "b\t3\t9\tGRTTACA\t1\t+\n");
  EXPECT_EQ(output("printf 'a nedle' | iconv -t UTF-16 | leapfind find --edits 1 needle"), "6\n");
}

TEST_F(Edits, AreRefusedWithTheReason) {
  expect_refusal(on("a", "find --edits 3 abc"), "fewer edits than the pattern's 3");
  expect_refusal(on("a", "find --edits 2 -e abc -e ab"), "-e 'ab'");
  expect_refusal(on("a", "find --edits 1 -k 1 abc"), "substitutions too");
  expect_refusal(on("a", "find --edits 1 -u abc"), "-u does not go with --edits");
  expect_refusal(on("a", "find --edits 1 -w abc"), "-w");
  expect_refusal(on("a", "find --edits 1 " + std::string(9000, 'a')), "at most 4096");
}

TEST_F(Edits, BestSeesAMatchThatACloserOneWouldHide) {
  write("r.fa", ">near\nTAAACCC\n>tie\nAAACCG\n>none\nGGGG\n");
  const Outcome outcome =
      run("leapfind find --fasta -k 1 --best --no-hints -e AAACCA -e AAACCC r.fa");
  EXPECT_EQ(outcome, (Outcome{0, "near:1:AAACCC\n",
                              "leapfind: r.fa: records with a tie, given to no pattern: 1\n"}));
  EXPECT_EQ(run("leapfind find --fasta -k 1 --best --select -v -e AAACCA -e AAACCC r.fa").out,
            ">tie\nAAACCG\n>none\nGGGG\n");
  EXPECT_EQ(output(on(">r\\nAAAAA\\n", "find --fasta --best AA")), "r:0\nr:2\n");
  expect_refusal(on("a", "find --best a"), "is not FASTA");
}

TEST_F(Edits, SelectPrintsLinesAsTheyStand) {
  const std::string lines = "one 17\\r\\n\\ntwo\\377\\nthree 1";
  EXPECT_EQ(output(on(lines, "find --select e")), "one 17\r\nthree 1");
  EXPECT_EQ(output("leapfind find --select -v e f"), "\ntwo\xFF\n");
  EXPECT_EQ(output("gzip < f | leapfind find -z --select -c -v zzz --no-hints"), "4\n");
  EXPECT_EQ(output("leapfind where --select --gt 10 f"), "one 17\r\n");
  EXPECT_EQ(output("leapfind find --select three f f"), "f:three 1\nf:three 1\n");
  EXPECT_EQ(output("yes | leapfind find --select --first y"), "y\n");
  EXPECT_EQ(output(on("a\\rb\\rab\\r", "find --select b")), "b\rab\r");
  EXPECT_EQ(run(on("a\\n", "find --select -v a")), (Outcome{1, ""}));
  expect_refusal(on("a", "find -v a"), "--select");
  expect_refusal(on("a", "find --select --ignore-space a"), "does not go with --ignore-space");
}

TEST_F(Edits, AreExplainedByThePatternsOwnLength) {
  EXPECT_THAT(output("leapfind explain --edits 2 government"), testing::HasSubstr("length 10 "));
  EXPECT_THAT(output("leapfind explain --edits 2 -e government -e people"),
              testing::HasSubstr("length 10 "));
}

TEST_F(Edits, SelectTakesALongLineAndRefusesAnEndlessOne) {
  EXPECT_EQ(output("{ echo a; head -c 30000000 /dev/zero; echo needle; echo b; } > f; leapfind "
                   "find --select needle f | wc -c"),
            "30000007\n");
  expect_refusal("leapfind find --select needle < /dev/zero", "over the limit of 256 MiB");
}

}  // namespace
}  // namespace leapfind::test
