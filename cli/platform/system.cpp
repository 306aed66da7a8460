#include "cli/platform/system.hpp"

#include <csignal>
#include <cstdio>

#include <leapfind/files.hpp>

namespace leapfind::cli {

void handle_signals() {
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

void write_file(const std::filesystem::path& path, std::string_view contents) {
  std::FILE* const file = std::fopen(path.c_str(), "wb");
  const bool written =
      file != nullptr && std::fwrite(contents.data(), 1, contents.size(), file) == contents.size();
  if (file == nullptr || std::fclose(file) != 0 || !written)
    throw std::runtime_error("cannot write " + path.native() + ": " +
                             std::generic_category().message(errno));
}

}  // namespace leapfind::cli
