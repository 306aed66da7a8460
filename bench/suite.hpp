// The suites. Each adds its cells, and returns the function that reports them once they have run.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>

#include <leapfind/leapfind.hpp>

#include "corpus.hpp"
#include "sheet.hpp"

namespace leapfind::bench {

struct Settings {
  std::vector<Sample> texts;
  // Texts in several languages, for the Unicode search.
  std::filesystem::path languages;
  // Texts of the kinds that hosts search in rows and packets.
  std::filesystem::path rows;
  // Adds the contender "tuned" beside "leapfind", which has no profile.
  std::optional<Profile> profile;
  std::filesystem::path profile_file;
  std::optional<Profile> second_profile;
  std::uint64_t seed = 1;
  std::filesystem::path out;

  // The text of that name, or its counterpart in the held-out corpus, or else the first.
  const Sample& text(std::string_view name) const;
  // Prints a table, and adds it to results.md in the output folder.
  void show(const std::string& title, const autotune::Table& table) const;
  void save(const std::string& file, const std::string& contents) const;
};

using Report = std::function<void()>;

Report grid_suite(const Settings& settings);
Report find_all_suite(const Settings& settings);
Report memory_suite(const Settings& settings);
Report reverse_suite(const Settings& settings);
Report caseless_suite(const Settings& settings);
Report byte_suite(const Settings& settings);
Report short_suite(const Settings& settings);
Report calls_suite(const Settings& settings);
Report rows_suite(const Settings& settings);
Report rules_suite(const Settings& settings);
Report which_suite(const Settings& settings);
Report wide_suite(const Settings& settings);
Report hard_suite(const Settings& settings);
Report numeric_suite(const Settings& settings);
Report motifs_suite(const Settings& settings);
Report motif_files_suite(const Settings& settings);
Report edits_suite(const Settings& settings);
Report select_suite(const Settings& settings);
Report gaps_suite(const Settings& settings);
Report sets_suite(const Settings& settings);
Report lists_suite(const Settings& settings);
Report inexact_sets_suite(const Settings& settings);
Report edit_sets_suite(const Settings& settings);
Report sweep_suite(const Settings& settings);
Report set_building_suite(const Settings& settings);
Report set_files_suite(const Settings& settings);
Report unicode_suite(const Settings& settings);
Report unicode_files_suite(const Settings& settings);
Report skip_suite(const Settings& settings);
Report qlqs_suite(const Settings& settings);
Report windows_suite(const Settings& settings);
Report threads_suite(const Settings& settings);
Report stream_suite(const Settings& settings);
Report files_suite(const Settings& settings);
Report formats_suite(const Settings& settings);
Report replace_suite(const Settings& settings);
Report scale_suite(const Settings& settings);
Report user_agents_suite(const Settings& settings);
Report tuned_suite(const Settings& settings);
Report tuning_suite(const Settings& settings);

}  // namespace leapfind::bench
