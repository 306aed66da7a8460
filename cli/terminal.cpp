#include "cli/terminal.hpp"

#include <fmt/format.h>

#include <array>
#include <cstdlib>
#include <utility>

#include <leapfind/paths.hpp>
#include <leapfind/utf8.hpp>

#include "cli/platform/system.hpp"

namespace leapfind::cli {
namespace {

std::array<char, 64 * 1024> buffer;
std::size_t buffered = 0;
bool progress_shown = false;

// There is nowhere to report a failure of standard error.
void tell(std::string_view text) { write_fully(standard_error, text); }

bool is_capable_terminal(int descriptor) {
  const char* kind = std::getenv("TERM");
  return takes_escapes(descriptor) && (kind == nullptr || std::string_view(kind) != "dumb");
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
  const std::error_code error =
      write_fully(standard_output, {buffer.data(), std::exchange(buffered, 0)});
  if (error == std::errc::broken_pipe) throw OutputClosed();
  if (error) throw std::runtime_error("cannot write the output: " + error.message());
}

bool output_is_terminal() {
  static const bool terminal = is_terminal(standard_output);
  return terminal;
}

bool is_the_output_file(int descriptor) {
  static const std::optional<FileIdentity> output = identity_of_file(standard_output);
  return output && output == identity_of_file(descriptor);
}

bool output_is_coloured() {
  static const bool coloured = [] {
    const char* refusal = std::getenv("NO_COLOR");
    return is_capable_terminal(standard_output) && (refusal == nullptr || *refusal == '\0');
  }();
  return coloured;
}

void write_file(const std::filesystem::path& path, std::string_view contents) {
  std::FILE* const file = open_to_write(path);
  const bool written =
      file != nullptr && std::fwrite(contents.data(), 1, contents.size(), file) == contents.size();
  if (file == nullptr || std::fclose(file) != 0 || !written)
    throw std::runtime_error("cannot write " + from_path(path) + ": " +
                             std::generic_category().message(errno));
}

void complain(std::string_view message) {
  flush_output();
  erase_progress();
  tell("leapfind: " + printable(message) + "\n");
}

void show_progress(double done, std::string_view stage) {
  constexpr int width = 24;
  static const bool visible = is_capable_terminal(standard_error);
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
