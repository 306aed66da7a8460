#include <leapfind/autotune.hpp>
#include <leapfind/paths.hpp>

#include "cli/condition.hpp"
#include "cli/query.hpp"
#include "cli/terminal.hpp"

namespace leapfind::cli {

int run_tune(const TuneArguments& arguments, const PatternArguments& pattern,
             const SearchArguments& search, const WhereArguments& where) {
  autotune::TuneOptions options{.budget_seconds = arguments.budget,
                                .kernels = arguments.kernels,
                                .progress = show_progress,
                                .call_sizes = arguments.call_sizes};
  if (!where.condition.empty()) {
    options.searcher = searcher_from(where);
  } else if (pattern.from_options()) {
    const Query query(pattern, search);
    for (const std::string& warning : query.warnings()) complain("warning: " + warning);
    options.searcher = query.searcher("");
  }
  for (const std::string& path : arguments.samples)
    options.samples.push_back(autotune::read_sample(to_path(path)));
  std::filesystem::path destination;
  if (!arguments.dry_run) {
    destination = autotune::writable_profile_file(
        arguments.output ? to_path(*arguments.output) : autotune::default_profile_path());
  }

  const autotune::TuneResult result = autotune::tune(options);
  erase_progress();
  // Saved before anything is printed, so that a closed pipe loses nothing.
  std::optional<autotune::Saved> saved;
  if (!arguments.dry_run) saved = autotune::save_profile(result.profile, destination);
  for (const std::string& plan : result.rejected)
    complain("rejected " + plan + ": it gave a wrong result, which is a bug; please report it");
  if (arguments.verbose) print(workloads_text(result.profile) + "\n");
  print(summary_text(result.profile));
  if (saved && saved->set_aside)
    complain("the old file was no profile of this CPU and target; it is kept as " +
             from_path(*saved->set_aside));
  complain(saved ? "wrote " + from_path(saved->file) : "a dry run: nothing was written");
  return exit_found;
}

}  // namespace leapfind::cli
