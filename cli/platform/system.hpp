// Signals, and the files that the command writes.
#pragma once

#include <filesystem>
#include <string_view>

namespace leapfind::cli {

// After this, a closed pipe or a limit on file size shows as a failed write, and a mapped file that
// shrinks as an `InputError`.
void handle_signals();

// Throws `std::runtime_error`.
void write_file(const std::filesystem::path& path, std::string_view contents);

}  // namespace leapfind::cli
