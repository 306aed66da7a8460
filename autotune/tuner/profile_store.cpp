#include "tuner/profile_store.hpp"

#include <algorithm>

#include <leapfind/autotune.hpp>
#include <leapfind/paths.hpp>

#include "core/messages.hpp"
#include "plan/profile_format.hpp"
#include "plan/tuning.hpp"
#include "platform/environment.hpp"
#include "platform/exclusive_file.hpp"

namespace leapfind::autotune {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void cannot_write(const fs::path& file, const std::string& why) {
  throw ProfileError("cannot write the profile " + printable(from_path(file)) + ": " + why);
}

fs::path copy_aside(const fs::path& file) {
  for (int number = 1;; ++number) {
    fs::path backup = with_suffix(file, ".old" + std::to_string(number));
    if (!fs::exists(backup) && fs::copy_file(file, backup)) return backup;
  }
}

// Replaces the item of the same workload, or else appends. Returns the one replaced.
template <class Item>
std::optional<Item> put(std::vector<Item>& items, const Item& item) {
  const auto same = std::ranges::find(items, item.workload, &Item::workload);
  if (same != items.end()) return std::exchange(*same, item);
  items.push_back(item);
  return {};
}

std::string_view kernel_of(const Timing& timing) {
  return std::string_view(timing.plan).substr(0, timing.plan.find_first_of(":@"));
}

// For a profile in which measurements by both remain.
std::string joined_releases(const std::string& older, const std::string& newer) {
  if (older.ends_with(newer)) return older;
  return (older.empty() ? std::string(unrecorded_release) : older) + " and " + newer;
}

}  // namespace

ProfileRecord merged(ProfileRecord older, ProfileRecord newer) {
  for (TextKind text : newer.texts) {
    const std::string name = text.name;
    if (const auto same = std::ranges::find(older.texts, text.digest, &TextKind::digest);
        same != older.texts.end()) {
      text.name = same->name;
      *same = text;
    } else {
      while (std::ranges::count(older.texts, text.name, &TextKind::name) > 0) {
        text.name.append("-").append(text.digest, 0, 4);
      }
      older.texts.push_back(text);
    }
    for (Measurement measurement : newer.measurements) {
      if (std::exchange(measurement.workload.text, text.name) != name) continue;
      // A workload that was measured again keeps no rule but the new one.
      std::erase_if(older.rules,
                    [&](const Rule& it) { return it.workload == measurement.workload; });
      // Kernels that did not compete this time keep their tuned parameters.
      const Measurement replaced = put(older.measurements, measurement).value_or(Measurement());
      for (const Timing& timing : replaced.kernels) {
        if (std::ranges::count(measurement.kernels, kernel_of(timing), kernel_of) == 0) {
          measurement.kernels.push_back(timing);
        }
      }
      put(older.measurements, measurement);
    }
    for (Rule rule : newer.rules) {
      if (std::exchange(rule.workload.text, text.name) == name) put(older.rules, rule);
    }
  }
  // A search that was tuned again keeps only its new plans.
  std::erase_if(older.searches, [&](const SearchRule& it) {
    return std::ranges::count(newer.searches, it.digest, &SearchRule::digest) > 0 ||
           std::ranges::any_of(newer.measurements, [&](const Measurement& seen) {
             return seen.workload.search == it.search;
           });
  });
  newer.searches.insert(newer.searches.begin(), older.searches.begin(), older.searches.end());
  // Tuning one search does not measure the machine.
  if (newer.machine.curve.empty() && !older.machine.curve.empty()) {
    newer.machine = std::move(older.machine);
    newer.limits = older.limits;
    newer.costs = std::move(older.costs);
    newer.design = std::move(older.design);
  }
  if (older.measurements.size() > newer.measurements.size())
    newer.release = joined_releases(older.release, newer.release);
  newer.calls = std::move(older.calls);
  newer.texts = std::move(older.texts);
  newer.rules = std::move(older.rules);
  newer.measurements = std::move(older.measurements);
  return newer;
}

fs::path writable_profile_file(const fs::path& path) {
  try {
    // Canonical, so that a symbolic link is written through rather than replaced.
    fs::path file = fs::weakly_canonical(fs::absolute(detail::profile_file_at(path)));
    if (fs::exists(file) && !fs::is_regular_file(file))
      cannot_write(path, "it is not a regular file");
    fs::create_directories(file.parent_path());
    check_writable(file.parent_path());
    return file;
  } catch (const std::system_error& error) {
    cannot_write(path, error.code().message());
  }
}

Saved save_profile(const ProfileRecord& profile, const fs::path& path) {
  Saved saved{writable_profile_file(path), {}};
  try {
    const ExclusiveFile exclusive(saved.file);
    std::optional<ProfileRecord> older;
    const bool occupied = fs::exists(saved.file) && fs::file_size(saved.file) > 0;
    try {
      if (occupied) older = detail::read_profile(saved.file);
    } catch (const ProfileError&) {
      older.reset();
    }
    const bool add = older && older->cpu == profile.cpu && older->target == profile.target;
    const std::string contents = detail::format_profile(add ? merged(*older, profile) : profile);
    try {
      detail::tuning_from(detail::parse_profile(contents));
    } catch (const ProfileError& error) {
      cannot_write(saved.file, std::string("it would not load, as ") + error.what());
    }
    if (occupied && !add) saved.set_aside = copy_aside(saved.file);
    exclusive.replace(contents);
  } catch (const std::system_error& error) {
    cannot_write(saved.file, error.code().message());
  }
  return saved;
}

fs::path default_profile_path() {
  if (const auto setting = detail::profile_setting()) return detail::profile_file_at(*setting);
  if (const auto folder = detail::user_settings_folder())
    return *folder / detail::profile_file_name();
  throw ProfileError(
      "neither HOME (on Windows, APPDATA) nor XDG_CONFIG_HOME is set, so name a file for the "
      "profile");
}

ProfileRecord read_profile(const fs::path& file) { return detail::read_profile(file); }

}  // namespace leapfind::autotune
