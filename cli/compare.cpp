#include <leapfind/autotune.hpp>
#include <leapfind/compare.hpp>
#include <leapfind/paths.hpp>

#include "cli/commands.hpp"
#include "cli/terminal.hpp"

namespace leapfind::cli {

int run_compare(const std::vector<std::string>& paths, const std::optional<std::string>& page,
                bool json) {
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
  const autotune::Comparison comparison = autotune::compare(std::move(profiles));
  if (page) write_file(to_path(*page), to_html(comparison));
  print(json ? to_json(comparison) : to_text(comparison));
  return exit_found;
}

}  // namespace leapfind::cli
