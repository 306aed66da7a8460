#include "cli/input/formats.hpp"

#include <fmt/format.h>

#include <array>

namespace leapfind::input {

using std::size_t;

std::optional<std::string> compression_of(std::string_view head) {
  struct Format {
    std::string_view magic;
    std::string_view name;
    std::string_view command;
  };
  constexpr auto formats = std::to_array<Format>({
      {"\x1f\x8b", "gzip", "zcat"},
      {"BZh91AY&SY", "bzip2", "bzcat"},
      {"\xfd"
       "7zX",
       "xz", "xzcat"},
      {"\x28\xb5\x2f\xfd", "zstd", "zstdcat"},
      {"\x04\x22\x4d\x18", "lz4", "lz4cat"},
      {"PK\x03\x04", "zip", "unzip -p"},
      {"7z\xbc\xaf", "7-Zip", "7z x -so"},
  });
  std::string start(head.substr(0, 16));
  if (start.size() > 3 && start.starts_with("BZh")) start[3] = '9';  // the block size, 1 to 9
  for (const auto& [magic, name, command] : formats) {
    if (start.starts_with(magic))
      return fmt::format(
          "it is compressed with {}; unpack it into a pipe, as in '{} FILE | leapfind ...'", name,
          command);
  }
  return {};
}

std::optional<std::string> unmarked_encoding(std::string_view head) {
  head = head.substr(0, std::min<size_t>(4096, head.size() / 4 * 4));
  std::array<size_t, 4> zeros{};
  for (size_t i = 0; i < head.size(); ++i) zeros[i % 4] += head[i] == '\0' ? 1U : 0U;
  const size_t quads = head.size() / 4;
  if (quads == 0) return {};
  if (zeros[2] + zeros[3] > quads * 2 * 9 / 10 && zeros[0] <= quads / 20) return "UTF-32LE";
  if (zeros[0] + zeros[1] > quads * 2 * 9 / 10 && zeros[3] <= quads / 20) return "UTF-32BE";
  // In any script there are spaces and line ends, whose high byte is zero.
  const size_t even = zeros[0] + zeros[2];
  const size_t odd = zeros[1] + zeros[3];
  if (odd > quads / 10 && even <= odd / 8) return "UTF-16LE";
  if (even > quads / 10 && odd <= even / 8) return "UTF-16BE";
  return {};
}

}  // namespace leapfind::input
