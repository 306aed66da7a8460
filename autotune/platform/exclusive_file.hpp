// Replaces a file so that an interrupt, a full disk or a second writer loses nothing. Failures
// throw `std::system_error`.
#pragma once

#include <filesystem>
#include <memory>
#include <random>
#include <string>
#include <string_view>

namespace leapfind::autotune {

inline std::filesystem::path with_suffix(std::filesystem::path file, const std::string& suffix) {
  return file += suffix;
}

// Throws if no file can be made in the folder.
void check_writable(const std::filesystem::path& folder);

// While one exists, another for the same file waits in its constructor, and Ctrl-C has no effect.
class ExclusiveFile {
 public:
  explicit ExclusiveFile(const std::filesystem::path& file);
  ExclusiveFile(const ExclusiveFile&) = delete;
  ExclusiveFile& operator=(const ExclusiveFile&) = delete;
  ~ExclusiveFile();

  // A reader sees either the old contents or the new.
  void replace(std::string_view contents) const {
    const std::filesystem::path temporary =
        with_suffix(file_, ".tmp" + std::to_string(std::random_device()()));
    try {
      replace_by_way_of(temporary, contents);
    } catch (const std::system_error&) {
      std::error_code absent;
      std::filesystem::remove(temporary, absent);
      throw;
    }
  }

 private:
  void replace_by_way_of(const std::filesystem::path& temporary, std::string_view contents) const;

  struct Lock;
  std::filesystem::path file_;
  std::unique_ptr<Lock> lock_;
};

}  // namespace leapfind::autotune
