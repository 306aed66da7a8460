#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <iostream>

#include "core/messages.hpp"
#include "core/target.hpp"
#include "peers.hpp"
#include "suite.hpp"

namespace leapfind::bench {
namespace {

struct Suite {
  std::string_view name;
  Report (*add)(const Settings&);
};

constexpr auto suites = std::to_array<Suite>({
    {"grid", grid_suite},
    {"find_all", find_all_suite},
    {"memory", memory_suite},
    {"reverse", reverse_suite},
    {"caseless", caseless_suite},
    {"byte", byte_suite},
    {"short", short_suite},
    {"calls", calls_suite},
    {"rows", rows_suite},
    {"rules", rules_suite},
    {"which", which_suite},
    {"wide", wide_suite},
    {"hard", hard_suite},
    {"skip", skip_suite},
    {"qlqs", qlqs_suite},
    {"windows", windows_suite},
    {"numeric", numeric_suite},
    {"motifs", motifs_suite},
    {"motif_files", motif_files_suite},
    {"edits", edits_suite},
    {"select", select_suite},
    {"gaps", gaps_suite},
    {"sets", sets_suite},
    {"lists", lists_suite},
    {"inexact_sets", inexact_sets_suite},
    {"edit_sets", edit_sets_suite},
    {"set_building", set_building_suite},
    {"set_files", set_files_suite},
    {"unicode", unicode_suite},
    {"unicode_files", unicode_files_suite},
    {"threads", threads_suite},
    {"stream", stream_suite},
    {"files", files_suite},
    {"formats", formats_suite},
    {"replace", replace_suite},
    {"scale", scale_suite},
    {"sweep", sweep_suite},
    {"user_agents", user_agents_suite},
    {"tuned", tuned_suite},
    {"tuning", tuning_suite},
});

std::string usage() {
  return "usage: leapfind_bench [SUITE...] [--development | --texts FOLDER] [--profile FILE] "
         "[--seed N] "
         "[--out FOLDER] [--benchmark_...]\nsuites: " +
         detail::listed(suites, [](const Suite& suite) { return suite.name; });
}

std::vector<Suite> parse(std::span<char*> arguments, Settings& settings) {
  std::vector<Suite> chosen;
  for (size_t i = 0; i < arguments.size(); ++i) {
    const std::string_view word = arguments[i];
    const bool has_value = i + 1 < arguments.size();
    if (word == "--texts" && has_value) {
      settings.texts = read_texts(settings.languages = settings.rows = arguments[++i]);
    } else if (word == "--development") {
      settings.texts = read_texts(LEAPFIND_BENCH_FOLDER "/corpus/development");
      settings.languages = LEAPFIND_BENCH_FOLDER "/corpus/development/languages";
      settings.rows = LEAPFIND_BENCH_FOLDER "/corpus/development/rows";
      settings.texts.push_back({"random2", random_text("ab", 4'000'000)});
      settings.texts.push_back({"random32", random_text(thirty_two_symbols, 4'000'000)});
    } else if (word == "--profile" && has_value) {
      if (!settings.profile) settings.profile_file = arguments[i + 1];
      (settings.profile ? settings.second_profile : settings.profile) =
          Profile::load(arguments[++i]);
    } else if (word == "--seed" && has_value) {
      settings.seed = std::strtoull(arguments[++i], nullptr, 10);
    } else if (word == "--out" && has_value) {
      settings.out = arguments[++i];
    } else if (const auto* suite = std::ranges::find(suites, word, &Suite::name);
               suite != suites.end()) {
      chosen.push_back(*suite);
    } else {
      throw std::invalid_argument("unexpected " + quote(word) + "\n" + usage());
    }
  }
  if (chosen.empty()) chosen.push_back(suites.front());
  if (settings.texts.empty()) settings.texts = read_texts(LEAPFIND_BENCH_FOLDER "/corpus/held-out");
  return chosen;
}

// Google Benchmark does not tell what it has made of this flag.
size_t repetitions_in(std::span<char*> arguments) {
  constexpr std::string_view flag = "--benchmark_repetitions=";
  size_t repetitions = 1;
  for (const std::string_view word : arguments) {
    if (word.starts_with(flag))
      repetitions = std::max(1UL, std::strtoul(word.data() + flag.size(), nullptr, 10));
  }
  return repetitions;
}

int run(int argc, char** argv) {
  const size_t repetitions = repetitions_in(std::span(argv, static_cast<size_t>(argc)));
  benchmark::Initialize(&argc, argv, [] { std::cout << usage() << "\n"; });
  Settings settings;
  settings.out = LEAPFIND_BENCH_FOLDER "/results";
  settings.languages = LEAPFIND_BENCH_FOLDER "/corpus/held-out/languages";
  settings.rows = LEAPFIND_BENCH_FOLDER "/corpus/held-out/rows";
  std::vector<Report> reports;
  for (const Suite& suite :
       parse(std::span(argv, static_cast<size_t>(argc)).subspan(1), settings)) {
    reports.push_back(suite.add(settings));
  }
  std::string heading =
      fmt::format("{}, up to {}\n", detail::cpu_name(), detail::best_target().name);
  for (const std::string& peer : skipped_peers())
    heading += "skipped: " + peer + " is not installed\n";
  settings.save("results.md", heading);
  const bool is_right = hold_contests(repetitions);
  benchmark::RunSpecifiedBenchmarks();
  std::cout << "\n" << heading;
  for (const Report& report : reports) report();
  return is_right ? 0 : 1;
}

}  // namespace

const Sample& Settings::text(std::string_view name) const {
  const std::map<std::string_view, std::string_view> held_out = {{"english", "prose"},
                                                                 {"dna", "genome"},
                                                                 {"executable", "machine-code"},
                                                                 {"source", "records"},
                                                                 {"chinese", "russian"}};
  auto found = std::ranges::find(texts, name, &Sample::name);
  if (found == texts.end() && held_out.contains(name))
    found = std::ranges::find(texts, held_out.at(name), &Sample::name);
  return found == texts.end() ? texts.front() : *found;
}

void Settings::show(const std::string& title, const autotune::Table& table) const {
  std::cout << "\n" << title << "\n" << table.text();
  std::ofstream(out / "results.md", std::ios::app) << "\n" << title << "\n\n" << table.markdown();
}

void Settings::save(const std::string& file, const std::string& contents) const {
  std::filesystem::create_directories(out);
  if (!(std::ofstream(out / file) << contents << std::flush)) {
    throw std::runtime_error("cannot write " + (out / file).native());
  }
}

}  // namespace leapfind::bench

int main(int argc, char** argv) {
  // Searchers that are given no profile must not pick up the user's.
  setenv("LEAPFIND_PROFILE", "none", 1);
  try {
    return leapfind::bench::run(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "leapfind_bench: " << error.what() << "\n";
    return 2;
  }
}
