// Files, pipes and devices to read. Link `leapfind::files`.
#pragma once

#include <leapfind/standard.hpp>

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <system_error>
#include <vector>

namespace leapfind {

namespace files {
class File;
}

/// An input that is unreadable, truncated or malformed. `what()` is its path and then the problem,
/// and is safe for a terminal.
class LEAPFIND_API InputError : public std::runtime_error {
 public:
  InputError(std::string_view name, const std::string& problem, std::error_code system_error = {});

  std::string path;
  /// Set if the system refused.
  std::error_code code;
  /// If a search had begun: its offset in the unpacked input, and the matches that it had found.
  std::optional<std::uint64_t> position;
  std::uint64_t matches = 0;
};

/// For one thread at a time. Every call may throw `InputError`.
class LEAPFIND_API InputFile {
 public:
  /// "-" is standard input.
  explicit InputFile(const std::string& path);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  /// The path, or "(standard input)".
  const std::string& name() const;
  /// Known for block devices and for regular files of over 64 KiB, unless they are being unpacked.
  std::optional<std::uint64_t> size() const;
  /// Whether a read may wait for a writer.
  bool may_wait() const;
  int descriptor() const;

  /// From now on, gives the unpacked contents if the file is compressed. A second call does
  /// nothing.
  void unpack();
  /// Up to the first 64 KiB, which a later read or search still gets.
  std::string_view head();
  /// The contents, but no more than `most` bytes.
  std::string read(std::size_t most);
  /// Up to `most` bytes, spread over the file; of FASTA, the sequences alone. A compressed file is
  /// refused.
  std::string sample(std::size_t most);

 private:
  friend class FileSearcher;
  std::unique_ptr<files::File> file_;
};

struct ListedPattern {
  std::string text;
  /// If the list is FASTA or a table.
  std::string name{};
  /// Where it begins, from 1.
  std::size_t line = 0;
};

enum class PatternSyntax {
  /// Spaces are part of a pattern.
  text,
  /// The lines of a FASTA record are joined so that they read as they did apart.
  hex,
  /// Bases or residues, which are given as `plain_sequence` makes them. The list may also be a
  /// table with names, as a spreadsheet exports it.
  sequence
};

/// Reads a list of up to 512 MiB that has one pattern a line, or is FASTA. It may be compressed,
/// and have a byte-order mark of UTF-8, UTF-16 or UTF-32, any line ends and blank lines. Throws
/// `InputError`.
LEAPFIND_API std::vector<ListedPattern> read_patterns(const std::string& path,
                                                      PatternSyntax syntax = PatternSyntax::text);
/// The same, one at a time, which for millions of short patterns takes far less memory.
LEAPFIND_API void read_patterns(const std::string& path, PatternSyntax syntax,
                                const std::function<void(const ListedPattern&)>& visit);

}  // namespace leapfind
