#include "files/source/formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace leapfind::files {
namespace {

using detail::Byte;
using std::size_t;
using namespace std::string_view_literals;

constexpr Compression gzip{"gzip", "zcat", Codec::gzip};
constexpr Compression bzip2{"bzip2", "bzcat", Codec::bzip2};
constexpr Compression zstd{"zstd", "zstdcat", Codec::zstd};

constexpr auto signatures = std::to_array<std::pair<std::string_view, Compression>>({
    {"\x1f\x8b\x08", gzip},
    {"BZh91AY&SY", bzip2},
    {"BZh9\x17rE8P\x90", bzip2},  // an empty stream
    {"\xfd\x37zXZ\0"sv, {"xz", "xzcat", Codec::xz}},
    {"\x28\xb5\x2f\xfd", zstd},
    {"\x50\x2a\x4d\x18", zstd},  // a skippable frame, which lz4 has too
    {"\x04\x22\x4d\x18", {"lz4", "lz4cat", Codec::lz4}},
    {"\x02\x21\x4c\x18", {"lz4's legacy format", "lz4cat", {}}},
    {"\x1f\x9d\x90", {"compress", "zcat", {}}},
    {"\x5d\0\0\x80\0"sv, {"lzma", "lzcat", {}}},
    {"LZIP\x01", {"lzip", "lzip -dc", {}}},
    {"PK\x03\x04", {"zip", "unzip -p", {}}},
    {"7z\xbc\xaf", {"7-Zip", "7z x -so", {}}},
});

// Without the bits that vary: bzip2's block size, and the number of a skippable frame.
std::string signature_in(std::string_view head) {
  std::string start(head.substr(0, longest_signature));
  if (start.size() > 3 && start.starts_with("BZh")) start[3] = '9';
  if (start.size() > 3 && start.compare(1, 3, "\x2a\x4d\x18") == 0) start[0] &= '\xf0';
  return start;
}

constexpr std::array marks = {"\xFF\xFE\0\0"sv, "\0\0\xFE\xFF"sv, "\xFF\xFE"sv, "\xFE\xFF"sv};
constexpr std::array marked_names = {"UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE"};

bool is_control(std::uint32_t code) {
  return code < ' ' && (code < '\a' || code > '\r') && code != 0x1A && code != 0x1B;
}

// In any script, text has no control characters, and has spaces and line ends from ASCII.
bool reads_as_text(std::string_view head, size_t unit, bool big_endian) {
  if (head.size() % unit != 0 || head.size() < 2 * unit) return false;
  size_t ascii = 0;
  size_t blanks = 0;
  size_t shifted_ascii = 0;
  bool after_high_surrogate = false;
  for (size_t at = 0; at < head.size(); at += unit) {
    std::uint32_t code = 0;
    for (size_t i = 0; i < unit; ++i)
      code = code << 8 | static_cast<Byte>(head[at + (big_endian ? i : unit - 1 - i)]);
    const bool low_surrogate = code >> 10 == 0xDC00 >> 10;
    if (is_control(code) || code > 0x10FFFF || code == 0xFFFF ||
        low_surrogate != after_high_surrogate)
      return false;
    after_high_surrogate = code >> 10 == 0xD800 >> 10;
    ascii += code < 0x80 ? 1 : 0;
    blanks += code <= ' ' ? 1 : 0;
    shifted_ascii += (code & 0x80FF) == 0 ? 1 : 0;
  }
  const size_t units = head.size() / unit;
  return ascii > 2 * shifted_ascii &&
         (ascii > units * 3 / 4 || (blanks > 0 && ascii > units / 100));
}

}  // namespace

std::optional<Compression> compression_of(std::string_view head) {
  const std::string start = signature_in(head);
  for (const auto& [signature, compression] : signatures) {
    if (start.starts_with(signature)) return compression;
  }
  return {};
}

std::optional<Compression> compression_of(File& file) {
  for (const auto& [signature, compression] : signatures) {
    std::string expected(signature);
    // The fourth byte of bzip2's varies, so it is taken as it comes.
    const std::string_view head = file.head(std::array{signature.substr(0, 4)});
    if (compression.codec == Codec::bzip2 && head.size() > 3) expected[3] = head[3];
    file.head(std::array{std::string_view(expected)});
  }
  return compression_of(file.head());
}

std::string unpacking_advice(const Compression& compression) {
  return fmt::format(
      "it is compressed with {}; unpack it into a pipe, as in '{} FILE | leapfind ...'",
      compression.name, compression.command);
}

std::optional<std::string> marked_encoding(std::string_view head) {
  for (size_t i = 0; i < marks.size(); ++i) {
    if (head.starts_with(marks[i])) return marked_names[i];
  }
  return {};
}

std::optional<std::string> marked_encoding(File& file) { return marked_encoding(file.head(marks)); }

std::optional<std::string> unmarked_encoding(std::string_view head) {
  head = head.substr(0, 4096);
  if (head.find('\0') == std::string_view::npos) return {};
  for (size_t i = 0; i < marked_names.size(); ++i) {
    if (reads_as_text(head, marks[i].size(), i % 2 != 0)) return marked_names[i];
  }
  return {};
}

bool looks_binary(std::string_view head) {
  const std::string_view start = head.substr(0, 1024);
  return head.find('\0') != std::string_view::npos || std::ranges::count_if(start, [](Byte byte) {
                                                        return is_control(byte);
                                                      }) > std::ssize(start) / 32;
}

}  // namespace leapfind::files
