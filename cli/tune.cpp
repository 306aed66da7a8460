#include <fmt/format.h>

#include <leapfind/input_file.hpp>
#include <leapfind/paths.hpp>
#include <leapfind/report.hpp>
#include <leapfind/utf8.hpp>

#include "cli/commands.hpp"
#include "cli/stopwatch.hpp"
#include "cli/terminal.hpp"

namespace leapfind::cli {
namespace {

// One pattern a line, however the file's editor ends lines.
std::vector<std::string> patterns_to_time(const std::string& path) {
  constexpr std::size_t largest = 16 << 20;
  const std::string contents = InputFile(path).read(largest + 1);
  if (contents.size() > largest)
    throw InputError(path, "a list of patterns may have at most 16 MiB");
  std::string_view rest = contents;
  if (rest.starts_with("\xFF\xFE") || rest.starts_with("\xFE\xFF")) {
    throw InputError(path, "is UTF-16; save the patterns as UTF-8");
  }
  if (rest.starts_with("\xEF\xBB\xBF")) rest.remove_prefix(3);
  std::vector<std::string> patterns;
  while (!rest.empty()) {
    const std::string_view line = rest.substr(0, rest.find_first_of("\r\n"));
    if (!line.empty()) patterns.emplace_back(line);
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
  }
  if (patterns.empty()) throw InputError(path, "has no patterns; give one a line");
  return patterns;
}

std::filesystem::path cost_table_file(const std::string& folder) {
  if (!std::filesystem::is_directory(to_path(folder)))
    throw std::invalid_argument("--cost-table takes a folder (got " + quote(folder) + ")");
  return to_path(folder) / autotune::cost_table_name();
}

}  // namespace

int run_tune(const TuneArguments& arguments) {
  const Stopwatch stopwatch;
  autotune::TuneOptions options{.budget_seconds = arguments.budget,
                                .kernels = arguments.kernels,
                                .progress = show_progress,
                                .call_sizes = arguments.call_sizes};
  for (const std::string& path : arguments.samples)
    options.samples.push_back(autotune::read_sample(to_path(path)));
  if (arguments.patterns) options.patterns = patterns_to_time(*arguments.patterns);
  std::filesystem::path destination;
  if (!arguments.dry_run) {
    destination = autotune::writable_profile_file(
        arguments.output ? to_path(*arguments.output) : autotune::default_profile_path());
  }
  std::optional<std::filesystem::path> table;
  if (arguments.cost_table) table = cost_table_file(*arguments.cost_table);
  // Reading the samples counts against the budget, up to half of it.
  const double spent = stopwatch.seconds();
  if (arguments.budget > 2 * spent && arguments.budget <= autotune::longest_budget)
    options.budget_seconds -= spent;

  const autotune::TuneReport report = autotune::tune_and_report(options);
  const autotune::TuneResult& result = report.result;
  erase_progress();
  // Saved before anything is printed, so that a closed pipe loses nothing.
  std::optional<autotune::Saved> saved;
  if (!arguments.dry_run) saved = autotune::save_profile(result.profile, destination);
  if (table) write_file(*table, report.cost_table);
  for (const std::string& plan : result.rejected) {
    complain("rejected " + plan + ": it gave a wrong result, which is a bug; please report it");
  }
  if (arguments.verbose) print(report.rules + "\n");
  print(report.summary);
  if (saved && saved->set_aside) {
    complain("the old file was no profile of this CPU and target; it is kept as " +
             from_path(*saved->set_aside));
  }
  if (table) complain("wrote " + from_path(*table));
  if (saved) complain("wrote " + from_path(saved->file));
  if (!saved && !table) complain("a dry run: nothing was written");
  return exit_found;
}

}  // namespace leapfind::cli
