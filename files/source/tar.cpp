#include "files/source/tar.hpp"

#include <charconv>

namespace leapfind::files {
namespace {

// The layout of a header, from POSIX's ustar format.
constexpr std::size_t tar_block = 512;
constexpr std::size_t tar_name_length = 100;
constexpr std::size_t tar_size_offset = 124;
constexpr std::size_t tar_size_length = 12;
constexpr std::size_t tar_magic_offset = 257;

bool is_tar_header(std::string_view bytes) {
  return bytes.size() >= tar_block && bytes.substr(tar_magic_offset).starts_with("ustar");
}

std::optional<std::uint64_t> member_size_in(std::string_view header) {
  std::string_view octal = header.substr(tar_size_offset, tar_size_length);
  while (octal.starts_with(' ')) octal.remove_prefix(1);
  std::uint64_t size = 0;
  const auto parsed = std::from_chars(octal.data(), octal.data() + octal.size(), size, 8);
  return parsed.ec == std::errc() ? std::optional(size) : std::nullopt;
}

}  // namespace

std::optional<PackedMember> packed_member_of(const File& file) {
  if (!is_tar_header(file.seen())) return {};
  // A read takes about as long as searching 8 KiB does, so these add 1% to a search at most.
  std::uint64_t reads_left = 16 + file.size().value_or(0) / detail::mib;
  std::string buffer(tar_block + longest_signature, '\0');
  for (std::uint64_t offset = 0; reads_left > 0;) {
    std::string_view bytes =
        file.seen().substr(std::min<std::uint64_t>(offset, file.seen().size()), buffer.size());
    if (bytes.size() < buffer.size() && file.size()) {
      bytes = {buffer.data(), file.read_at(offset, writable_bytes(buffer))};
      --reads_left;
    }
    const auto size = is_tar_header(bytes) ? member_size_in(bytes) : std::nullopt;
    if (!size) break;
    if (const auto compression = compression_of(bytes.substr(tar_block, *size)))
      return PackedMember{std::string(bytes.substr(0, std::min(bytes.find('\0'), tar_name_length))),
                          *compression};
    offset += tar_block + (*size + tar_block - 1) / tar_block * tar_block;
  }
  return {};
}

}  // namespace leapfind::files
