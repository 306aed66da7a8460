#include <leapfind/autotune.hpp>
#include <leapfind/compare.hpp>

#include "cli/commands.hpp"
#include "cli/platform/terminal.hpp"
#include "platform/descriptor.hpp"

namespace leapfind::cli {

int run_compare(const std::vector<std::string>& paths, const std::optional<std::string>& page,
                bool json) {
  std::vector<autotune::NamedProfile> profiles;
  for (const std::string& path : paths) {
    profiles.push_back({path, autotune::read_profile(path)});
    std::error_code absent;
    if (page && std::filesystem::equivalent(path, *page, absent))
      throw std::invalid_argument("--html would overwrite the profile " + path);
  }
  // As in "--html a.json b.json", where the page's own name was forgotten.
  if (page && page->ends_with(".json"))
    throw std::invalid_argument("--html takes the page to write, not a .json file (got " + *page +
                                ")");
  const autotune::Comparison comparison = autotune::compare(std::move(profiles));
  try {
    if (page)
      detail::write_all(detail::Descriptor(*page, O_WRONLY | O_CREAT | O_TRUNC).get(),
                        to_html(comparison));
  } catch (const std::system_error& error) {
    throw std::runtime_error("cannot write " + *page + ": " + error.code().message());
  }
  print(json ? to_json(comparison) : to_text(comparison));
  return exit_found;
}

}  // namespace leapfind::cli
