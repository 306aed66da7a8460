// Runs the command as a user would: from a shell, in a folder that is also the home folder.
#pragma once

#include <gmock/gmock.h>
#include <sys/wait.h>

#include <algorithm>
#include <string>

#include "support/scratch.hpp"

namespace leapfind::test {

struct Outcome {
  int code;
  std::string out;
  std::string err{};

  bool operator==(const Outcome&) const = default;
  friend std::ostream& operator<<(std::ostream& stream, const Outcome& it) {
    return stream << "exit " << it.code << ", out [" << it.out << "], err [" << it.err << "]";
  }
};

class Shell : public testing::Test, public Scratch {
 protected:
  Outcome run(const std::string& script) const {
    write(".script", "cd \"$(dirname \"$0\")\"; export HOME=$PWD PATH='" LEAPFIND_BUILD
                     "':$PATH\n"
                     "unset XDG_CONFIG_HOME LEAPFIND_PROFILE NO_COLOR\n"
                     "exec </dev/null >.out 2>.err\n" +
                         script + "\n");
    const int status = std::system(("bash '" + (folder() / ".script").native() + "'").c_str());
    return {WEXITSTATUS(status), contents_of(folder() / ".out"), contents_of(folder() / ".err")};
  }

  // The output of a script that must succeed in silence.
  std::string output(const std::string& script) const {
    const Outcome outcome = run(script);
    EXPECT_EQ(outcome, (Outcome{0, outcome.out})) << script;
    return outcome.out;
  }

  // A script that runs the command on a file "f". `contents` are in printf's notation.
  static std::string on(const std::string& contents, const std::string& arguments) {
    return "printf -- '" + contents + "' > f; leapfind " + arguments + " f";
  }

  // Expects one warning, which changes neither the output nor the exit code.
  void expect_warning(const std::string& script, const std::string& out,
                      const std::string& remedy) const {
    const Outcome outcome = run(script);
    EXPECT_EQ(outcome.out, out) << script;
    EXPECT_THAT(outcome.err, testing::HasSubstr(remedy)) << script;
    EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << script << ": " << outcome;
    EXPECT_EQ(run(script + " --no-hints"), (Outcome{outcome.code, out})) << script;
  }

  // Expects exit code 2, and one line that holds `cause`.
  void expect_refusal(const std::string& script, const std::string& cause) const {
    const Outcome outcome = run(script);
    EXPECT_EQ(outcome.code, 2) << script;
    EXPECT_THAT(outcome.err, testing::HasSubstr(cause)) << script;
    EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << outcome;
  }
};

}  // namespace leapfind::test
