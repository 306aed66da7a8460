// Links, long paths and descriptors, as the system may hand them over.

#include <fcntl.h>
#include <unistd.h>

#include "files/platform/file.hpp"
#include "support/shell.hpp"

namespace leapfind::test {
namespace {

using System = Shell;

TEST_F(System, LinksAreCountedOrFollowed) {
  write("elsewhere/a", "a needle");
  write("elsewhere/deep/b", "needle");
  output(
      "mkdir d; ln -s ../elsewhere/a d/a; ln -s ../elsewhere/deep d/one; ln -s one d/two; ln -s . "
      "d/self");
  expect_warning("leapfind find -r needle d", "", "4 symbolic links; use -R");
  EXPECT_EQ(output("leapfind find -R needle d"), "d/a:2\nd/one/b:0\n");
  EXPECT_EQ(output("cd d; leapfind find -Rc needle"), "a:1\none/b:1\n");
  EXPECT_EQ(output("mkfifo pipe; ln -s ../pipe d/pipe; leapfind find -Rl needle d d"),
            "d/a\nd/one/b\n");
  expect_refusal("ln -s nowhere d/z; leapfind find -R needle d", "d/z: No such file");
}

TEST_F(System, APathMayBeLongerThanTheSystemTakes) {
  const std::string name(200, 'n');
  std::string path = "d";
  for (int depth = 0; depth < 30; ++depth) path += "/" + name;
  output("mkdir d; cd d; for i in {1..30}; do mkdir " + name + "; cd " + name +
         "; done; echo a needle > f");
  EXPECT_EQ(output("leapfind find -r needle d"), path + "/f:2\n");
  EXPECT_EQ(output("leapfind find -R needle " + path), path + "/f:2\n");
  EXPECT_EQ(output("leapfind find needle " + path + "/f; rm -r d"), "2\n");
}

// dd leaves the flag on the pipe, where the next command finds it.
TEST_F(System, ANonBlockingPipeIsWaitedFor) {
  EXPECT_EQ(output("{ sleep 0.3; echo a needle; } | { dd iflag=nonblock count=0 status=none; "
                   "leapfind find needle; }"),
            "2\n");
  write("t", std::string(200'000, 'a'));
  EXPECT_EQ(
      output(
          "{ dd oflag=nonblock count=0 status=none; leapfind find a t; } | { sleep 0.3; wc -l; }"),
      "200000\n");
}

TEST_F(System, ABackslashInShiftJisIsFoundByEverySearch) {
  for (const std::string encoding :
       {"SHIFT_JIS", "SJIS", "MS_KANJI", "SHIFT_JISX0213", "JOHAB", "CP932"}) {
    for (const std::string pattern : {"'C:\\dir~'", "-u 'C:\\dir~'", "-ui 'c:\\DIR~'",
                                      "-w 'C:\\dir'", "--classes '.:\\\\dir~'"}) {
      EXPECT_EQ(output(on("C:\\\\dir~", "find --encoding " + encoding + " " + pattern)), "0\n");
    }
  }
  EXPECT_EQ(output(on("\\x95\\x5c\\\\1", "find -u --encoding SHIFT_JIS '\\'")), "2\n");
  EXPECT_EQ(output("leapfind find -u --encoding SHIFT_JIS ¥1 f"), "2\n");
  expect_refusal("leapfind find -u --encoding SHIFT_JIS -e ¥ -e '\\' f", "one byte");
}

TEST_F(System, AColdFileIsNotCachedToAUserWhoMayNotWriteIt) {
  constexpr size_t size = 16 << 20;
  constexpr size_t step = 256 << 10;
  const files::File file(write("t", std::string(size, 'a')));
  EXPECT_TRUE(file.system().is_cached(step));
  fdatasync(file.descriptor());
  posix_fadvise(file.descriptor(), 0, 0, POSIX_FADV_DONTNEED);
  if (run("echo $(fincore -nbo RES t)").out != "0\n") GTEST_SKIP() << "the file stays cached";
  const pid_t child = fork();
  if (child == 0) {
    if (geteuid() == 0 && setuid(65534) != 0) _exit(2);
    // A disk is seldom fast enough to pass for memory, so many pages are tried. They are tried
    // backwards, because the system reads ahead.
    for (size_t offset = size - step; offset > 0; offset -= step) {
      if (file.system().is_cached(offset)) _exit(1);
    }
    _exit(0);
  }
  int status = 0;
  waitpid(child, &status, 0);
  if (WEXITSTATUS(status) == 2) GTEST_SKIP() << "there is no other user to be";
  EXPECT_EQ(status, 0);
}

}  // namespace
}  // namespace leapfind::test
