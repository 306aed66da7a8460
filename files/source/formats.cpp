#include "files/source/formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include <leapfind/utf8.hpp>

namespace leapfind::files {
namespace {

using detail::Byte;
using std::size_t;
using namespace std::string_view_literals;

constexpr Compression gzip{"gzip", "zcat FILE", Codec::gzip};
constexpr Compression bzip2{"bzip2", "bzcat FILE", Codec::bzip2};
constexpr Compression zstd{"zstd", "zstdcat FILE", Codec::zstd};
constexpr Compression lzma{"lzma", "lzcat FILE", Codec::lzma};
constexpr Compression cram{"CRAM", "samtools fastq FILE", {}, "bases"};

using Signature = std::pair<std::string_view, Compression>;
constexpr auto signatures = std::to_array<Signature>({
    {"\x1f\x8b\x08", gzip},
    {"BZh91AY&SY", bzip2},
    {"BZh9\x17rE8P\x90", bzip2},  // an empty stream
    {"\xfd\x37zXZ\0"sv, {"xz", "xzcat FILE", Codec::xz}},
    {"\x28\xb5\x2f\xfd", zstd},
    {"\x50\x2a\x4d\x18", zstd},  // a skippable frame, which lz4 has too
    {"\x04\x22\x4d\x18", {"lz4", "lz4cat FILE", Codec::lz4}},
    {"\x02\x21\x4c\x18", {"lz4's legacy format", "lz4cat FILE", {}}},
    {"LZIP\x01", {"lzip", "lzip -dc FILE", {}}},
    {"\x89LZO\0"sv, {"lzop", "lzop -dc FILE", {}}},
    {"\xff\x06\0\0sNaPpY"sv, {"Snappy", "snzip -dc FILE", {}}},
    {"PK\x03\x04", {"zip", "unzip -p FILE", {}}},
    {"7z\xbc\xaf", {"7-Zip", "7z x -so FILE", {}}},
    {"Rar!\x1a\x07", {"RAR", "unrar p -inul FILE", {}}},
    {"BAM\x01", {"BAM", "samtools fastq FILE", {}, "bases"}},
    {"CRAM\x02", cram},
    {"CRAM\x03", cram},
    {"\x43\x27\x41\x1a", {"2bit", "twoBitToFa FILE stdout", {}, "bases"}},
});

constexpr Compression zlib{"zlib", "pigz -dc < FILE", {}};
constexpr Compression brotli{"brotli", "brotli -dc FILE", {}};
constexpr auto suffixes = std::to_array<Signature>(
    {{".br", brotli}, {".brotli", brotli}, {".zz", zlib}, {".zlib", zlib}});

// The third byte has two unused bits, and the width of the longest code.
bool is_compress_header(std::string_view head) {
  const int width = head.size() < 3 ? 0 : head[2] & 0x7F;
  return head.starts_with("\x1f\x9d") && width >= 9 && width <= 16;
}

constexpr char usual_lzma_settings = 0x5D;

// The format has no magic number. Its header is three small settings in one byte, a dictionary
// size, and a length, which xz leaves unknown. The first byte of the data is 0. With unusual
// settings, only a dictionary size in round numbers is believed, so that a pipe of text need not be
// waited for.
bool may_begin_lzma(std::string_view head) {
  const auto settings = static_cast<Byte>(head.empty() ? 0 : head[0]);
  return settings == usual_lzma_settings ||
         (settings > 0 && settings < 9 * 5 * 5 && settings % 9 + settings / 9 % 5 <= 4 &&
          (head.size() < 2 || head[1] == 0));
}

bool is_lzma_header(std::string_view head) {
  if (head.size() < longest_signature || head[13] != 0 || !may_begin_lzma(head)) return false;
  const auto dictionary = detail::load<std::uint32_t>(detail::bytes_of(head) + 1);
  const auto length = detail::load<std::uint64_t>(detail::bytes_of(head) + 5);
  return dictionary >= 4 * detail::kib &&
         (length == UINT64_MAX ||
          (head[0] == usual_lzma_settings && length > 0 && length >> 38 == 0));
}

// Deflate with the usual window, a check that is a multiple of 31, and a valid kind of block.
bool is_zlib_header(std::string_view head) {
  return head.size() >= 8 && head[0] == 0x78 && (0x7800 + static_cast<Byte>(head[1])) % 31 == 0 &&
         (head[1] & 0x20) == 0 && (head[2] & 6) != 6;
}

// Without the bits that vary: bzip2's block size, and the number of a skippable frame.
std::string signature_in(std::string_view head) {
  std::string start(head.substr(0, longest_signature));
  if (start.size() > 3 && start.starts_with("BZh")) start[3] = '9';
  if (start.size() > 3 && start.compare(1, 3, "\x2a\x4d\x18") == 0) start[0] &= '\xf0';
  return start;
}

std::optional<size_t> mark_at_start_of(std::string_view head) {
  for (size_t i = 0; i < byte_order_marks.size(); ++i) {
    if (head.starts_with(byte_order_marks[i].bytes)) return i;
  }
  return {};
}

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
  if (is_compress_header(head)) return Compression{"compress", "zcat FILE", {}};
  return is_lzma_header(head) ? std::optional(lzma) : std::nullopt;
}

std::optional<Compression> compression_of(File& file) {
  if (!file.may_wait()) return compression_of(file.head());
  for (const auto& [signature, compression] : signatures) {
    std::string expected(signature);
    // The fourth byte of bzip2's varies, so it is taken as it comes.
    const std::string_view head = file.head(std::array{signature.substr(0, 4)});
    if (compression.codec == Codec::bzip2 && head.size() > 3) expected[3] = head[3];
    file.head(std::array{std::string_view(expected)});
  }
  file.wait_for_head(2 * size_t{may_begin_lzma(file.head())});
  if (may_begin_lzma(file.head())) file.wait_for_head(longest_signature);
  return compression_of(file.head());
}

std::optional<Compression> likely_compression_of(const File& file) {
  const std::string_view head = file.seen();
  if (const auto certain = compression_of(head)) return certain;
  const auto named = std::ranges::find_if(
      suffixes, [&](const Signature& suffix) { return file.name().ends_with(suffix.first); });
  const bool has_suffix = named != suffixes.end() && !file.is_unpacked();
  if (!has_suffix && !is_zlib_header(head)) return {};
  // "x^2" starts as zlib does, and a file may be named after a Brazilian domain.
  const std::string_view first_bytes = head.substr(0, 16);
  if (!looks_binary(head) &&
      !std::ranges::any_of(first_bytes, [](Byte byte) { return is_control(byte); }) &&
      (head.size() > 1024 || is_utf8(head)))
    return {};
  return has_suffix ? named->second : zlib;
}

std::string unpacking_advice(const Compression& compression) {
  const std::string what =
      compression.packed_part.empty()
          ? fmt::format("compressed with {}", compression.name)
          : fmt::format("{}, whose {} are packed", compression.name, compression.packed_part);
  return fmt::format("it is {}; unpack it into a pipe, as in '{} | leapfind ...'", what,
                     compression.command);
}

std::optional<size_t> byte_order_mark_of(File& file) {
  file.head(std::array{utf8_mark});  // the search leaves this one out of the text
  for (const ByteOrderMark& mark : byte_order_marks) file.head(std::array{mark.bytes});
  return mark_at_start_of(file.head());
}

std::optional<std::string> marked_encoding(std::string_view head) {
  const std::optional<size_t> mark = mark_at_start_of(head);
  return mark ? std::optional(byte_order_marks[*mark].encoding) : std::nullopt;
}

std::optional<std::string> unmarked_encoding(std::string_view head) {
  head = head.substr(0, 4096);
  if (head.find('\0') == std::string_view::npos) return {};
  for (const auto& [mark, encoding] : byte_order_marks) {
    if (reads_as_text(head, mark.size(), mark.back() == '\xFF')) return encoding;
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
