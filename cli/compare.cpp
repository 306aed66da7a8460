#include <leapfind/autotune.hpp>
#include <leapfind/compare.hpp>
#include <leapfind/paths.hpp>

#include "cli/commands.hpp"
#include "cli/terminal.hpp"

namespace leapfind::cli {

int run_compare(const CompareArguments& arguments) {
  const auto& [paths, page, fail_below, json] = arguments;
  if (fail_below && (paths.size() != 2 || !(*fail_below > 0 && *fail_below <= 100)))
    throw std::invalid_argument(
        "--fail-below takes a ratio such as 0.9, and then two profiles: the old and the new");
  std::vector<autotune::NamedProfile> profiles;
  for (const std::string& path : paths) {
    profiles.push_back({path, autotune::read_profile(to_path(path))});
    std::error_code absent;
    if (page && std::filesystem::equivalent(to_path(path), to_path(*page), absent))
      throw std::invalid_argument("--html would overwrite the profile " + path);
  }
  // As in "--html a.json b.json", where the page's own name was forgotten.
  if (page && page->ends_with(".json"))
    throw std::invalid_argument("--html takes the page to write, not a .json file (got " + *page +
                                ")");
  const autotune::Comparison comparison = profiles.size() == 1
                                              ? compare_with_stored(std::move(profiles[0]))
                                              : autotune::compare(std::move(profiles));
  if (page) write_file(to_path(*page), to_html(comparison));
  print(json ? to_json(comparison) : to_text(comparison));
  if (comparison.shared.empty())
    throw std::invalid_argument(
        "the profiles have no workload in common; tune each on the same samples and patterns");
  if (!fail_below) return exit_found;
  const std::vector<std::string> slower = slower_than(comparison, *fail_below);
  for (const std::string& line : slower) complain(line);
  return slower.empty() ? exit_found : exit_not_found;
}

}  // namespace leapfind::cli
