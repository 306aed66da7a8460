// Primers, tables of them and sequence files, as people really have them.

#include "support/shell.hpp"

namespace leapfind::test {
namespace {

class Primers : public Shell {
 protected:
  Primers() { write("r.fa", ">r\nTTACGTGACCTT\n"); }

  std::string with_list(const std::string& list) const {
    write("list", list);
    return "leapfind find --fasta --patterns list r.fa";
  }
};

TEST_F(Primers, AreFoundOnTheOtherStrandOfRna) {
  for (const std::string options :
       {"", "-i", "-k1", "--iupac", "--overlap", "--kernel each", "--kernel aho"}) {
    for (const std::string bases : {"AAUGGCUUAG", "AATGGCTTAG"}) {
      EXPECT_EQ(output(on(">r\\n" + bases + "\\n", "find --fasta --both-strands AAGCC " + options)),
                "r:3:-\n");
    }
  }
  EXPECT_EQ(output(on("GGCUU CCGGG", "find --both-strands -w -e AAGCC -e CCCGG")),
            "0:-:AAGCC\n6:-:CCCGG\n");
  EXPECT_EQ(output("iconv -t UTF-16 f | leapfind find --both-strands -e AAGCC -e CCCGG"),
            "2:-:AAGCC\n14:-:CCCGG\n");
}

TEST_F(Primers, MayBePrintedAsSuppliersDo) {
  for (const std::string printed :
       {"ACG TGA CC", "5'-ACGTGACC-3'", "5′- ACG TGA CC -3′", "5’–ACGTGACC–3’", "3'-CCAGTGCA-5'",
        "5'ACGTGACC", "ACG\u00A0TGA\u200BCC\t"}) {
    for (const std::string options : {"", "--iupac", "-k1", "-i"})
      EXPECT_EQ(output("leapfind find --fasta \"" + printed + "\" r.fa " + options), "r:2\n");
    EXPECT_EQ(output(with_list(printed + "\n")), "r:2:ACGTGACC\n");
  }
  expect_warning("leapfind find --fasta /5Phos/ACGTGACC -i r.fa", "", "no base or residue");
  expect_warning("leapfind find --fasta 'A*C*GTGACC' r.fa", "", "no base or residue");
  expect_warning("echo fwd,ACGTGACC > list; leapfind find --patterns list r.fa", "", "try --fasta");
  expect_refusal("leapfind find --iupac \"5'-ACXT-3'\" r.fa", "position 6");
}

TEST_F(Primers, MayHaveInosine) {
  EXPECT_EQ(output("leapfind find --fasta --iupac ACGIGACC r.fa"), "r:2\n");
  EXPECT_EQ(output("leapfind find --fasta --iupac --both-strands GGTCICGT r.fa"), "r:2:-\n");
  EXPECT_EQ(output("leapfind find --fasta ACGIGACC r.fa"), "r:2\n");
}

TEST_F(Primers, MayComeInAnyExportOfATable) {
  for (const std::string table : {
           "name\tsequence\nfwd\tACGTGACC\n",
           "name,sequence\r\nfwd,ACGTGACC\r\nrev,GGGGGGGG\r\n,\r\n",
           "name;sequence;Tm\rfwd;ACGTGACC;59,5\r",
           "\"name\",\"sequence\"\n\"fwd\",\"ACGTGACC\"\n",
           "'fwd','ACGTGACC'\n",
           "fwd\tACGTGACC",
           "fwd  ACG TGA CC\nrev  GGG GGG GG\n",
           "ACGTGACC|fwd\n",
           "sep=;\nSequence (5'-3');Primer Name\n5'-ACG TGA CC-3';fwd\n",
           "\xEF\xBB\xBF,id,tag\n0,fwd,ACGTGACC\n",
           "My primers,,\n# ordered in May\nwell,name,oligo\nA1,fwd,ACGTGACC\n",
           "well,name,oligo,note\nA1,fwd,ACGTGACC,\"one, \"\"two\"\"\nthree\"\n",
           "#name\tseq\nfwd\tACGTGACC\n",
           "name,target,sequence\nfwd,GGTCACGT,ACGTGACC\n",
           "Bezeichnung;Basen;Gr\xF6\xDF\nfwd;5'-ACGTGACC-3';8\n",
           "name,seq\nfwd,ACGTGACC\nname,seq\nrev,GGGGGGGG\n",
       }) {
    EXPECT_EQ(output(with_list(table)), "r:2:fwd\n") << table;
  }
  EXPECT_EQ(output("printf 'name\\tseq\\r\\né\\tACGTGACC' | iconv -f UTF-8 -t UTF-16 | gzip > list;"
                   "leapfind find --fasta --patterns list r.fa"),
            "r:2:é\n");
  EXPECT_EQ(output(with_list("name;seq\nGr\xF6n;ACGTGACC\n")), "r:2:Gr\\xf6n\n");
  EXPECT_EQ(output(with_list("A ACGTGACC\nB GGGGGGGG\n")), "r:2:A\n");
  for (const std::string list : {"ACGTGACC \n", "sequence\nACGTGACC\n", "\"ACGTGACC\"\n",
                                 "ACGTGACC,\n", "# mine\nACGTGACC\n"})
    EXPECT_EQ(output(with_list(list) + " --count-each"), "ACGTGACC:1\n") << list;
  EXPECT_EQ(output(with_list("tag\nACG\n") + " -i --count-each"), "tag:0\nACG:1\n");
  write("r.fa", ">p\nMKRGDLLAGTEFW\n");
  EXPECT_EQ(output(with_list("name,peptide\nGAPDH,LLAGTEF\n")), "p:5:GAPDH\n");
  EXPECT_EQ(output(with_list("MKRGD LLAGT\n")), "p:0:MKRGDLLAGT\n");
}

TEST_F(Primers, InATableThatIsUnclearAreRefused) {
  expect_refusal(with_list("name,forward,reverse\np,ACGTGACC,GGTCACGT\n"), "columns 2, 3");
  expect_refusal(with_list("name,length\nfwd,8\n"), "unclear");
  expect_refusal(with_list("a,ACGTXACC\nb,ACGTGACC\nc,ACGTGACG\n"), "line 1");
  expect_refusal(with_list("name,seq\nfwd,ACGTGACC\nrev,\n"), "line 3");
  expect_refusal(with_list("fwd,\"ACGTGACC\n"), "never closed");
  expect_refusal(with_list("name,sequence (3'-5')\nfwd,ACGTGACC\n"), "5' end");
  expect_refusal(with_list("PK\x03\x04 [Content_Types].xml"), "export it as CSV");
  EXPECT_EQ(output("echo a,b > list; echo 'x a,b' | leapfind find --patterns list"), "2:a,b\n");
}

TEST_F(Primers, ThatMatchAtOnePlaceAreAllReported) {
  const std::string find = "leapfind find --fasta --count-each r.fa -e ";
  EXPECT_EQ(output(find + "ACGTGACA -e ACGTGACC -k1"), "ACGTGACA:1\nACGTGACC:1\n");
  EXPECT_EQ(output(find + "ACGTGACN -e ACGTGACC --iupac"), "ACGTGACN:1\nACGTGACC:1\n");
  EXPECT_EQ(output(with_list("a,ACGTGACC\nb,ACGTGACC\n")), "r:2:a\nr:2:b\n");
  EXPECT_EQ(output(find + "ACGTGACA -e ACGTGTGC -k1"), "ACGTGACA:1\nACGTGTGC:0\n");
  EXPECT_EQ(output("leapfind find --fasta -c -k1 -e ACGTGACA -e ACGTGACC r.fa"), "2\n");
}

TEST_F(Primers, AreNotSoughtInProteinsOrAlignmentsInSilence) {
  const std::string protein = ">p\\nMKRGDLLAGTEFW\\n";
  expect_warning(on(protein, "find --fasta --iupac RGD"), "p:2\np:7\n", "protein");
  expect_warning(on(protein, "find --fasta --both-strands ACT"), "p:7:-\n", "protein");
  for (const std::string pattern : {"RGD", "-k1 RGD", "--classes '[RK]GD'"})
    EXPECT_EQ(output(on(protein, "find --fasta " + pattern)), "p:2\n");
  expect_warning(on(">a\\nTTACG--TGACC\\n", "find --fasta ACGTGA"), "", "alignment");
  expect_warning(on(">a\\nTTACG..TGACC\\n", "find --fasta --iupac ACGTGR"), "", "alignment");
  EXPECT_EQ(output(on(">a\\nTTACG--TGACC\\n", "find --fasta G--T")), "a:4\n");
}

TEST_F(Primers, AreNotFoundInTheHeadersOfBrokenReads) {
  const std::string first = "@r1\\nACGT\\n+\\nIIII\\n";
  for (const std::string cut : {"@r2\\nACGT\\n", "@r2\\nAC\\nGT"}) {
    const std::string script = on(first + cut + "@r2\\nACGT\\n+\\nIIII\\n", "find --fastq r2");
    expect_refusal(script, "line 7");
    EXPECT_EQ(run(script).out, "");
  }
  expect_warning(on("@r1\\nACGT\\n+r2\\nIIII\\n", "find --fastq ACG"), "r1:0\n", "line 3");
  for (const std::string qualities : {"II I", "II\\x7fI", "I\\xc3\\xa9I"})
    expect_warning(on(first + "@r2\\nTTTT\\n+\\n" + qualities + "\\n", "find --fastq ACG"),
                   "r1:0\n", "line 8");
  expect_warning(on("@r\\n" + std::string(100, 'A') + "\\n+\\nI\\x7f" + std::string(98, 'I'),
                    "find --fastq C"),
                 "", "line 4");
  EXPECT_EQ(output(on("@r1 x=1\\nACGT\\n+r1 x=1\\n!~II \\r\\n", "find --fastq ACG")), "r1:0\n");
}

}  // namespace
}  // namespace leapfind::test
