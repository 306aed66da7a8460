// What the command writes: standard output, files, messages and the progress bar.
#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>

namespace leapfind::cli {

// The reader has gone, as `head` does. Not an error.
class OutputClosed : public std::exception {};

// Buffered standard output. These throw `OutputClosed`, or `std::runtime_error` on a full disk.
void print(std::string_view text);
void flush_output();

bool output_is_terminal();
// Whether standard output goes to the regular file that is open here.
bool is_the_output_file(int descriptor);
// On a terminal, unless NO_COLOR or TERM=dumb says otherwise.
bool output_is_coloured();

// Throws `std::runtime_error`.
void write_file(const std::filesystem::path& path, std::string_view contents);

// A line on standard error, after "leapfind: " and any output so far.
void complain(std::string_view message);

// A bar on standard error, if that is a terminal. It is erased before any other output.
// A negative share stands for one that is not known.
void show_progress(double done, std::string_view stage);
void erase_progress();

}  // namespace leapfind::cli
