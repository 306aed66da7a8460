#include <sys/file.h>
#include <sys/stat.h>

#include <csignal>
#include <optional>

#include "platform/descriptor.hpp"
#include "platform/exclusive_file.hpp"

namespace leapfind::autotune {
namespace {

namespace fs = std::filesystem;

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

}  // namespace

void check_writable(const fs::path& folder) {
  if (access(folder.c_str(), W_OK) != 0) detail::throw_errno();
}

struct ExclusiveFile::Lock {
  explicit Lock(const fs::path& file)
      : folder(file.parent_path(), O_RDONLY | O_DIRECTORY), lock(file) {}

  detail::Descriptor folder;
  SignalsHeld held;
  WriteLock lock;
};

ExclusiveFile::ExclusiveFile(const fs::path& file)
    : file_(file), lock_(std::make_unique<Lock>(file)) {}
ExclusiveFile::~ExclusiveFile() = default;

void ExclusiveFile::replace_by_way_of(const fs::path& temporary, std::string_view contents) const {
  const detail::Descriptor out(temporary, O_WRONLY | O_CREAT | O_EXCL);
  detail::write_all(out.get(), contents);
  if (fsync(out.get()) != 0) detail::throw_errno();
  if (fs::exists(file_)) fs::permissions(temporary, fs::status(file_).permissions());
  fs::rename(temporary, file_);
  fsync(lock_->folder.get());
}

}  // namespace leapfind::autotune
