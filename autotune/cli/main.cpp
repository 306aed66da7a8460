// The command line. This is the only file that includes CLI11, which is slow to compile.

#include <CLI/CLI.hpp>
#include <csignal>

#include <leapfind/leapfind.hpp>

#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "core/words.hpp"
#include "dispatch/target.hpp"

namespace leapfind::cli {
namespace {

constexpr const char* examples = R"(Examples:
  leapfind find needle notes.txt            the byte offset of each match
  leapfind find -c -i error *.log           a count for each file, ignoring case
  leapfind find -x '7f 45 4c 46' disk.img   a pattern in hex
  leapfind find --kernel gram:q=8@scalar 'a long pattern' book.txt
  leapfind explain needle notes.txt         the plan, why, and its speed
  leapfind tune sample.txt                  write a profile for this CPU

Exit codes: 0 found, 1 not found, 2 error. 'leapfind COMMAND --help' lists a command's options.)";

// For the options whose absence differs from an empty value.
CLI::Option* add_optional(CLI::App& app, const std::string& name, std::optional<std::string>& value,
                          const std::string& type, const std::string& help) {
  return app
      .add_option_function<std::string>(
          name, [&value](const std::string& text) { value = text; }, help)
      ->type_name(type);
}

// How many of the words after `word` are its values.
int values_after(const CLI::App& command, const std::string& word) {
  const auto values_of = [&](const std::string& name) {
    const CLI::Option* option = command.get_option_no_throw(name);
    return option == nullptr ? 0 : option->get_items_expected_min();
  };
  if (word.starts_with("--")) return values_of(word);
  for (std::size_t i = 1; i < word.size(); ++i) {
    if (const int values = values_of({'-', word[i]}); values > 0)
      return i + 1 == word.size() ? values : 0;
  }
  return 0;
}

// Removes and returns the words that are no options. CLI11 would find lists and commands in a
// pattern such as "[a,b]", "{}" or "++".
std::vector<std::string> take_operands(const CLI::App& app, std::vector<std::string>& words) {
  const auto named = app.get_subcommands(
      [&](const CLI::App* one) { return !words.empty() && one->get_name() == words[0]; });
  if (named.empty() ||
      named[0]->get_options([](const CLI::Option* one) { return one->get_positional(); }).empty())
    return {};
  std::vector<std::string> options = {words[0]};
  std::vector<std::string> operands;
  int values = 0;
  bool options_ended = false;
  for (const std::string& word : std::span(words).subspan(1)) {
    if (values > 0) {
      --values;
      options.push_back(word);
    } else if (options_ended || word.size() < 2 || word[0] != '-') {
      operands.push_back(word);
    } else if (word == "--") {
      options_ended = true;
    } else if (word[1] >= '0' && word[1] <= '9') {
      operands.push_back(word);  // a negative number
    } else {
      values = values_after(*named[0], word);
      options.push_back(word);
    }
  }
  words = options;
  return operands;
}

// For the help alone: `take_operands` collects them.
void describe_operands(CLI::App& app, const std::string& name, const std::string& help) {
  app.add_option(name, help)->type_name("");
}

void add_pattern_options(CLI::App& app, PatternArguments& pattern) {
  app.add_flag("-i,--ignore-case", pattern.ignore_case, "Treat A-Z and a-z as equal");
  app.add_flag("-x,--hex", pattern.hex, "The pattern is in hex");
  add_optional(app, "-f,--pattern-file", pattern.pattern_file, "FILE",
               "Take this whole file as the pattern, in place of PATTERN");
  app.add_option("--kernel", pattern.kernel, "Force a plan: name[:key=value,...][@target]")
      ->type_name("PLAN");
  add_optional(app, "--profile", pattern.profile, "FILE", "Plan with this profile, or with 'none'");
}

void add_search_options(CLI::App& app, SearchArguments& search) {
  CLI::Option* count = app.add_flag("-c,--count", search.count, "Print the number of matches");
  CLI::Option* first =
      app.add_flag("--first", search.first, "Print the first match only")->excludes(count);
  app.add_flag("--last", search.last, "Print the last match only")
      ->excludes(count)
      ->excludes(first);
  app.add_flag("--overlap", search.overlap, "Include matches that start inside another");
}

void add_tune_options(CLI::App& app, TuneArguments& tune) {
  describe_operands(app, "SAMPLE", "Texts like yours; by default, generated ones");
  add_optional(app, "-o,--output", tune.output, "FILE", "The profile to write or add to");
  app.add_option("--budget", tune.budget, "The time to take (30)")->type_name("SECONDS");
  app.add_option("--kernels", tune.kernels, "The kernels that may compete")
      ->type_name("A,B")
      ->delimiter(',')
      ->allow_extra_args(false);
  add_optional(app, "--patterns", tune.patterns, "FILE", "The patterns to time, one a line");
  app.add_flag("--dry-run", tune.dry_run, "Show the result without writing it");
}

int run(int argc, char** argv) {
  CLI::App app("Exact pattern search, tuned for this CPU.", "leapfind");
  app.set_version_flag("--version", "leapfind " + std::string(version()));
  app.require_subcommand(0, 1);

  PatternArguments pattern;
  SearchArguments search;
  TuneArguments tune;
  std::vector<std::string> operands;
  bool json = false;
  std::function<int()> chosen;
  const auto add_command = [&](const char* name, const char* help,
                               const std::function<int()>& action) -> CLI::App& {
    return *app.add_subcommand(name, help)->callback([&chosen, action] { chosen = action; });
  };

  CLI::App& find = add_command("find", "Print the offsets of a pattern",
                               [&] { return run_find(pattern, search); });
  describe_operands(find, "PATTERN_AND_FILES",
                    "PATTERN, then each FILE; none, or -, is standard input");
  add_search_options(find, search);
  add_pattern_options(find, pattern);

  add_tune_options(add_command("tune", "Measure this machine and write its profile",
                               [&] { return run_tune(tune); }),
                   tune);

  CLI::App& explain = add_command("explain", "Show the plan for a pattern, and why",
                                  [&] { return run_explain(pattern); });
  describe_operands(explain, "PATTERN_AND_FILE", "PATTERN, and a FILE to try it on");
  add_pattern_options(explain, pattern);

  add_command("kernels", "List the kernels and their parameters", run_kernels);
  add_command("info", "Show the CPU, its targets and caches, and the profile", [&] {
    return run_info(json);
  }).add_flag("--json", json, "Print JSON");
  app.footer(examples);

  const std::string commands =
      detail::listed(app.get_subcommands({}), [](const CLI::App* one) { return one->get_name(); });
  try {
    std::vector<std::string> words(argv + std::min(argc, 1), argv + argc);
    operands = take_operands(app, words);
    app.parse(std::vector(words.rbegin(), words.rend()));
  } catch (const CLI::CallForVersion& request) {
    print(request.what() + std::string("\n"));
    return exit_found;
  } catch (const CLI::Success&) {
    print(app.help());
    return exit_found;
  } catch (const CLI::ParseError& error) {
    const auto given = app.get_subcommands();
    throw std::invalid_argument(
        error.what() + (given.empty() ? "; the commands are " + commands
                                      : "; see 'leapfind " + given[0]->get_name() + " --help'"));
  }
  if (!chosen) throw std::invalid_argument("give a command: " + commands + "; or see --help");
  if (const std::string problem = detail::target_cap_problem(); !problem.empty())
    throw std::invalid_argument(problem);
  pattern.positional = operands;
  tune.samples = operands;
  return chosen();
}

}  // namespace
}  // namespace leapfind::cli

int main(int argc, char** argv) {
  using namespace leapfind::cli;  // NOLINT(google-build-using-namespace)
  // A closed pipe or a file size limit then shows as a failed write.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  const auto fail = [](const char* message) {
    try {
      complain(message);
    } catch (const std::exception&) {
      complain(message);  // the output that was in the way has now been dropped
    }
    return exit_error;
  };
  try {
    const int code = run(argc, argv);
    erase_progress();
    flush_output();
    return code;
  } catch (const OutputClosed&) {
    return exit_found;
  } catch (const std::bad_alloc&) {
    return fail("out of memory");
  } catch (const std::exception& error) {
    return fail(error.what());
  }
}
