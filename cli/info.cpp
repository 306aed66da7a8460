#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include <leapfind/report.hpp>
#include <leapfind/unicode.hpp>

#include "cli/commands.hpp"
#include "cli/terminal.hpp"

namespace leapfind::cli {
namespace {

void print_json(const autotune::Machine& machine, const autotune::Setup& setup) {
  using Json = nlohmann::ordered_json;
  Json measured = Json::array();
  for (const autotune::Bandwidth& cache : setup.measured_caches) measured.push_back(cache.size);
  const Json info = {
      {"version", version()},
      {"unicode", unicode_version()},
      {"cpu", setup.cpu},
      {"cores", machine.cores},
      {"targets", setup.targets},
      {"caches", {{"reported", machine.reported_caches}, {"measured", measured}}},
      {"profile",
       {{"in_use", !Profile::active().empty()},
        {"description", Profile::active().description()},
        {"rules", setup.rules}}},
  };
  print(info.dump(2, ' ', false, Json::error_handler_t::replace) + "\n");
}

}  // namespace

int run_info(bool json) {
  const autotune::Machine machine = autotune::describe_machine();
  const autotune::Setup setup = autotune::describe_setup();
  if (json) {
    print_json(machine, setup);
    return exit_found;
  }
  std::vector<std::string> reported;
  for (const std::size_t size : machine.reported_caches)
    reported.push_back(autotune::size_text(static_cast<double>(size)));
  print(fmt::format(
      "version: {}\nunicode: {}\ncpu: {}\ncores: {}\ntargets: {}{}\ncaches, as reported: {}\n",
      version(), unicode_version(), setup.cpu, machine.cores, fmt::join(setup.targets, ", "),
      setup.capped ? " (capped by LEAPFIND_TARGET)" : "",
      reported.empty() ? "unknown" : fmt::format("{}", fmt::join(reported, ", "))));
  if (!setup.measured_caches.empty()) {
    print("caches, as measured: " + autotune::caches_text(setup.measured_caches) + "\n");
  }
  print("profile: " + Profile::active().description());
  print(Profile::active().empty() ? "; the built-in plans apply\n"
                                  : fmt::format(" ({} rules)\n", setup.rules));
  return exit_found;
}

}  // namespace leapfind::cli
