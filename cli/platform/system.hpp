// What the command needs from its system. Arguments and paths are UTF-8 on Windows.
#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

namespace leapfind::cli {

// After this, a closed pipe or a limit on file size shows as a failed write, a mapped file that
// shrinks as an `InputError`, and a console takes UTF-8.
void prepare_process();

// Without the program's name.
std::vector<std::string> command_line(int argc, char** argv);
// On Windows, where the shell leaves that to programs, replaces each path that has * or ? by those
// that it matches, if there are any.
std::vector<std::string> expand_wildcards(std::vector<std::string> paths);

inline constexpr int standard_output = 1;
inline constexpr int standard_error = 2;

// The bytes are written as they are. A reader that has gone gives `std::errc::broken_pipe`.
std::error_code write_fully(int descriptor, std::string_view bytes);
bool is_terminal(int descriptor);
// Whether it is a terminal on which escape sequences can work.
bool takes_escapes(int descriptor);

using FileIdentity = std::pair<std::uint64_t, std::uint64_t>;
// Nothing unless it is a regular file.
std::optional<FileIdentity> identity_of_file(int descriptor);

// Null on failure, with `errno` set.
std::FILE* open_to_write(const std::filesystem::path& path);

}  // namespace leapfind::cli
