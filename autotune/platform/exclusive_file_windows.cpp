#include <optional>

#include "platform/exclusive_file.hpp"
#include "platform/windows_handle.hpp"

namespace leapfind::autotune {
namespace {

namespace fs = std::filesystem;

// Repeats a step while another process has its file open. A file that is about to be deleted or
// replaced denies access just as a forbidden one does, so that error is borne only for a second.
template <class Step>
void wait_for_others(const Step& step) {
  constexpr DWORD pause = 10;
  for (DWORD denied_for = 0;; Sleep(pause)) {
    try {
      return step();
    } catch (const std::system_error& error) {
      const bool in_use =
          error.code() == std::error_code(ERROR_SHARING_VIOLATION, std::system_category());
      if (!in_use && (error.code() != std::errc::permission_denied || (denied_for += pause) > 1000))
        throw;
    }
  }
}

BOOL WINAPI ignore_interrupt(DWORD /*event*/) { return TRUE; }

}  // namespace

void check_writable(const fs::path& folder) {
  const detail::Handle trial(folder / ("trial" + std::to_string(GetCurrentThreadId())),
                             GENERIC_WRITE, 0, CREATE_NEW, FILE_FLAG_DELETE_ON_CLOSE);
}

// The lock is a file that only one process can open, and that goes with its handle.
struct ExclusiveFile::Lock {
  std::optional<detail::Handle> file;
};

ExclusiveFile::ExclusiveFile(const fs::path& file) : file_(file), lock_(std::make_unique<Lock>()) {
  wait_for_others([&] {
    lock_->file.emplace(with_suffix(file, ".lock"), GENERIC_WRITE, 0, OPEN_ALWAYS,
                        FILE_FLAG_DELETE_ON_CLOSE);
  });
  SetConsoleCtrlHandler(ignore_interrupt, TRUE);
}

ExclusiveFile::~ExclusiveFile() { SetConsoleCtrlHandler(ignore_interrupt, FALSE); }

void ExclusiveFile::replace_by_way_of(const fs::path& temporary, std::string_view contents) const {
  {
    const detail::Handle out(temporary, GENERIC_WRITE, 0, CREATE_NEW, FILE_ATTRIBUTE_NORMAL);
    for (DWORD written = 0; !contents.empty(); contents.remove_prefix(written))
      detail::check(WriteFile(out.get(), contents.data(), static_cast<DWORD>(contents.size()),
                              &written, nullptr));
    detail::check(FlushFileBuffers(out.get()));
  }
  wait_for_others([&] {
    detail::check(MoveFileExW(detail::unlimited(temporary).c_str(),
                              detail::unlimited(file_).c_str(),
                              MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH));
  });
}

}  // namespace leapfind::autotune
