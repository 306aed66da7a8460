// What the command needs from its system. Arguments and paths are UTF-8 on Windows.
#pragma once

#include <array>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

namespace leapfind::cli {

// The command itself. Each system's `main` prepares the process, and then calls this with a
// function that gives the arguments without the program's name.
//
// In a prepared process, a closed pipe or a limit on file size shows as a failed write, a mapped
// file that shrinks as an `InputError`, and a console takes UTF-8.
int run_command(const std::function<std::vector<std::string>()>& arguments);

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

// A device, and a number of up to 128 bits within it.
using FileIdentity = std::array<std::uint64_t, 3>;
// Nothing unless it is a regular file.
std::optional<FileIdentity> identity_of_file(int descriptor);

// Null on failure, with `errno` set.
std::FILE* open_to_write(const std::filesystem::path& path);

}  // namespace leapfind::cli
