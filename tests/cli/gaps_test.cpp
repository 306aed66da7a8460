// Gapped motifs in the command.

#include "support/gapped_oracle.hpp"
#include "support/shell.hpp"

namespace leapfind::test {
namespace {

class Gaps : public Shell {};

TEST_F(Gaps, MatchWhereYaraDoes) {
  if (run("command -v yara").code != 0) GTEST_SKIP() << "yara is not installed";
  Random random(26);
  std::size_t by_yara = 0;
  std::size_t by_leapfind = 0;
  for (std::size_t trial = 0; trial < 25; ++trial) {
    // YARA takes no jump at an end of a string or of an alternative, and none that is empty.
    const auto bytes = [&] {
      GappedPart::Sequence parts(1 + random() % 3);
      for (GappedPart& part : parts) part.byte = "abc"[random() % 3];
      return hex_of(parts);
    };
    const auto jump = [&] {
      return "[" + std::to_string(random() % 3) + "-" + std::to_string(3 + random() % 30) + "] ";
    };
    const std::array<std::string, 3> middles = {
        "", bytes() + jump(),
        "( " + bytes() + "| ( " + bytes() + "| " + bytes() + jump() + bytes() + ") ) "};
    const std::string hex = bytes() + jump() + middles[trial % 3] + bytes();
    write("text", random_text(random, "abcd", 3000));
    write("rule", "rule one { strings: $a = { " + hex + "} condition: $a }");
    // With several ways to match, YARA does not always take the shortest.
    const std::string fields = trial % 3 != 0 ? " | cut -d: -f1" : "";
    const std::string theirs =
        "yara -w -L rule text | sed -n 's/^\\(0x.*\\):\\$a.*/\\1/p'" + fields + " | sort";
    const std::string ours = "leapfind find --overlap --json -x '" + hex +
                             "' text | tr -c '0-9\\n' ' ' | xargs -rn2 printf '0x%x:%d\\n'" +
                             fields + " | sort";
    ASSERT_EQ(run(ours + " > ours; " + theirs + " > theirs; comm -13 ours theirs").out, "") << hex;
    by_yara += std::stoul(output("wc -l < theirs"));
    by_leapfind += std::stoul(output("wc -l < ours"));
  }
  // YARA 4.2 misses a few matches that have two jumps, such as `61 63 [2-15] 61 [0-3] 61 63 63` in
  // "adacaadaacccccaaac". The kernels' own test has an exact oracle.
  EXPECT_GT(by_yara, 500U);
  EXPECT_LT(by_leapfind, by_yara + by_yara / 20);
}

TEST_F(Gaps, GoWithSetsStrandsRecordsAndTables) {
  write("r.fa", ">a\nTTGCC\n>b\nTATTGCC\nCTACAA\n");
  EXPECT_EQ(output("leapfind find --fasta --iupac --both-strands --bed 'TTGN{0,3}TA' r.fa"),
            "b\t2\t10\tTTGN{0,3}TA\t0\t+\nb\t8\t13\tTTGN{0,3}TA\t0\t-\n");
  for (const std::string list :
       {"TTGN{2,3}TA\nGGGG\n", "name,sequence\nbox,TTGN{2,3}TA\nother,GGGG\n"}) {
    write("list", list);
    EXPECT_EQ(output("leapfind find --fasta --iupac --patterns list r.fa | cut -d: -f1,2"), "b:2\n")
        << list;
  }
  EXPECT_EQ(output(on("a-b ab", "find -x -e '61 [0-1] 62' -e 2d -e '20 ?1' --overlap")),
            "0:61 [0-1] 62\n1:2d\n3:20 ?1\n4:61 [0-1] 62\n");
  EXPECT_EQ(output(on("a\\nb\\na-b\\n", "find --select --classes 'a.{0,2}b'")), "a-b\n");
}

TEST_F(Gaps, AreRefusedWithWhatNeedsOneLength) {
  for (const std::string option : {"-k 1", "--edits 1", "-w"})
    expect_refusal(on("a", "find --classes 'abc?' " + option),
                   option.substr(0, option.find(' ')) + " does not go with gaps");
  expect_refusal(on("a", "find --classes 'a?'"), "can be empty");
}

}  // namespace
}  // namespace leapfind::test
