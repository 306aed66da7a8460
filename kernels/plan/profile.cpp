// Finding and loading profiles.

#include <leapfind/paths.hpp>
#include <leapfind/profile.hpp>

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "core/messages.hpp"
#include "plan/profile_format.hpp"
#include "plan/tuning.hpp"
#include "platform/c_library.hpp"
#include "platform/environment.hpp"

namespace leapfind {
namespace fs = std::filesystem;

namespace detail {
namespace {

// Reads just past the size limit at most, so an endless file is refused too.
std::string read_bounded(const fs::path& file) {
  const auto close = [](std::FILE* stream) { std::fclose(stream); };
  const std::unique_ptr<std::FILE, decltype(close)> stream(open_to_read(file), close);
  std::string contents;
  std::array<char, 16 * kib> piece;
  while (stream != nullptr && contents.size() <= max_profile_size) {
    const size_t got = std::fread(piece.data(), 1, piece.size(), stream.get());
    contents.append(piece.data(), got);
    if (got < piece.size()) break;
  }
  if (stream == nullptr || std::ferror(stream.get()) != 0) {
    throw ProfileError(std::generic_category().message(errno));
  }
  return contents;
}

// Runs `load`, and names the file in any complaint.
template <class Load>
auto naming(const fs::path& file, const Load& load) {
  try {
    return load();
  } catch (const ProfileError& error) {
    throw ProfileError("profile " + printable(from_path(file)) + ": " + error.what());
  }
}

void check_made_here(const autotune::ProfileRecord& record, const Tuning& tuning) {
  if (record.cpu != cpu_name()) {
    throw ProfileError("it is for the CPU " + quote(record.cpu) + ", and this is " +
                       quote(cpu_name()));
  }
  for (const TunedRule& rule : tuning.rules) {
    if (rule.plan.target == nullptr || is_supported(*rule.plan.target)) continue;
    throw ProfileError("it uses the target " + std::string(rule.plan.target->name) +
                       ", which this CPU lacks");
  }
}

std::shared_ptr<const Tuning> load_tuning(const fs::path& path) {
  const fs::path file = profile_file_at(path);
  return naming(file, [&] {
    const autotune::ProfileRecord record = parse_profile(read_bounded(file));
    auto tuning = std::make_shared<Tuning>(tuning_from(record));
    check_made_here(record, *tuning);
    tuning->description = printable(from_path(file));
    return tuning;
  });
}

std::shared_ptr<const Tuning> no_tuning(const std::string& why) {
  return std::make_shared<const Tuning>(Tuning{.description = "none: " + why});
}

}  // namespace

std::shared_ptr<const Tuning> default_tuning() {
  if (environment("LEAPFIND_PROFILE") == "none") return no_tuning("LEAPFIND_PROFILE is 'none'");
  try {
    if (const auto setting = profile_setting()) return load_tuning(*setting);
    for (const auto& folder : {user_settings_folder(), system_settings_folder()}) {
      std::error_code absent;
      if (folder && fs::exists(*folder / profile_file_name(), absent)) return load_tuning(*folder);
    }
    return no_tuning("'leapfind tune' has not written one for this CPU");
  } catch (const ProfileError& error) {
    return no_tuning(error.what());
  }
}

autotune::ProfileRecord read_profile(const fs::path& file) {
  return naming(file, [&] {
    autotune::ProfileRecord record = parse_profile(read_bounded(file));
    tuning_from(record);
    return record;
  });
}

std::string profile_file_name() {
  std::string name;
  for (const char letter : cpu_name()) {
    if (is_letter(static_cast<Byte>(letter)) || (letter >= '0' && letter <= '9')) {
      name += static_cast<char>(letter | case_bit);
    } else if (!name.empty() && name.back() != '-') {
      name += '-';
    }
  }
  if (name.ends_with('-')) name.pop_back();
  return name + "." + std::string(best_target().name) + ".json";
}

fs::path profile_file_at(const fs::path& path) {
  std::error_code unreadable;
  if (path.has_filename() && !fs::is_directory(path, unreadable)) return path;
  return path / profile_file_name();
}

std::optional<fs::path> profile_setting() {
  fs::path setting = path_in_environment("LEAPFIND_PROFILE");
  if (setting.empty() || setting == "none") return {};
  return setting;
}

}  // namespace detail

Profile Profile::load(const fs::path& path) { return Profile(detail::load_tuning(path)); }

bool Profile::empty() const noexcept {
  return tuning_ == nullptr || (tuning_->rules.empty() && tuning_->searches.empty());
}

std::string Profile::description() const {
  return tuning_ == nullptr ? "none" : tuning_->description;
}

}  // namespace leapfind
