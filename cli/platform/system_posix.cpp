#include "cli/platform/system.hpp"

#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>

#include <leapfind/files.hpp>

namespace leapfind::cli {

namespace {

void prepare_process() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  struct sigaction action {};
  action.sa_flags = SA_SIGINFO;
  action.sa_sigaction = [](int signal, siginfo_t* info, void* /*context*/) {
    if (recover_from_bus_error(info->si_addr)) return;
    std::signal(signal, SIG_DFL);
    std::raise(signal);
  };
  sigaction(SIGBUS, &action, nullptr);
}

}  // namespace

std::vector<std::string> expand_wildcards(std::vector<std::string> paths) { return paths; }

std::error_code write_fully(int descriptor, std::string_view bytes) {
  for (pollfd waited{descriptor, POLLOUT, 0}; !bytes.empty();) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno == EAGAIN) {
      // A parent has left the descriptor non-blocking.
      poll(&waited, 1, -1);
    } else if (errno != EINTR) {
      return {errno, std::generic_category()};
    }
  }
  return {};
}

bool is_terminal(int descriptor) { return isatty(descriptor) != 0; }
bool takes_escapes(int descriptor) { return is_terminal(descriptor); }

std::optional<FileIdentity> identity_of_file(int descriptor) {
  struct stat status {};
  if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode)) return {};
  return FileIdentity{static_cast<std::uint64_t>(status.st_dev), status.st_ino};
}

std::FILE* open_to_write(const std::filesystem::path& path) {
  return std::fopen(path.c_str(), "wb");
}

}  // namespace leapfind::cli

int main(int argc, char** argv) {
  leapfind::cli::prepare_process();
  return leapfind::cli::run_command(
      [&] { return std::vector<std::string>(argv + std::min(argc, 1), argv + argc); });
}
