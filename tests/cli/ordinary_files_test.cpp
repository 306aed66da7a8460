// Files and arguments as people have them: the right result, or a line that names the cause.

#include "support/oracle.hpp"
#include "support/shell.hpp"

namespace leapfind::test {
namespace {

using OrdinaryFile = Shell;

TEST_F(OrdinaryFile, APatternOfDashesIsNeverDropped) {
  write("one", "a --- b");
  for (const std::string pattern : {"---", "-----BEGIN", "'- item'", "-rw-r--r--", "--=", "'-c x'"})
    expect_refusal("leapfind find " + pattern + " one one", "put -- before it");
  EXPECT_EQ(output("leapfind find -- --- one"), "2\n");
}

TEST_F(OrdinaryFile, GrepsOptionsAreAnsweredWithOurs) {
  for (const std::string option :
       {"-n", "-b", "-o", "-F", "-a", "-H", "-m 1", "--color=auto", "-rn"})
    expect_refusal("leapfind find " + option + " a", "is grep's; here");
}

TEST_F(OrdinaryFile, ArgumentsAreTakenAsPeopleTypeThem) {
  write("t", std::string(3000, '.') + "15");
  EXPECT_EQ(output("leapfind find -c --range 0x800: . t"), "952\n");
  EXPECT_EQ(output("leapfind find -c --range 1KB:2K . t"), "1048\n");
  EXPECT_EQ(run("leapfind find --range 100M: . t"), (Outcome{1, ""}));
  expect_refusal("leapfind find --range 99999999P: . t", "below 2^64");
  EXPECT_EQ(output("leapfind where --between=10 20 --hex-offsets t"), "0xbb8\n");
  EXPECT_EQ(output(on("caf\\xe9", "find --encoding latin-1 é")), "3\n");
  EXPECT_EQ(output(on("a\\0b\\0", "find --encoding UTF-16LE// b")), "2\n");
  EXPECT_EQ(output("leapfind help find"), output("leapfind find --help"));
  for (const std::string hex : {"0xaa, 0x1", "AA-01", "{ AA 01 }"})
    EXPECT_EQ(output(on("\\xaa\\x01", "find -x '" + hex + "'")), "0\n");
}

TEST_F(OrdinaryFile, ThatIsAmbiguousIsWarnedAboutWhateverTheCount) {
  expect_warning("echo ERROR > p; " + on("ERROR a\\nb ERROR\\n", "find -c --pattern-file p"), "1\n",
                 "newline");
  expect_warning(on("GATTACA\\n>a\\nGATT\\n", "find --fasta GATT"), "a:0\n", "before its first");
  // Each row has the contents, the arguments, the count, the remedy, and the count with that.
  for (const auto& [contents, arguments, count, remedy, right] :
       std::vector<std::array<std::string, 5>>{
           {">p\\nRGDLLEFRG\\nD\\n", "find -c RGD", "1\n", "--fasta", "2\n"},
           {">a\\nGATTACAGAT\\nTACA\\n", "find -c GATTNCA", "0\n", "--fasta", "2\n"},
           {">a\\nTTACGTGACC\\n", "find -c 'ACG TGA CC'", "0\n", "--fasta", "1\n"},
           {"@r\\nGATT\\n+\\nGATT\\n", "find -c GAT", "2\n", "--fastq", "1\n"},
           {"3.1415926535 8979\\n  3238\\n", "find -c 653589", "0\n", "--ignore-space", "1\n"},
           {"3.1415926535 8979\\n  3238\\n", "where -c --ge 9000", "1\n", "--ignore-space", "3\n"},
           {"\\xff\\xfe\\x00\\x10 board-v2\\x00", "find -c board-v2", "0\n", "--raw", "1\n"},
           {"MZ\\x90k\\0e\\0y\\0", "find -c key", "0\n", "--wide", "1\n"},
           {"a\\0b\\0\\n\\0", "find -c ab", "0\n", "--encoding UTF-16LE", "1\n"},
           {"un caf\\xe9", "find -c café", "0\n", "--encoding WINDOWS-1252", "1\n"}}) {
    expect_warning(on(contents, arguments), count, remedy);
    EXPECT_EQ(output(on(contents, arguments + " " + remedy)), right) << arguments;
  }
}

TEST_F(OrdinaryFile, GetsNoWarningIfItIsClean) {
  for (const auto& [contents, arguments] : std::vector<std::pair<std::string, std::string>>{
           {">a long description in lower case\\nACGT\\n", "find --fasta GATTACA"},
           {">a\\nNNNNacgt\\n", "find --fasta gattaca"},
           {">a\\nACGT\\n>b\\nACGT\\n", "find GATTACA"},
           {"> quoted mail\\nand an answer\\nto it\\n", "find TODO"},
           {"\\x89a\\x01\\0bc\\x02\\0\\xffzz", "find key"},
           {"1.5 2.25\\n3.75 10.5\\n", "find 53"},
           {"une école", "find -i élève"},
           {"\\xff\\xfea\\0\\n\\0", "find b"}}) {
    EXPECT_EQ(run(on(contents, arguments)), (Outcome{1, ""})) << contents;
  }
}

TEST_F(OrdinaryFile, InFastaMayHaveMoreThanRecords) {
  EXPECT_EQ(output(on(">a\\nCCCC>b x\\nTTGATTACA\\n", "find --fasta GATTACA")), "b:2\n");
  EXPECT_EQ(output(on(">a\\nCC\\n#note\\n!x\\nGATT\\n", "find --fasta GATT")), "a:2\n");
  EXPECT_EQ(output(on("a -> title\\n\\n>a\\nGATT\\n", "find --fasta GATT")), "a:0\n");
  EXPECT_EQ(output(on(">a\\n 1 ccgatt\\n 7 acacc\\n", "find --fasta gattaca")), "a:2\n");
  EXPECT_EQ(output(on(">pi\\n314\\n159\\n", "where --fasta --eq 41")), "pi:2\n");
  for (const std::string encoding : {"UTF-16", "UTF-32"}) {
    EXPECT_EQ(output("printf '>é\\nCCGA\\nTT' | iconv -f UTF-8 -t " + encoding +
                     " | leapfind find --fasta GATT"),
              "é:2\n");
  }
  expect_refusal("printf '>r\\nGATT' | iconv -t UTF-16BE | leapfind find --fasta GATT",
                 "try --encoding UTF-16BE");
}

TEST_F(OrdinaryFile, InFastqHasOnlyItsSequencesSearched) {
  EXPECT_EQ(output(on("@r1\\nCCGATTACA\\n+\\nGATTACAII\\n", "find --fastq GATTACA")), "r1:2\n");
  expect_refusal("leapfind find --fasta GATTACA f", "--fastq");
  EXPECT_EQ(
      output(on(
          "@a x\\r\\nCCG\\r\\nAT\\r\\n+a\\r\\n@II\\r\\n+I\\r\\n@e\\n\\n+\\n\\n@b\\nGAT\\n+\\n@@@",
          "find --fastq GAT")),
      "a:2\nb:0\n");
  for (const std::string bad :
       {"@b\\nCC\\n+\\nIII\\n", "@b\\nCC\\n+\\nI", "@b\\nCC\\n", "b\\nCC\\n+\\nII\\n"}) {
    expect_refusal(on("@a\\nGAT\\n+\\nIII\\n" + bad, "find --fastq GAT"), "line 5");
    EXPECT_EQ(run("leapfind find --fastq GAT f").out, "a:0\n");
  }
}

TEST_F(OrdinaryFile, OfSequencesGivesTheSameOnAnyThreads) {
  Random random(3);
  const std::string pattern = "AACAACAAC";
  std::string fasta;
  std::string fastq;
  std::map<Overlap, std::string> expected;
  for (int record = 0; record < 3000; ++record) {
    const std::string name = "r" + std::to_string(record);
    const std::string bases =
        random_text(random, "AAC", random() % (record % 400 == 0 ? 700'000 : 200));
    fasta += ">" + name + " note\n";
    for (std::size_t at = 0; at < bases.size(); at += 70) fasta += bases.substr(at, 70) + "\n";
    fastq += "@" + name + "\n" + bases + "\n+\n" + random_text(random, "@+I", bases.size()) + "\n";
    for (const Overlap overlap : {Overlap::no, Overlap::yes}) {
      for (const std::size_t offset : naive_matches(bases, pattern, overlap))
        expected[overlap] += name + ":" + std::to_string(offset) + "\n";
    }
  }
  write("fasta", fasta);
  write("fastq", fastq);
  for (const std::string way :
       {"-j1 --fasta fasta", "-j4 --fasta fasta", "-j3 --fastq < <(zstd < fastq)"}) {
    const std::string command = "leapfind find " + pattern + " " + way;
    EXPECT_TRUE(output(command) == expected[Overlap::no]) << way;
    EXPECT_TRUE(output(command + " --overlap --show | cut -d: -f1,2") == expected[Overlap::yes])
        << way;
    EXPECT_TRUE(expected[Overlap::yes].starts_with(output(command + " --first"))) << way;
    EXPECT_TRUE(expected[Overlap::yes].ends_with("\n" + output(command + " --last"))) << way;
  }
}

TEST_F(OrdinaryFile, MayBeSearchedAcrossWhiteSpaceAtItsOwnOffsets) {
  EXPECT_EQ(output(on("3.1415926535 8979\\n  3238\\n", "find --ignore-space 653589")), "8\n");
  EXPECT_EQ(output("leapfind find --ignore-space --show '32 38' f"), "20:2:3.141592653589793238\n");
  EXPECT_EQ(output("leapfind where --ignore-space --ge 9000 f"), "6\n14\n16\n");
  EXPECT_EQ(output("leapfind where --ignore-space --ge 9000 --range 7:16 f"), "14\n");
  EXPECT_EQ(output("iconv -t UTF-16 f | leapfind where --ignore-space --ge 9000"), "14\n30\n34\n");
  EXPECT_EQ(output("iconv -t UTF-16 f | leapfind find --ignore-space 7932"), "32\n");
  EXPECT_EQ(output("printf 1992 | iconv -t UTF-16 | leapfind where --ge 90"), "4\n6\n");
  write("long", repeated("12 3\r\n", 100'000));
  EXPECT_EQ(output("leapfind find --ignore-space -c 31 long"), "99999\n");
  EXPECT_EQ(output("leapfind find --ignore-space --last 31 long"), "599991\n");
}

TEST_F(OrdinaryFile, HasWideStringsAtAnyOffset) {
  EXPECT_EQ(output(on("MZ\\x90k\\0e\\0y\\0K\\0E\\0Y\\0", "find --wide -i key")), "3\n9\n");
}

TEST_F(OrdinaryFile, MayEndItsLinesInCr) {
  EXPECT_EQ(output(on("one\\rtwo ERROR\\r", "find --show ERROR")), "8:2:two ERROR\n");
  EXPECT_EQ(output(on("1%%\\r2%% ERROR\\n", "find --show ERROR")), "6:1:1%\\x0d2% ERROR\n");
}

// The writer closes the pipe only once it has read the result.
TEST_F(OrdinaryFile, ThatIsAnOpenPipeIsAnsweredAtOnce) {
  for (const auto& [input, option] :
       std::vector<std::pair<std::string, std::string>>{{"echo OK", ""},
                                                        {"echo OK", "-z"},
                                                        {"echo OK | gzip", "-z"},
                                                        {"echo OK", "--ignore-space"}}) {
    EXPECT_EQ(output("rm -f p; mkfifo p; { " + input +
                     "; head -n 1 p > got; true; } | timeout 60 leapfind find " + option +
                     " OK 1<> p; cat got"),
              "0\n");
  }
}

TEST_F(OrdinaryFile, InALegacyEncodingKeepsItsStep) {
  EXPECT_EQ(output(on("\\xad\\xa1\\xc5\\xec\\xb5\\xfe", "find --encoding EUC-JP 東京")), "2\n");
  EXPECT_EQ(output(on("\\xf0\\x41A", "find --encoding SHIFT_JIS A")), "2\n");
  EXPECT_EQ(output(on("C:\\\\dir", "find --encoding SHIFT_JIS ':\\d'")), "1\n");
  expect_refusal("leapfind find --encoding EUC-JP ¥ f", "cannot express");
  expect_refusal("leapfind find --encoding latin1 \U000E0041 f", "cannot express");
  expect_refusal("leapfind find --encoding CP1258 a f", "no one spelling");
  write("t", repeated("東", 30) + "x京" + repeated("東", 30));
  for (const std::string encoding : {"GBK", "EUC-JP", "SHIFT_JIS"}) {
    EXPECT_EQ(output("iconv -f UTF-8 -t " + encoding + " t | leapfind find --show 京 --encoding " +
                     encoding),
              "61:1:" + repeated("東", 20) + "x京" + repeated("東", 19) + "\n");
  }
}

TEST_F(OrdinaryFile, InAFolderComesInSortedOrder) {
  std::string expected;
  for (int i = 100; i < 400; ++i) {
    const std::string name = "d/" + std::to_string(i / 10) + "/" + std::to_string(i);
    write(name, i % 3 == 0 ? "none" : "a needle");
    if (i % 3 != 0) expected += name + ":2\n";
  }
  EXPECT_EQ(output("ln -s .. d/10/loop; mkfifo d/pipe; leapfind find -j4 -r --no-hints needle d"),
            expected);
  EXPECT_EQ(output("cd d/10; rm loop; leapfind find -rl none"), "102\n105\n108\n");
  EXPECT_EQ(output("leapfind find -l --json none d/10/102"), "{\"path\":\"d/10/102\"}\n");
  EXPECT_EQ(run("leapfind find -r needle missing d"),
            (Outcome{2, expected, "leapfind: missing: No such file or directory\n"}));
  EXPECT_EQ(run("leapfind find -rq needle d missing"), (Outcome{0, ""}));
  EXPECT_EQ(run("leapfind find -rqc pin d"), (Outcome{1, ""}));
}

}  // namespace
}  // namespace leapfind::test
