// Compressed input, made by each format's own program.

#include "files/unpack/unpack.hpp"
#include "support/oracle.hpp"
#include "support/shell.hpp"

namespace leapfind::test {
namespace {

class Compressed : public Shell, public testing::WithParamInterface<std::string> {
 protected:
  Compressed() {
    Random random(1);
    text_ = "needle" + random_text(random, "abcd \n", 600'000) + "needle";
    write("t", text_);
    output(GetParam() + " -c t > z; " + GetParam() + " -c < /dev/null > empty");
  }

  // The contents, and whether they end in an error.
  static std::pair<std::string, bool> unpacked(std::string_view packed, std::size_t chunk) {
    const auto unpacker = files::decompressed(
        [&](std::span<detail::Byte> buffer) {
          const std::size_t got =
              packed.copy(reinterpret_cast<char*>(buffer.data()), std::min(chunk, buffer.size()));
          packed.remove_prefix(got);
          return got;
        },
        "z");
    std::string contents;
    std::string piece(5000, '\0');
    try {
      while (const std::size_t got = unpacker->read(files::writable_bytes(piece)))
        contents.append(piece, 0, got);
    } catch (const InputError&) {
      return {contents, true};
    }
    return {contents, false};
  }

  std::string text_;
};

TEST_P(Compressed, GivesDecompressedOffsetsFromFilesPipesAndSeveralMembers) {
  EXPECT_EQ(output("leapfind find -z needle z t"), "z:0\nz:600006\nt:0\nt:600006\n");
  EXPECT_EQ(output("cat z empty z | leapfind find -z needleneedle"), "600006\n");
  EXPECT_EQ(output("head -c 512 /dev/zero | cat z - | leapfind find -z --range 1: needle"),
            "600006\n");
  EXPECT_EQ(run("leapfind find -zc needle empty"), (Outcome{1, "0\n"}));
  EXPECT_EQ(output("echo needle | iconv -t UTF-16 | " + GetParam() + " -c | leapfind find -z dle"),
            "8\n");
}

TEST_P(Compressed, MayArriveAByteAtATime) {
  const std::string packed = contents_of(folder() / "z");
  EXPECT_TRUE(unpacked(packed + packed, 1) == std::pair(text_ + text_, false));
}

TEST_P(Compressed, IsAnErrorIfCutAnywhereAfterWhatCameBefore) {
  const std::string packed = output("echo a needle > s; " + GetParam() + " -c s");
  for (std::size_t size = 1; size < packed.size(); ++size) {
    const auto [contents, failed] = unpacked(packed + packed.substr(0, size), npos);
    EXPECT_TRUE(failed) << size;
    EXPECT_THAT(contents, testing::StartsWith("a needle\n")) << size;
  }
  const std::string script = "cat z z | head -c -999 | leapfind find -z needle";
  expect_refusal(script, "truncated");
  EXPECT_THAT(run(script).out, testing::StartsWith("0\n600006\n"));
}

TEST_P(Compressed, IsAnErrorIfCorrupt) {
  std::string packed = contents_of(folder() / "z");
  packed[packed.size() / 2] ^= 0x10;
  write("bad", packed);
  expect_refusal("leapfind find -z needle bad", "at byte");
  expect_refusal("cat z t | leapfind find -z needle", "not compressed");
}

INSTANTIATE_TEST_SUITE_P(Format, Compressed, testing::Values("gzip", "bzip2", "xz", "zstd", "lz4"),
                         [](const auto& format) { return format.param; });

using Decoder = Shell;

TEST_F(Decoder, SaysWhereGzipIsCorruptNearItsEnd) {
  expect_refusal("leapfind find -z needle " LEAPFIND_SOURCE
                 "/tests/fuzz/corpus/decompress/bad-distance-near-the-end",
                 "at byte 28,");
}

TEST_F(Decoder, UnpacksLzmaAtEveryPreset) {
  for (const std::string options :
       {"-0", "-1", "-2", "-3", "-4", "-5", "-6", "-7", "-8", "-9", "--lzma1=lc=1,pb=0,dict=3MiB"})
    EXPECT_EQ(output("echo a needle | xz -F lzma " + options + " | leapfind find -z needle"),
              "2\n");
  expect_refusal("seq 9999 | lzma | head -c 999 | leapfind find -z needle", "truncated");
  EXPECT_EQ(output(on("]\\0\\0\\x01\\0 needle, and more", "find -z needle")), "6\n");
}

TEST_F(Decoder, NamesWhatItCannotUnpack) {
  output("yes a needle | head -n 999 > t; gzip -k t; seq 99999 > long");
  for (const auto& [script, format] : std::vector<std::pair<std::string, std::string>>{
           {"compress -b12 < t > f", "with compress"},
           {"compress < t > f", "with compress"},
           {"pigz -z < t > f", "zlib"},
           {"pigz -z -3 < t > f", "zlib"},
           {"lz4 -l < t > f", "legacy"},
           {"gzip < t.gz > f", "zcat FILE"},
           {"tar -cf f long t.gz", "tar -xf"},
           {"tar -czf f t.gz", "tar -xf"},
           {"printf 'BAM\\1\\0\\0\\0\\0' | bgzip > f", "samtools fastq"},
           {"printf 'CRAM\\3\\0' > f", "samtools fastq"}}) {
    expect_warning(script + "; leapfind find -z 'a needle\na needle\na' f", "", format);
  }
  expect_warning("brotli -f t; leapfind find -z pin t.br", "", "brotli -dc");
  expect_refusal("printf 'BAM\\1' | bgzip | leapfind find --fastq ACGT", "samtools fastq");
  EXPECT_EQ(
      output("echo 'x^2 + y^2 = 1' > com.br; tar -cf f t long; leapfind find -zl y^2 com.br f"),
      "com.br\n");
}

TEST_F(Decoder, NoticesBgzipThatIsCutAfterABlock) {
  output("echo a needle | bgzip > whole; head -c -28 whole > cut");
  expect_warning("leapfind find -zc needle cut", "1\n", "end marker");
  expect_warning("cat whole cut | leapfind find -zc -x 61", "2\n", "end marker");
  EXPECT_EQ(output("cat whole whole | leapfind find -zc needle"), "2\n");
  expect_refusal("leapfind find --patterns cut whole", "end marker");
}

TEST_F(Decoder, GivesTheSameOnThreadsAsOnOneForFilesOfManyMembers) {
  output(
      "seq 1200000 > t; bgzip -l1 < t > blocks; split -b 524288 --filter 'zstd -1' t > frames; "
      "split -b 300000 --filter 'zstd -1 --no-check' t > unchecked; pzstd -q -1 -c t > parallel; "
      "head -c 40000000 /dev/zero | zstd > large; cat frames large frames > with_large; "
      "{ cat blocks; head -c 999 /dev/zero; gzip -1 < t; cat frames blocks; } > mixed");
  const auto on_threads = [&](const std::string& arguments) {
    Outcome outcome = run("leapfind find -z -j3 " + arguments);
    EXPECT_EQ(outcome, run("leapfind find -z -j1 " + arguments)) << arguments;
    return outcome;
  };
  const std::string offsets = output("grep -bo 7777 t | cut -d: -f1");
  for (const std::string file : {"blocks", "frames", "unchecked", "parallel"}) {
    EXPECT_EQ(on_threads("7777 " + file), (Outcome{0, offsets})) << file;
    EXPECT_EQ(on_threads("-cw -e 1199999 -e 12 " + file), (Outcome{0, "2\n"})) << file;
    output("head -c -5000 " + file + " > cut; cp " + file + " flawed; " +
           "printf 12345678 | dd of=flawed bs=1 seek=$(($(stat -c%s flawed) * 2 / 3)) " +
           "conv=notrunc status=none");
    EXPECT_THAT(on_threads("7777 cut").err, testing::HasSubstr("truncated")) << file;
    // How much of the flawed member comes out depends on the sizes of the reads.
    if (file != "unchecked")
      expect_refusal("leapfind find -z -j3 -c 7777 flawed", "stream ends at");
  }
  EXPECT_EQ(on_threads("-c 1199999 with_large"), (Outcome{0, "2\n"}));
  EXPECT_EQ(on_threads("-c 1199999 mixed"), (Outcome{0, "4\n"}));
  expect_warning("head -c -28 blocks > cut; leapfind find -j3 -zc 1199999 cut", "1\n",
                 "end marker");
}

TEST_F(Decoder, SaysThatADictionaryIsNeeded) {
  output(
      "mkdir s; for i in {1..99}; do seq $i 7 999 > s/$i; done; zstd -q --train --maxdict=2000 -o "
      "d s/*");
  for (const std::string packer : {"zstd -D d", "zstd -D d --no-dictID", "lz4 -D d"})
    expect_refusal(packer + " < s/5 | leapfind find -z 1", "needs a dictionary");
}

TEST_F(Decoder, RefusesAWindowPastTheLimit) {
  expect_refusal("echo a | zstd --long=28 | leapfind find -z a", "limit of 128 MiB");
}

TEST_F(Decoder, TakesBoundedMemoryAtAnyRatio) {
#ifdef LEAPFIND_SANITIZED
  GTEST_SKIP() << "the sanitizers cannot run under a limit on address space";
#endif
  EXPECT_EQ(output("head -c 300M /dev/zero | zstd > z; ulimit -v 65536; leapfind find -zc -x 00 z"),
            "314572800\n");
}

}  // namespace
}  // namespace leapfind::test
