// The system calls on a folder. std::filesystem would take a tenth of a search's time to parse the
// paths.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <system_error>

namespace leapfind::files {

bool is_folder(const std::string& path);

// A device, and a number of up to 128 bits within it.
std::optional<std::array<std::uint64_t, 3>> identity_of_folder(const std::string& path);

// The folder with a separator at its end, unless it is empty.
std::string prefix_for_names_in(const std::string& folder);

// The path by which an entry of a folder opens. `prefix` is the result of `prefix_for_names_in`.
std::string path_of_entry(const std::string& prefix, std::string_view name);

// An entry whose type cannot be told counts as a file. Opening it then says why.
enum class EntryType { file, folder, link };
using EntryVisitor = std::function<void(std::string_view name, EntryType)>;

// Leaves out pipes, devices and their like. A link that is followed has its target's type.
std::error_code list_folder(const std::string& path, bool follows_links, const EntryVisitor& visit);

}  // namespace leapfind::files
