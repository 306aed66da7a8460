// Where the meaning is plain, the default settings give the right result, and no warning.

#include "support/oracle.hpp"
#include "support/shell.hpp"

namespace leapfind::test {
namespace {

class Defaults : public Shell {
 protected:
  // `contents` are in printf's notation. A file and a pipe have to give the same, in silence.
  void expect_find(const std::string& contents, const std::string& arguments,
                   const std::string& out) const {
    const Outcome expected{out.empty() ? 1 : 0, out};
    EXPECT_EQ(run(on(contents, "find " + arguments)), expected) << contents << ", " << arguments;
    EXPECT_EQ(run("cat f | leapfind find " + arguments), expected) << contents << ", " << arguments;
  }
};

TEST_F(Defaults, UnpackUnlessTheBytesAreMeant) {
  for (const std::string packer : {"gzip", "zstd", "xz", "bzip2", "lz4", "lzma"})
    EXPECT_EQ(output("printf 'a needle' | " + packer + " | leapfind find needle"), "2\n") << packer;
  output("printf 'a needle k\\0e\\0y\\0' | gzip -n > z");
  EXPECT_EQ(output("leapfind find -x '1f 8b' z"), "0\n");
  EXPECT_EQ(output("leapfind find -zx 6e z"), "2\n");
  EXPECT_EQ(output("leapfind find -z --wide key z"), "9\n");
  expect_warning("leapfind find --wide key z", "", "add -z");
  EXPECT_EQ(run("leapfind find --raw 'a needle' z"), (Outcome{1, ""}));
  EXPECT_EQ(output("leapfind find --raw $'\\x1f\\x8b' z"), "0\n");
  expect_refusal("leapfind find --range 1: needle z", "add -z");
  EXPECT_EQ(output("leapfind find -z --range 1: needle z"), "2\n");
  EXPECT_EQ(output("leapfind find --kernel twoway needle z"), "2\n");
}

TEST_F(Defaults, KnowLzmaByItsContents) {
  // xz rounds the size in the header up, and other programs do not.
  output(
      "seq 999 | lzma > a; printf '\\0\\0\\x50\\0' | dd of=a bs=1 seek=1 conv=notrunc status=none");
  EXPECT_EQ(output("leapfind find -c 99 a"), "19\n");
  expect_find("]\\0\\0\\0\\1\\0\\0\\0\\2\\0\\0\\0\\0\\0\\xf1\\xf2\\xf3\\xf4 needle", "needle",
              "19\n");
}

TEST_F(Defaults, ReadEvidentSequencesAsRecords) {
  const std::string fasta = ">r\\nGGAT\\nCCTA\\n";
  for (const std::string pattern : {"ATCC", "atcc", "AUCC", "-k1 GATGC", "--iupac AYC"})
    expect_find(fasta, pattern + " --first", pattern.starts_with("-k") ? "r:1\n" : "r:2\n");
  expect_find(fasta, "--both-strands TAG", "r:5:-\n");
  expect_find(fasta, "--bed TC", "r\t3\t5\tTC\t0\t+\n");
  expect_find(fasta, "--best TC", "r:3\n");
  expect_find(fasta, "--select ATCC", ">r\nGGAT\nCCTA\n");
  expect_find("\\xef\\xbb\\xbf\\r\\n>r\\r\\nGGAT\\r\\nCCTA", "ATCC", "r:2\n");
  expect_find("@r\\nACGT\\n+\\nGGCC\\n", "GGCC", "");
  expect_find("@r\\nACGT\\n+\\nGGCC\\n", "--bed CG", "r\t1\t3\tCG\t0\t+\n");
  EXPECT_EQ(output("printf '" + fasta + "' | iconv -t UTF-16 | gzip | leapfind find ATCC"),
            "r:2\n");
  EXPECT_EQ(output(on(fasta, "where --alphabet dna --eq ATCC")), "r:2\n");
  write("long", "@r\n" + std::string(90'000, 'A') + "CGT\n+\n" + std::string(90'003, 'C') + "\n");
  EXPECT_EQ(output("leapfind find -e ACGT -e CCCC long"), "r:89999:ACGT\n");

  expect_find(fasta, "--raw GGAT", "3\n");
  expect_find(">GATA 3\\nACGT\\n", "-e GATA -e 3", "1:GATA\n6:3\n");
  expect_find("> quoted\\nGATTACA, she said\\n", "GATTACA", "9\n");
  expect_find("@HD\\tVN:1\\n@SQ\\tSN:r\\nq\\tACGT\\n", "ACGT", "20\n");
  expect_warning(on(fasta, "find -w GGAT"), "3\n", "try --fasta, without whole words");
  expect_warning(on(fasta, "find --range 1: ATCC"), "", "try --fasta, without a range");
  expect_refusal(on("plain", "find --bed ACGT"), "is not FASTA");
}

TEST_F(Defaults, InRecordsIgnoreCaseAndTakeUForT) {
  for (const std::string bases : {"GGatccTA", "GGAUCC", "ggaucc"}) {
    for (const std::string pattern :
         {"GGATCC", "ggatcc", "GGAUCC", "-i gGaUcC", "-k1 ggatca", "--edits 1 ggacc",
          "--classes 'g{1,2}a[^a]cc'", "--iupac GGWYCC"})
      expect_find(">r\\n" + bases + "\\n", "--fasta " + pattern, "r:0\n");
  }
  expect_find(">r\\nGGauCC\\n", "--fasta --classes 'A[^T]'", "");
  expect_find(">r\\nGGauCC\\n", "--show ATCC", "r:2:GGauCC\n");
  expect_find(">r\\nGGauCC\\n", "--show -k1 atcg", "r:2:GGauC[C]\n");
  expect_find(">r\\nGGatccGGAUCC\\n", "-s GGATCC", "r:6\n");
  expect_find(">r\\nGGatccGGAUCC\\n", "--fasta -s wtcc", "r:2\n");
  expect_find(">r\\nGGatccGGAUCC\\n", "--fasta --raw GGATCC", "");
  expect_refusal(on(">r\\nACGT\\n", "find -si ACGT"), "-s does not go with -i");
  EXPECT_EQ(output(on(">r\\nTTacgT\\n", "where --fasta --alphabet acgu --lt ag")), "r:2\n");
  EXPECT_EQ(output("leapfind where --fasta --alphabet aT --multiple-of 2 --width 3 f"), "r:0\n");
}

TEST_F(Defaults, InNucleotidesReadAmbiguityCodesAndInProteinResidues) {
  const std::string genome = ">r\\nGGTCCAAAAAACGTACGT\\n";
  expect_find(genome, "--fasta GGWCC", "r:0\n");
  expect_find(genome, "--fasta --both-strands GGIC", "r:0:+\nr:1:-\n");
  expect_find(genome, "--fasta --edits 1 GGWCAAA", "r:0\n");
  expect_find(">r\\nACNNGT\\n", "--fasta --classes NN", "r:2\n");
  expect_find(">p\\nmkAGTRGDLLUEFW\\n", "--fasta -e RGD -e LLT -e MK", "p:0:MK\np:5:RGD\n");
  // These are past the limits of motifs.
  write("gene", repeated("ACGTT", 2000) + "NR\n");
  write("g.fa", ">g\nCC" + repeated("ACGTT", 2000) + "CG\n");
  EXPECT_EQ(output("leapfind find --fasta -f gene g.fa | cut -d: -f1,2"), "g:2\n");
  EXPECT_EQ(output("{ yes GGGGGG | head -n 70000; echo CCNCG; } | leapfind find --fasta -f - g.fa"),
            "g:0:CCNCG\n");
}

TEST_F(Defaults, FoldAllLettersAndMatchBothNormalForms) {
  expect_find("ÉCOLE", "-i école", "0\n");
  expect_find("ПРИВЕТ", "-i привет", "0\n");
  expect_find("STRASSE", "-iw straße", "0\n");
  expect_find("e\\xcc\\x81cole", "école", "0\n");
  expect_find("école", "$'e\\xcc\\x81cole'", "0\n");
  expect_find("x e\\xcc\\x81\\n", "--select -e é -e y", "x e\u0301\n");
  expect_find("ÉCOLE e\\xcc\\x81cole", "--raw -i école", "");
  expect_find("\\xff\\xfe\\xc9\\0C\\0", "-i éc", "2\n");
  expect_find("\\xc9COLE", "--encoding latin1 -i école", "0\n");
  expect_refusal(on("ПРИВЕТ", "find -i --classes 'приве.'"), "cannot fold");
  expect_refusal(on("a", "find -i -e é -e $'\\xff'"), "all patterns are UTF-8");
  EXPECT_EQ(
      output("{ seq -f w%g. 70000; echo é; } > list; printf 'w7. É' | leapfind find -if list"),
      "0:w7.\n4:é\n");
  write("ligatures", repeated("ﬁle ", 859) + "ﬁrst");
  EXPECT_EQ(output("seq -f x%g 10 | leapfind find -ui -e first -f - ligatures"), "5154:first\n");
}

TEST_F(Defaults, CountTheCharactersOfText) {
  expect_find("Müller", "--edits 1 --show Muller", "0:1:M[ü]ller\n");
  expect_find("Мариха", "--edits 1 Марина", "0\n");
  expect_find("МАРИХА", "-i -k1 --show марина", "0:1:МАРИ[Х]А\n");
  expect_find("\\xff\\xfe \\0M\\0\\xfc\\0l\\0l\\0", "-k1 Mull", "4\n");
  expect_find("Müller", "--raw --edits 1 Muller", "");
  expect_find("Müller", "--classes -k1 Mull", "");
}

TEST_F(Defaults, KeepToWindowsAndAnchors) {
  const std::string read = ">r\\nTTTTACGTCAGT\\n";
  expect_find(read, "--fasta -k 1 ^ACGTCAGT", "");
  expect_find(read, "--fasta -k 1 -e ^ttat -e 'CAGT$' -e 'TTTT$'", "r:0:^ttat\nr:8:CAGT$\n");
  expect_find(read, "--iupac --edits 1 ^TTTAY", "r:0\n");
  write("barcodes", "name,sequence\nfirst,^TTTTAC\nsecond,^ACGTCA\n");
  expect_find(read, "--fasta -f barcodes", "r:0:first\n");
  expect_find(">r\\nCATGGTCATTTTACGTCAGT\\n",
              "--fasta -k 1 --best --within 0:10 -e CATGGTCC -e ACGTCAGT", "r:0:CATGGTCC\n");
  expect_find("abab", "--within 1: ab", "2\n");
  const std::string lines = "\\xef\\xbb\\xbf12\\r\\n123\\r\\nx12\\n1234";
  expect_find(lines, "--select -c --whole-line 12", "1\n");
  expect_find(lines, "--select --within 1:3 12", "x12\n");
  expect_find(lines, "--select --whole-line --classes '\\d{3,4}'", "123\r\n1234");
  expect_find(lines, "--select -v --whole-line --edits 1 123", "x12\n");
  expect_refusal(on("a", "find --whole-line a"), "--select");
  expect_refusal(on("a", "find --within 2:1 a"), "ends before it starts");
  expect_refusal(on("a", "find --select --within :2M a"), "first MiB");
  expect_refusal(on("a", "find --ignore-space --within :2 a"), "does not go with windows");
}

TEST_F(Defaults, FindWideStringsInAnyCaseAndByteOrder) {
  expect_find("x\\xc9\\0C\\0O\\0L\\0E\\0", "--wide -i école", "1\n");
  expect_find("e\\0\\1\\3xS\\0S\\0", "--wide -i -e é -e ß", "0:é\n5:ß\n");
  expect_find("\\1\\0A\\0d\\0a\\xff", "--wide --encoding UTF-16BE Ada", "1\n");
  expect_warning("leapfind find --encoding UTF-16BE Ada f", "", "try --wide --encoding UTF-16BE");
  expect_refusal("leapfind find --wide --encoding latin1 Ada f", "UTF-16 or UTF-32");
  for (const std::string others : {"", " -e é"}) {
    const std::string pattern = "--wide -w -c -e cmd" + others;
    EXPECT_EQ(output(on("\\x8b\\x4ec\\0m\\0d\\0\\0\\0", "find " + pattern)), "1\n");
    EXPECT_EQ(output(on("_\\0c\\0m\\0d\\0\\x8b\\x4ex\\0c\\0m\\0d\\0 \\0c\\0m\\0d\\0002\\0",
                        "find " + pattern)),
              "1\n");
  }
}

TEST_F(Defaults, TakeCrlfForAPatternsLf) {
  expect_find("a\\r\\nb\\r\\n", "$'a\\nb'", "0\n");
  expect_find("a\\nb\\r\\nc a\\r\\nb\\nc", "$'a\\nb\\nc'", "0\n7\n");
  expect_find("a\\r\\nb", "--overlap $'\\nb'", "2\n");
  expect_find("x É\\r\\nb a\\nb", "-i --count-each -e $'é\\nb' -e x", "é\\x0ab:1\nx:1\n");
  expect_find(repeated("a\\r\\n", 9) + "b", "$'" + repeated("a\\n", 9) + "b'", "0\n");
  expect_find("a\\r\\nb", "--raw $'a\\nb'", "");
  expect_find("a\\nb", "$'a\\r\\nb'", "");
}

TEST_F(Defaults, ReadGrepsOptionsAsGrepDoes) {
  write("list", "x.test\ny.test");
  expect_find("GET y.test", "-f list", "4:y.test\n");
  expect_find("x.test\\ny.test", "--pattern-file list", "0\n");
  expect_find("ok", "-qh absent", "");
  EXPECT_EQ(output("leapfind find -h --select ok f f"), "ok\nok\n");
  EXPECT_EQ(output("leapfind find -h"), output("leapfind find --help"));
  EXPECT_EQ(output("leapfind where -h"), output("leapfind where --help"));
  expect_refusal(on("4040\\nme@@x\\n", "find --select -x 4040"), "write --hex");
  expect_refusal("leapfind find --select -cx 4040 f", "write --hex");
  expect_find("4040\\nme@@x\\n", "--select --hex 4040", "me@@x\n");
  write("list", "a.test\nx.test \n");
  expect_warning(on("GET x.test", "find -f list"), "", "list: line 2 ends in a space");
}

TEST_F(Defaults, LetNoPatternHideAnotherButInAListOfText) {
  expect_find("cdn.x.test", "--count-each -e x.test -e cdn.x.test", "x.test:1\ncdn.x.test:1\n");
  expect_find("aaaaa", "--count-each -e aa -e aaa", "aa:2\naaa:1\n");
  expect_find("aaaaa", "--count-each --overlap -e aa -e aaa", "aa:4\naaa:3\n");
  expect_find("ABCDEF", "-x -e '41 ?? 43 44' -e '43 ?? 45 46'", "0:41 ?? 43 44\n2:43 ?? 45 46\n");
  expect_find("AAAAB", "-x -e 4141 -e 4142", "0:4141\n2:4141\n3:4142\n");
  expect_find("AAAAB", "-xc -e 4141 -e 4142", "3\n");
  expect_find("AAAAB", "-x --leftmost-first -e 4141 -e 4142", "0:4141\n2:4141\n");
  expect_find("abc", "--classes -e ab -e bc", "0:ab\n1:bc\n");
  expect_find("abc", "-e ab -e bc", "0:ab\n");
  const std::string read = ">r\\nTTACGTGACCTT\\n";
  expect_find(read, "--fasta -k1 -e ACGTGACA -e ACGTGACC", "r:2:ACGTGACA\nr:2:ACGTGACC\n");
  expect_find(read, "-e TACGTG -e GTGACC", "r:1:TACGTG\nr:4:GTGACC\n");
  for (const std::string kind : {"", "--leftmost-first"})
    expect_find("ACG", kind + " --both-strands -e GT -e ACG", "0:-:GT\n0:+:ACG\n");
}

TEST_F(Defaults, GiveAStartOnceAndSayHowCloseItIs) {
  const std::string read = ">r\\nACGTTGACA\\n";
  expect_find(read, "--fasta --edits 1 --bed ACGTTGCA", "r\t0\t9\tACGTTGCA\t1\t+\n");
  expect_find(read, "--fasta --edits 1 --overlap ACGTTGCA", "r:0\nr:0\n");
  expect_find(read, "--bed -k1 -e ACGA -e GACA", "r\t0\t4\tACGA\t1\t+\nr\t5\t9\tGACA\t0\t+\n");
  expect_find(">r\\nACGTACGT\\n>r\\nACGT\\n", "--best --count-each -k1 -e ACGT -e GGGG",
              "ACGT:2\nGGGG:0\n");
}

TEST_F(Defaults, TakeAByteOrderMarkForNoText) {
  expect_find("\\xff\\xfea\\0b\\0", "--classes .", "2\n4\n");
  expect_find("\\xff\\xfe\\xe9\\0b\\0", "--classes .", "2\n4\n");
  expect_find("\\xff\\xfe\\xe9\\0b\\0", "-c --classes .", "2\n");
  expect_find("\\xef\\xbb\\xbfab", "--classes .", "3\n4\n");
  expect_find("\\xef\\xbb\\xbfbcd", "--edits 1 abcd", "3\n");
  expect_find("\\xef\\xbb\\xbfab", "$'\\xef\\xbb\\xbf'", "0\n");
  expect_find("\\xff\\xfea\\0\\n\\0b\\0\\n\\0", "--select b", "b\n");
  expect_find("\\xff\\xfea\\0\\n\\0b\\0\\n\\0", "--select a", "a\n");
  expect_find("\\xe9t\\xe9\\n", "--encoding latin1 --select t", "été\n");
}

TEST_F(Defaults, FindBothSpellingsOfALegacyCharacter) {
  expect_find("\\xee\\xe0\\xfb\\xfc", "--encoding CP932 髙", "0\n2\n");
}

TEST_F(Defaults, AcceptHexAsYaraWritesIt) {
  expect_find("\\x10\\x30\\x10\\x20\\x30", "-x '10 (20|) 30'", "0\n2\n");
  expect_find("\\x10\\x30\\x10\\x20\\x30", "-x '10 (|20) 30'", "0\n2\n");
  expect_find("\\x48\\x8d", "-x '$a = { 48 8D } private'", "0\n");
  expect_find("a-b", "-x $'61 [1-\\r\\n2] 62'", "0\n");
  expect_refusal("leapfind find -x '10 () 30' f", "empty");
}

TEST_F(Defaults, GiveOnlyTheHintThatIsTrue) {
  expect_warning(on("@r7\\nACGT\\n+\\nIIII\\n", "find --fastq r7"), "", "'7', which is no base");
}

TEST_F(Defaults, EndLinesAtCrOnlyWhereThereIsNoLf) {
  write("late", repeated("50%\r", 40'000) + "\nERROR a\nok\n");
  write("never", repeated("50%\r", 40'000) + "ERROR a\rok\r");
  for (const std::string way : {"cat", "gzip <", "iconv -t UTF-16"}) {
    for (const std::string input :
         {" > f; leapfind find --select ERROR f", " | leapfind find --select ERROR"}) {
      EXPECT_EQ(output(way + " late" + input), "ERROR a\n") << way << input;
      EXPECT_EQ(output(way + " never" + input), "ERROR a\r") << way << input;
    }
  }
}

TEST_F(Defaults, RefuseAnEndlessListAtTheLimit) {
  expect_refusal("yes ab | leapfind find -f - /dev/null", "at most 16777216 lines");
}

TEST_F(Defaults, HoldAListInLittleMoreThanItsSize) {
#ifdef LEAPFIND_SANITIZED
  GTEST_SKIP() << "the sanitizers cannot run under a limit on address space";
#endif
  EXPECT_EQ(output("yes ab | head -n 2097152 > list; ulimit -v 200000; echo xab | leapfind find "
                   "-j1 -f list"),
            "1:ab\n");
}

}  // namespace
}  // namespace leapfind::test
