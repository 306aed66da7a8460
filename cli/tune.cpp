#include <fmt/format.h>

#include <leapfind/autotune.hpp>

#include "cli/commands.hpp"
#include "cli/input/file.hpp"
#include "cli/terminal.hpp"
#include "core/messages.hpp"
#include "hardware/clock.hpp"
#include "plan/tuning.hpp"
#include "report/table.hpp"
#include "report/units.hpp"
#include "tuner/profile_store.hpp"

namespace leapfind::cli {
namespace {

// One pattern a line, however the file's editor ends lines.
std::vector<std::string> read_patterns(const std::string& path) {
  constexpr std::size_t largest = 16 * detail::mib;
  const std::string contents = input::File(path).read_rest(largest + 1);
  if (contents.size() > largest)
    throw input::InputError(path, "a list of patterns may have at most 16 MiB");
  std::string_view rest = contents;
  if (rest.starts_with("\xFF\xFE") || rest.starts_with("\xFE\xFF")) {
    throw input::InputError(path, "is UTF-16; save the patterns as UTF-8");
  }
  if (rest.starts_with("\xEF\xBB\xBF")) rest.remove_prefix(3);
  std::vector<std::string> patterns;
  while (!rest.empty()) {
    const std::string_view line = rest.substr(0, rest.find_first_of("\r\n"));
    if (!line.empty()) patterns.emplace_back(line);
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
  }
  if (patterns.empty()) throw input::InputError(path, "has no patterns; give one a line");
  return patterns;
}

void print_summary(const autotune::ProfileRecord& profile) {
  print(fmt::format("cpu: {}, up to {}\ncaches, as measured: {}; main memory at {:.0f} GB/s\n\n",
                    profile.cpu, profile.target, autotune::caches_text(profile.machine.caches),
                    profile.machine.memory_speed));
  autotune::Table table(
      {"text", ">length", "tier", "plan", ">GB/s", ">x built-in", ">x memmem", ">of read"});
  for (std::size_t i = 0; i < profile.rules.size(); ++i) {
    const auto& [workload, plan] = profile.rules[i];
    const autotune::Measurement& seen = profile.measurements[i];
    table.add({workload.text, std::to_string(workload.length),
               std::string(detail::to_string(workload.tier)), plan,
               fmt::format("{:.1f}", seen.speed), fmt::format("{:.2f}", seen.speed / seen.built_in),
               fmt::format("{:.1f}", seen.speed / seen.memmem),
               fmt::format("{:.0f}%", 100 * seen.speed / seen.read)});
  }
  print(table.text());
}

}  // namespace

int run_tune(const TuneArguments& arguments) {
  const double start = autotune::steady_seconds();
  autotune::TuneOptions options{
      .budget_seconds = arguments.budget, .kernels = arguments.kernels, .progress = show_progress};
  for (const std::string& path : arguments.samples)
    options.samples.push_back(autotune::read_sample(path));
  if (arguments.patterns) options.patterns = read_patterns(*arguments.patterns);
  std::filesystem::path destination;
  if (!arguments.dry_run) {
    destination =
        autotune::writable_profile_file(arguments.output ? std::filesystem::path(*arguments.output)
                                                         : autotune::default_profile_path());
  }
  // Reading the samples counts against the budget, up to half of it.
  const double spent = autotune::steady_seconds() - start;
  if (arguments.budget > 2 * spent && arguments.budget <= autotune::longest_budget)
    options.budget_seconds -= spent;

  const autotune::TuneResult result = autotune::tune(options);
  erase_progress();
  // Saved before anything is printed, so that a closed pipe loses nothing.
  std::optional<autotune::Saved> saved;
  if (!arguments.dry_run) saved = autotune::save_profile(result.profile, destination);
  for (const std::string& plan : result.rejected) {
    complain("rejected " + plan + ": it gave a wrong result, which is a bug; please report it");
  }
  print_summary(result.profile);
  if (saved && saved->set_aside) {
    complain("the old file was no profile of this CPU and target; it is kept as " +
             saved->set_aside->native());
  }
  complain(saved ? "wrote " + saved->file.native() : "a dry run: nothing was written");
  return exit_found;
}

}  // namespace leapfind::cli
