#include "cli/platform/terminal.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <optional>
#include <system_error>

#include <array>
#include <cstdlib>
#include <utility>

#include <leapfind/utf8.hpp>

namespace leapfind::cli {
namespace {

std::array<char, 64 * 1024> buffer;
std::size_t buffered = 0;
bool progress_shown = false;

// As `write`, but waits if a parent has left the descriptor non-blocking.
ssize_t write_or_wait(int descriptor, std::string_view text) {
  for (pollfd waited{descriptor, POLLOUT, 0};;) {
    const ssize_t written = write(descriptor, text.data(), text.size());
    if (written >= 0 || errno != EAGAIN || poll(&waited, 1, -1) < 0) return written;
  }
}

// There is nowhere to report a failure of standard error.
void tell(std::string_view text) { write_or_wait(STDERR_FILENO, text); }

bool is_capable_terminal(int descriptor) {
  const char* kind = std::getenv("TERM");
  return isatty(descriptor) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

}  // namespace

void print(std::string_view text) {
  while (text.size() > buffer.size() - buffered) {
    const std::size_t taken = text.copy(buffer.data() + buffered, buffer.size() - buffered);
    buffered += taken;
    text.remove_prefix(taken);
    flush_output();
  }
  buffered += text.copy(buffer.data() + buffered, text.size());
}

void flush_output() {
  if (buffered == 0) return;
  erase_progress();
  for (std::string_view rest(buffer.data(), std::exchange(buffered, 0)); !rest.empty();) {
    const ssize_t written = write_or_wait(STDOUT_FILENO, rest);
    if (written < 0 && errno == EPIPE) throw OutputClosed();
    if (written < 0 && errno != EINTR)
      throw std::runtime_error("cannot write the output: " +
                               std::generic_category().message(errno));
    rest.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(written, 0)));
  }
}

bool output_is_terminal() {
  static const bool terminal = isatty(STDOUT_FILENO) != 0;
  return terminal;
}

bool is_terminal(int descriptor) { return isatty(descriptor) != 0; }

bool is_the_output_file(int descriptor) {
  using Identity = std::optional<std::pair<dev_t, ino_t>>;
  const auto identity_of = [](int number) {
    struct stat status {};
    return fstat(number, &status) == 0 && S_ISREG(status.st_mode)
               ? Identity({status.st_dev, status.st_ino})
               : Identity();
  };
  static const Identity output = identity_of(STDOUT_FILENO);
  return output && output == identity_of(descriptor);
}

bool output_is_coloured() {
  static const bool coloured = [] {
    const char* refusal = std::getenv("NO_COLOR");
    return is_capable_terminal(STDOUT_FILENO) && (refusal == nullptr || *refusal == '\0');
  }();
  return coloured;
}

void complain(std::string_view message) {
  flush_output();
  erase_progress();
  tell("leapfind: " + printable(message) + "\n");
}

void show_progress(double done, std::string_view stage) {
  constexpr int width = 24;
  static const bool visible = is_capable_terminal(STDERR_FILENO);
  if (!visible) return;
  std::string bar;
  if (done >= 0)
    bar = fmt::format("[{:<{}}] {:3.0f}% ",
                      std::string(static_cast<std::size_t>(done * width), '#'), width, 100 * done);
  // Short enough not to wrap, which would put the bar out of the carriage return's reach.
  tell(fmt::format("\r{}{:.44}\x1b[K", bar, printable(stage)));
  progress_shown = true;
}

void erase_progress() {
  if (std::exchange(progress_shown, false)) tell("\r\x1b[K");
}

}  // namespace leapfind::cli
