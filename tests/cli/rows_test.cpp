// The command's --replace, --which, --select --all, --select -n and --ignore-accents.

#include "support/oracle.hpp"
#include "support/shell.hpp"

namespace leapfind::test {
namespace {

using Replace = Shell;
using Which = Shell;
using SelectedLines = Shell;

TEST_F(Replace, KeepsEveryOtherByte) {
  EXPECT_EQ(output(on("\\xEF\\xBB\\xBFhers\\r\\n\\0he",
                      "find --no-hints -e he -e hers -e rs --replace '$0\\1'")),
            std::string("\xEF\xBB\xBF$0\\1\r\n\0$0\\1", 14));
  EXPECT_EQ(output(on("aaa", "find --replace aa a") + "; cat f"), "aaaaaaaaa");
  EXPECT_EQ(output(on("hers", "find -e he -e hers --leftmost-first --replace ''")), "rs");
  EXPECT_EQ(output(on("a colour, a color", "find --edits 1 --replace C colour")), "a C, a C");
  EXPECT_EQ(output(on("a1234b", "where --ge 12 --replace .")), "a..b");
  EXPECT_EQ(output(on("CRÈME brûlée", "find -i --ignore-accents -e creme -e brulee --replace _")),
            "_ _");
  EXPECT_EQ(run(on("nothing", "find --replace x secret")), (Outcome{1, "nothing"}));
  EXPECT_EQ(run(on("", "find --replace x secret")), (Outcome{1, ""}));
}

TEST_F(Replace, KeepsTheEncoding) {
  for (const std::string options : {"", "-i"}) {
    output(
        "printf 'né Zoé\\n' | iconv -t UTF-16 > f; printf 'né 日\\n' | iconv -t UTF-16 > g; "
        "leapfind find " +
        options + " --replace 日 Zoé f | cmp - g");
  }
  EXPECT_EQ(output(on("Zo\\xE9!", "find --encoding latin1 --replace à Zoé")), "\xE0!");
  expect_refusal(on("Zo\\xE9!", "find --encoding latin1 --replace 日 Zoé"),
                 "does not fit its encoding");
}

TEST_F(Replace, GivesTheSameAcrossBlocksPipesAndThreads) {
  Random random(35);
  std::string text;
  std::string expected;
  const std::string name(301, 'n');
  while (text.size() < 9'000'000) {
    const std::string other = random_text(random, "abc\n", random() % 40);
    const bool is_long = random() % 2 == 0;
    text.append(other).append(is_long ? name : "n").push_back(' ');
    expected.append(other).append("<> ");
  }
  write("f", text);
  write("g", expected);
  const std::string find = "leapfind find --replace '<>' -e n -e " + name;
  for (const std::string& command : {find + " -j1 f", find + " -j2 f", "cat f | " + find,
                                     "gzip -1 < f | " + find, find + " -u f"})
    output(command + " | cmp - g");
}

TEST_F(Replace, IsRefusedForRecordsAndForItsOwnInput) {
  expect_refusal(on(">r\\nACGT\\n", "find --fasta --replace N ACGT"),
                 "--replace does not go with FASTA");
  expect_refusal(on(">r\\nACGTACGTACGTACGTACGTACGT\\n", "find --replace N ACGT"), "add --raw");
  expect_refusal(on("a", "find --select --replace N a"), "--replace does not go with --select");
  expect_refusal(on("a", "find --replace N a") + " >> f", "is also the output");
}

TEST_F(Which, NamesEachPatternOnceForEachFileOrRecord) {
  write("list", ">elf\n7F 45 4C 46\n>short\n7F 45\n>absent\n00 01\n");
  output("mkdir d; printf 'x\\x7FELF\\x7FELF' > d/a; printf none > d/b");
  EXPECT_EQ(output("leapfind find -r -x --which -f list d"), "d/a:elf\nd/a:short\n");
  EXPECT_EQ(output("leapfind find -x --which --json -f list d/a | tail -n 1"),
            "{\"path\":\"d/a\",\"name\":\"short\",\"pattern\":1}\n");
  EXPECT_EQ(output(on("b a b", "find --which -e a -e c -e b")), "a\nb\n");
  EXPECT_EQ(output(on(">r\\nAAACCGTTT\\n>s\\nGG\\n>s\\nTTT\\n",
                      "find --fasta --both-strands --which -e CCG -e AAA")),
            "r:CCG\nr:AAA\ns:AAA\n");
  EXPECT_EQ(run(on("b", "find --which a")), (Outcome{1, ""}));
}

TEST_F(SelectedLines, MayNeedEveryPattern) {
  const std::string lines = "ab\\nb\\na x\\r\\n\\nb a";
  EXPECT_EQ(output(on(lines, "find --select --all -n -e a -e b")), "1:ab\n5:b a");
  EXPECT_EQ(output(on(lines, "find --select --all -v -n -e a -e ab")), "2:b\n3:a x\r\n4:\n5:b a");
  EXPECT_EQ(output(on(lines, "find --select --all -w -c -e a -e b")), "1\n");
  EXPECT_EQ(output(on(">r\\nAAAC\\nC\\n>s\\nAAA\\n>t\\nGGTTT\\n",
                      "find --fasta --both-strands --select --all -e AAA -e AACC")),
            ">r\nAAAC\nC\n>t\nGGTTT\n");
  expect_refusal(on("a", "find --all a"), "--select");
}

TEST_F(SelectedLines, HaveTheNumbersThatGrepGives) {
  output("seq 400000 > f; cp f g; iconv -t UTF-16 f > wide; grep -n 777 f > some");
  output("leapfind find --select -n 777 f g | cmp - <(grep -n 777 f g)");
  output("leapfind find --select -n -v 1 < f | cmp - <(grep -nv 1 f)");
  output("leapfind find --select -n 777 wide | cmp - some");
  expect_refusal(on(">r\\nA\\n", "find --fasta --select -n A"), "-n does not go with FASTA");
}

}  // namespace
}  // namespace leapfind::test
