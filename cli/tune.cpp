#include <leapfind/autotune.hpp>
#include <leapfind/paths.hpp>

#include "cli/condition.hpp"
#include "cli/file_options.hpp"
#include "cli/query.hpp"
#include "cli/terminal.hpp"

namespace leapfind::cli {
namespace {

// A file's format and encoding decide the search that `find` runs on it. A pipe cannot be read
// twice, so only a regular file is asked.
MatchSearch as_run_on_samples(const MatchSearch& search, const FileSearcher& files,
                              const TuneArguments& arguments, bool needs_a_file) {
  for (const std::string& path : arguments.samples) {
    if (path == "-" || !std::filesystem::is_regular_file(to_path(path))) continue;
    InputFile file(path);
    return files.search_for(file);
  }
  if (needs_a_file)
    throw std::invalid_argument("--wide and --encoding need a sample that is a regular file");
  return search;
}

}  // namespace

int run_tune(const TuneArguments& arguments, const PatternArguments& pattern,
             const SearchArguments& search, const WhereArguments& where) {
  autotune::TuneOptions options{.budget_seconds = arguments.budget,
                                .kernels = arguments.kernels,
                                .progress = show_progress,
                                .call_sizes = arguments.call_sizes};
  bool each_alone = false;
  if (!where.condition.empty()) {
    options.searcher = searcher_from(where);
  } else if (pattern.from_options()) {
    const Query query(pattern, search);
    for (const std::string& warning : query.warnings()) complain("warning: " + warning);
    options.searcher = query.searcher("");
    each_alone = query.keeps_patterns_apart();
  }
  for (const std::string& path : arguments.samples) {
    std::string& text = options.samples.emplace_back(autotune::read_sample(to_path(path))).text;
    if (search.ignore_space) std::erase_if(text, is_white);
  }
  std::optional<FileSearcher> files;
  if (options.searcher) {
    FileOptions reading = file_options_from(search, /*seeks_bytes=*/pattern.hex);
    reading.wide = pattern.wide;
    reading.each_alone = each_alone;
    options.searcher =
        as_run_on_samples(*options.searcher, files.emplace(*options.searcher, reading), arguments,
                          pattern.wide || (search.encoding && !search.is_raw()));
  }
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
