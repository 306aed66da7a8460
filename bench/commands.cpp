#include "commands.hpp"

#include <cstdio>

#include "files/platform/file.hpp"
#include "platform/descriptor.hpp"

namespace leapfind::bench {

BigFile::BigFile(std::filesystem::path path, std::string_view text, size_t copies, Cached how)
    : path_(std::move(path)) {
  const detail::Descriptor file(path_, O_RDWR | O_CREAT | O_TRUNC);
  const size_t piece = how == Cached::written_in_pages ? 4096 : text.size();
  for (size_t i = 0; i < copies; ++i) {
    for (size_t at = 0; at < text.size(); at += piece)
      detail::write_all(file.get(), text.substr(at, piece));
  }
  fsync(file.get());  // or writing it back would disturb the timing
  if (how != Cached::read_from_disk) return;
  posix_fadvise(file.get(), 0, 0, POSIX_FADV_DONTNEED);
  files::File again(path_);
  std::string buffer(128 << 10, '\0');
  while (again.read(files::writable_bytes(buffer)) > 0) {
  }
}

BigFile::~BigFile() { unlink(path_.c_str()); }

std::string our_command(std::string_view arguments) {
  return shell_word(LEAPFIND_COMMAND) + " " + std::string(arguments);
}

std::string shell_word(std::string_view text) {
  std::string word = "'";
  for (const char letter : text) word += letter == '\'' ? "'\\''" : std::string(1, letter);
  return word + "'";
}

size_t number_from(const std::string& command) {
  std::FILE* const output = popen(command.c_str(), "r");
  size_t number = 0;
  while (output != nullptr && std::fscanf(output, "%zu", &number) == 1) {
  }
  if (output != nullptr) pclose(output);
  return number;
}

Contender running(const std::string& name, const std::string& command,
                  std::optional<size_t> expected) {
  return {name, [command](size_t /*trial*/) { return number_from(command); },
          std::vector(expected ? 1 : 0, expected.value_or(0))};
}

bool is_installed(const std::string& program) {
  return number_from("command -v " + program + " >/dev/null && echo 1") == 1;
}

}  // namespace leapfind::bench
