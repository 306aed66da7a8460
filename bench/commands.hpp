// Running commands on large files.
#pragma once

#include "suite.hpp"

namespace leapfind::bench {

// How a file came to be in the page cache, which decides the size of its folios there.
enum class Cached { read_from_disk, written_in_pages };

// Copies of a text in a file, which goes when this does.
class BigFile {
 public:
  BigFile(std::filesystem::path path, std::string_view text, size_t copies,
          Cached how = Cached::read_from_disk);
  BigFile(const BigFile&) = delete;
  BigFile& operator=(const BigFile&) = delete;
  ~BigFile();

  const std::string& path() const { return path_.native(); }

 private:
  std::filesystem::path path_;
};

std::string shell_word(std::string_view text);
// The command that was built with the benchmarks, and these arguments.
std::string our_command(std::string_view arguments);

// The last number that a shell command prints.
size_t number_from(const std::string& command);
bool is_installed(const std::string& program);
// A contender that runs a command, whose last number is checked if one is `expected`.
Contender running(const std::string& name, const std::string& command,
                  std::optional<size_t> expected = {});

}  // namespace leapfind::bench
