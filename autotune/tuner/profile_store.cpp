#include "tuner/profile_store.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <random>

#include <leapfind/autotune.hpp>

#include "core/messages.hpp"
#include "plan/profile_format.hpp"
#include "plan/tuning.hpp"
#include "platform/descriptor.hpp"

namespace leapfind::autotune {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void cannot_write(const fs::path& file, const std::string& why) {
  throw ProfileError("cannot write the profile " + printable(file.native()) + ": " + why);
}

// Puts off Ctrl-C and its like, so that no temporary file is left behind.
class SignalsHeld {
 public:
  SignalsHeld() {
    sigset_t held;
    sigemptyset(&held);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&held, signal);
    pthread_sigmask(SIG_BLOCK, &held, &before_);
  }
  SignalsHeld(const SignalsHeld&) = delete;
  SignalsHeld& operator=(const SignalsHeld&) = delete;
  ~SignalsHeld() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

fs::path copy_aside(const fs::path& file) {
  for (int number = 1;; ++number) {
    fs::path backup = file.native() + ".old" + std::to_string(number);
    if (!fs::exists(backup) && fs::copy_file(file, backup)) return backup;
  }
}

// On NFS, only a lock on a regular file that is open for writing holds between hosts. The file is
// removed afterwards, so a waiter has to check that the one it has locked still has the name.
class WriteLock {
 public:
  explicit WriteLock(const fs::path& profile) : path_(profile.native() + ".lock") {
    struct stat locked {};
    struct stat named {};
    do {
      file_.emplace(path_, O_RDWR | O_CREAT | O_NOFOLLOW);
      // Where nothing can be locked, the write is still atomic.
      while (flock(file_->get(), LOCK_EX) != 0 && errno == EINTR) {
      }
      detail::persist([&] { return fstat(file_->get(), &locked); });
    } while (stat(path_.c_str(), &named) != 0 || named.st_ino != locked.st_ino);
  }
  WriteLock(const WriteLock&) = delete;
  WriteLock& operator=(const WriteLock&) = delete;
  ~WriteLock() { unlink(path_.c_str()); }

 private:
  fs::path path_;
  std::optional<detail::Descriptor> file_;
};

void replace(const fs::path& file, std::string_view contents) {
  const fs::path temporary = file.native() + ".tmp" + std::to_string(std::random_device()());
  try {
    const detail::Descriptor out(temporary, O_WRONLY | O_CREAT | O_EXCL);
    detail::write_all(out.get(), contents);
    if (fsync(out.get()) != 0) detail::throw_errno();
    if (fs::exists(file)) fs::permissions(temporary, fs::status(file).permissions());
    fs::rename(temporary, file);
  } catch (const std::system_error&) {
    unlink(temporary.c_str());
    throw;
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
    for (CallMeasurement call : newer.calls) {
      if (std::exchange(call.text, text.name) != name) continue;
      std::erase_if(older.calls, [&](const CallMeasurement& it) {
        return it.text == call.text && it.size == call.size;
      });
      older.calls.push_back(call);
    }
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
    if (access(file.parent_path().c_str(), W_OK) != 0) detail::throw_errno();
    return file;
  } catch (const std::system_error& error) {
    cannot_write(path, error.code().message());
  }
}

Saved save_profile(const ProfileRecord& profile, const fs::path& path) {
  Saved saved{writable_profile_file(path), {}};
  try {
    const detail::Descriptor folder(saved.file.parent_path(), O_RDONLY | O_DIRECTORY);
    const SignalsHeld held;
    const WriteLock lock(saved.file);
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
    replace(saved.file, contents);
    fsync(folder.get());
  } catch (const std::system_error& error) {
    cannot_write(saved.file, error.code().message());
  }
  return saved;
}

fs::path default_profile_path() {
  if (const auto setting = detail::profile_setting()) return detail::profile_file_at(*setting);
  if (const auto folder = detail::user_profile_folder())
    return *folder / detail::profile_file_name();
  throw ProfileError("neither HOME nor XDG_CONFIG_HOME is set, so name a file for the profile");
}

ProfileRecord read_profile(const fs::path& file) { return detail::read_profile(file); }

}  // namespace leapfind::autotune
