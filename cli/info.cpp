#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include <leapfind/autotune.hpp>
#include <leapfind/unicode.hpp>

#include "cli/commands.hpp"
#include "cli/platform/terminal.hpp"
#include "core/messages.hpp"
#include "api/access.hpp"
#include "plan/tuning.hpp"
#include "report/units.hpp"

namespace leapfind::cli {
namespace {

std::ptrdiff_t rules_in(const detail::Tuning& tuning) {
  return std::ranges::count(tuning.rules, true, &detail::TunedRule::applies);
}

void print_json(const autotune::Machine& machine, const detail::Tuning& tuning) {
  using Json = nlohmann::ordered_json;
  Json targets = Json::array();
  for (const detail::Target* target : detail::usable_targets()) targets.push_back(target->name);
  Json measured = Json::array();
  for (const autotune::Bandwidth& cache : tuning.measured_caches) measured.push_back(cache.size);
  const Json info = {
      {"version", version()},
      {"unicode", unicode_version()},
      {"cpu", detail::cpu_name()},
      {"cores", machine.cores},
      {"targets", targets},
      {"caches", {{"reported", machine.reported_caches}, {"measured", measured}}},
      {"profile",
       {{"in_use", !tuning.rules.empty()},
        {"description", tuning.description},
        {"rules", rules_in(tuning)}}},
  };
  print(info.dump(2, ' ', false, Json::error_handler_t::replace) + "\n");
}

}  // namespace

int run_info(bool json) {
  const autotune::Machine machine = autotune::describe_machine();
  const detail::Tuning& tuning = *detail::Access::tuning(Profile::active());
  if (json) {
    print_json(machine, tuning);
    return exit_found;
  }
  const std::string reported = detail::listed(
      machine.reported_caches, [](std::size_t size) { return autotune::size_text(size); });
  print(fmt::format(
      "version: {}\nunicode: {}\ncpu: {}\ncores: {}\ntargets: {}\ncaches, as reported: {}\n",
      version(), unicode_version(), detail::cpu_name(), machine.cores,
      detail::usable_target_names(), reported.empty() ? "unknown" : reported));
  if (!tuning.measured_caches.empty()) {
    print("caches, as measured: " + autotune::caches_text(tuning.measured_caches) + "\n");
  }
  print("profile: " + tuning.description);
  print(tuning.rules.empty() ? "; the built-in plans apply\n"
                             : fmt::format(" ({} rules)\n", rules_in(tuning)));
  return exit_found;
}

}  // namespace leapfind::cli
