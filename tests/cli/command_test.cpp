#include <nlohmann/json.hpp>

#include "plan/registry.hpp"
#include "support/oracle.hpp"
#include "support/shell.hpp"

namespace leapfind::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;
using testing::StartsWith;

class Command : public Shell {
 protected:
  Command() { write("t", "TCATCATCAT tcat"); }
};

TEST_F(Command, FindPrintsOffsets) {
  EXPECT_EQ(output("leapfind find TCAT t"), "0\n6\n");
  EXPECT_EQ(output("leapfind find --overlap TCAT < t"), "0\n3\n6\n");
  EXPECT_EQ(output("cat t | leapfind find -ic TCAT -"), "3\n");
  EXPECT_EQ(output("leapfind find --first CAT t"), "1\n");
  EXPECT_EQ(output("leapfind find --last TCATCAT t"), "3\n");
  EXPECT_EQ(output("leapfind find -x '20 74' t"), "10\n");
  EXPECT_EQ(output("printf 'T t' > p; leapfind find --pattern-file p t"), "9\n");
  EXPECT_EQ(output("leapfind find --kernel probe:probes=1@scalar tcat t"), "11\n");
}

TEST_F(Command, FindNamesTheFileAmongSeveral) {
  write("u", "none");
  EXPECT_EQ(output("leapfind find tcat t u"), "t:11\n");
  EXPECT_EQ(output("leapfind find -c tcat t u"), "t:1\nu:0\n");
  const Outcome outcome = run("leapfind find tcat missing t");
  EXPECT_EQ(outcome, (Outcome{2, "t:11\n", "leapfind: missing: No such file or directory\n"}));
}

TEST_F(Command, ExitsWithOneWhenNothingIsFound) {
  EXPECT_EQ(run("leapfind find dog t"), (Outcome{1, ""}));
  EXPECT_EQ(run("leapfind find -c dog t"), (Outcome{1, "0\n"}));
}

TEST_F(Command, TakesAPatternExactlyAsTyped) {
  write("odd", "x [a,b] -c \"q\" find {} [] tune ++");
  EXPECT_EQ(output("leapfind find '[a,b]' odd"), "2\n");
  EXPECT_EQ(output("leapfind find -- -c odd"), "8\n");
  EXPECT_EQ(output("leapfind find '\"q\"' odd"), "11\n");
  EXPECT_EQ(output("leapfind find find odd"), "15\n");
  EXPECT_EQ(output("leapfind find '{}' odd"), "20\n");
  EXPECT_EQ(output("leapfind find '[]' odd"), "23\n");
  EXPECT_EQ(output("leapfind find tune odd"), "26\n");
  EXPECT_EQ(output("leapfind find ++ odd"), "31\n");
  EXPECT_EQ(output("cp odd ./-i; leapfind find -c x -- -i"), "1\n");
}

TEST_F(Command, RefusesBadInputInOneLine) {
  expect_refusal("leapfind find a missing", "missing: No such file");
  expect_refusal("leapfind find a .", "is a folder");
  expect_refusal("leapfind find -x 4g t", "bad hex '4g'");
  expect_refusal("leapfind find -x 414 t", "bad hex '4'");
  expect_refusal("leapfind find '' t", "the pattern is empty");
  expect_refusal("leapfind find", "no pattern");
  expect_refusal("leapfind find --kernel fast a t", "the kernels are aho, ");
  expect_refusal("leapfind find --kernel probe:z=1 a t", "it takes probes");
  expect_refusal("leapfind find --kernel probe@sve2_128 a t", "the targets here are scalar");
  expect_refusal("LEAPFIND_TARGET=z80 leapfind find a t", "targets are scalar");
  expect_refusal("leapfind find --profile t a t", "profile t: it is not valid JSON");
  expect_refusal("leapfind find --first --last a t", "--first");
  expect_refusal("leapfind find --bogus a t", "--bogus");
  expect_refusal("leapfind seek a t", "the commands are find");
  expect_refusal("leapfind", "give a command");
  expect_refusal("leapfind find a $'\\e[2J'", "\\x1b[2J");
}

TEST_F(Command, DescribesItself) {
  EXPECT_EQ(output("leapfind --version"), "leapfind " + std::string(version()) + "\n");
  EXPECT_THAT(output("leapfind --help"), HasSubstr("Examples:"));
  EXPECT_THAT(output("leapfind find --help"), HasSubstr("--pattern-file"));
  std::string names;
  for (const detail::Kernel* kernel : detail::kernels()) names.append(kernel->name).append("\n");
  EXPECT_EQ(output("leapfind kernels | cut -d' ' -f1"), names);
  const auto info = nlohmann::json::parse(output("LEAPFIND_TARGET=scalar leapfind info --json"));
  EXPECT_EQ(info["targets"].dump(), "[\"scalar\"]");
  EXPECT_EQ(info["cpu"], detail::cpu_name());
}

TEST_F(Command, ExplainGivesThePlanAndItsSpeed) {
  EXPECT_THAT(output("leapfind explain needle"), StartsWith("plan: probe:"));
  EXPECT_THAT(output("leapfind explain --kernel twoway TCAT t"),
              ContainsRegex("^plan: twoway@scalar\n.*matches: 3,.*times memmem"));
}

TEST_F(Command, ExplainAndWhereTakeNumericPlans) {
  write("digits", "1421");
  EXPECT_THAT(output("leapfind explain --lt 15 digits"),
              ContainsRegex("^plan: ordered@.*matches: 1,"));
  EXPECT_THAT(output("leapfind explain --multiple-of 7 --width 2 --kernel rolling@scalar"),
              StartsWith("plan: rolling@scalar\n"));
  EXPECT_EQ(output("leapfind where --multiple-of 7 --width 2 --kernel rolling digits"),
            "0\n1\n2\n");
  expect_refusal("leapfind where --lt 15 --kernel probe digits",
                 "the kernels for comparison search are ordered");
}

TEST_F(Command, TuneWritesAProfileThatSearchesThenUse) {
  Random random(1);
  write("genome", random_text(random, "ACGT", 100'000));
  EXPECT_THAT(output("leapfind info"), HasSubstr("the built-in plans apply"));
  const Outcome tuned = run("leapfind tune --budget 0.5 genome");
  EXPECT_EQ(tuned.code, 0) << tuned;
  EXPECT_THAT(tuned.out, ContainsRegex("one exact pattern.*workloads got a rule"));
  EXPECT_LE(std::ranges::count(tuned.out, '\n'), 24);
  EXPECT_THAT(output("leapfind info"), HasSubstr("/.config/leapfind/"));
  EXPECT_THAT(output("leapfind explain ACGTACGT genome"),
              ContainsRegex("(the rule for|tuning on) genome text"));
  EXPECT_EQ(output("leapfind find -c ACGT genome"),
            output("leapfind find --profile none -c ACGT genome"));
  EXPECT_THAT(output("LEAPFIND_PROFILE=none leapfind explain ACGT"), HasSubstr("built-in plan"));
}

TEST_F(Command, ADamagedProfileNeverStopsASearch) {
  write("broken.json", "{\"format\": 1, ");
  EXPECT_EQ(output("LEAPFIND_PROFILE=broken.json leapfind find tcat t"), "11\n");
  EXPECT_THAT(output("LEAPFIND_PROFILE=broken.json leapfind info"), HasSubstr("not valid JSON"));
  EXPECT_EQ(output("env -u HOME leapfind find tcat t"), "11\n");
}

}  // namespace
}  // namespace leapfind::test
