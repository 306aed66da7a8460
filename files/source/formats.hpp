// What a file's first bytes say about it.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "files/platform/file.hpp"

namespace leapfind::files {

enum class Codec { gzip, bzip2, xz, lzma, zstd, lz4 };

// A format whose bytes are not the text that it holds.
struct Compression {
  std::string_view name;
  std::string_view command;    // that unpacks it into a pipe, with FILE for the file
  std::optional<Codec> codec;  // if `unpack` can read it
  // What is packed, if the format is not simply a compressor's.
  std::string_view packed_part{};
};

// The most bytes that a signature has.
inline constexpr std::size_t longest_signature = 14;
// Those formats that the first bytes leave no doubt about.
std::optional<Compression> compression_of(std::string_view head);
// The same, waiting for a pipe until the format is certain.
std::optional<Compression> compression_of(File& file);
// Also those with a weak signature or none, which need a suffix or bytes that are no text.
std::optional<Compression> likely_compression_of(const File& file);
// Says that the file is compressed, and how to unpack it.
std::string unpacking_advice(const Compression& compression);

struct ByteOrderMark {
  std::string_view bytes;
  const char* encoding;
};
// One that begins with another comes first.
inline constexpr auto byte_order_marks =
    std::to_array<ByteOrderMark>({{{"\xFF\xFE\0\0", 4}, "UTF-32LE"},
                                  {{"\0\0\xFE\xFF", 4}, "UTF-32BE"},
                                  {"\xFF\xFE", "UTF-16LE"},
                                  {"\xFE\xFF", "UTF-16BE"}});
// The index of the mark that the file starts with. It waits for a pipe until that is certain.
std::optional<std::size_t> byte_order_mark_of(File& file);
// The encoding of the mark that the bytes start with.
std::optional<std::string> marked_encoding(std::string_view head);
inline constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

// For messages: UTF-16 or UTF-32 in either byte order, if the bytes read as text in it and in
// nothing narrower.
std::optional<std::string> unmarked_encoding(std::string_view head);

// Whether there are bytes that no text in an 8-bit encoding has.
bool looks_binary(std::string_view head);

}  // namespace leapfind::files
