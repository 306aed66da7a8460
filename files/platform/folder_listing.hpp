// The system calls on a folder. std::filesystem would take a tenth of a search's time to parse the
// paths.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <system_error>

namespace leapfind::files {

bool is_folder(const std::string& path);

// A device, and a number within it.
std::optional<std::pair<std::uint64_t, std::uint64_t>> identity_of_folder(const std::string& path);

// The folder with a separator at its end, unless it is empty.
std::string prefix_for_names_in(const std::string& folder);

// An entry whose type cannot be told counts as a file. Opening it then says why.
enum class EntryType { file, folder, link };
using EntryVisitor = std::function<void(std::string_view name, EntryType)>;

// Leaves out pipes, devices and their like. A link that is followed has its target's type.
std::error_code list_folder(const std::string& path, bool follows_links, const EntryVisitor& visit);

}  // namespace leapfind::files
