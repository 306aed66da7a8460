// Warnings that a file was not unpacked, or may be in another encoding.

#include <fmt/format.h>

#include "core/messages.hpp"
#include "files/source/tar.hpp"
#include "files/unpack/unpack.hpp"
#include "files/warnings/warnings.hpp"

namespace leapfind::files {
namespace {

// A sample may be cut inside a character at either end.
bool is_utf8_sample(std::string_view text) {
  for (int i = 0; i < 3 && !text.empty() && (text.front() & 0xC0) == 0x80; ++i)
    text.remove_prefix(1);
  for (int i = 0; i < 3 && !text.empty() && !is_utf8(text); ++i) text.remove_suffix(1);
  return is_utf8(text);
}

// By the head, and by pieces from all over a long regular file.
bool seems_utf8(const File& file) {
  constexpr std::size_t pieces = 16;
  if (!(file.seen_whole() ? is_utf8(file.seen()) : is_utf8_sample(file.seen()))) return false;
  std::string piece(16 * detail::kib, '\0');
  const std::uint64_t last = detail::minus_or_zero(file.size().value_or(0), piece.size());
  for (std::size_t i = 0; last > 0 && i < pieces; ++i) {
    const std::size_t size = file.read_at(last - last / pieces * i, writable_bytes(piece));
    if (!is_utf8_sample(std::string_view(piece).substr(0, size))) return false;
  }
  return true;
}

std::string doubt_about_bytes(const Evidence& evidence, std::string_view pattern) {
  const bool binary = evidence.head.substr(0, 4 * detail::kib).find('\0') != npos;
  if (const auto wide = binary ? unmarked_encoding(evidence.head) : std::nullopt)
    return fmt::format("it looks like {} with no byte-order mark; try {}", *wide,
                       evidence.option("encoding", *wide));
  if (!detail::is_ascii(pattern)) {
    if (!is_utf8(pattern) || looks_binary(evidence.head) || seems_utf8(evidence.job.file))
      return {};
    return "the pattern is not ASCII and the file is not UTF-8; name its encoding, as in " +
           evidence.option("encoding", "WINDOWS-1252");
  }
  if (!binary || evidence.found || pattern.size() < 3 ||
      evidence.job.outline.form != detail::Outline::Form::literal)
    return {};
  std::string wide;
  for (const char letter : pattern) wide += {letter, '\0'};
  return find(evidence.head, wide) == npos
             ? ""
             : "it has the pattern in UTF-16; try " + evidence.option("wide");
}

std::string doubt_about_conversion(const Evidence& evidence, std::string_view pattern) {
  // A binary file may begin with the bytes of a mark by chance.
  if (evidence.job.options.encoding.empty() && !evidence.found && pattern.size() >= 3 &&
      find(evidence.head, pattern) != npos)
    return fmt::format("it starts like {}, but has the pattern's own bytes; try {}",
                       evidence.encoding->name(), evidence.option("encoding", "raw"));
  if (!evidence.findings.misaligned || pattern.size() < 2 || !detail::is_ascii(pattern)) return {};
  return fmt::format("it has the pattern between two code units; in a binary file, try {} {}",
                     evidence.option("wide"),
                     evidence.option("encoding", evidence.encoding->name()));
}

}  // namespace

bool check_compression(Evidence& evidence) {
  File& file = evidence.job.file;
  const FileOptions& options = evidence.job.options;
  if (file.lacks_end_marker()) {
    evidence.warn(Cause::truncation,
                  "bgzip's end marker is missing, so it may be truncated; copy or make it again");
  }
  // Whoever seeks raw bytes and finds them may well be after the packed ones.
  if ((options.wide || options.encoding == "raw") && evidence.found) return false;
  const auto packing = likely_compression_of(file);
  if (packing && (!packing->codec || file.is_unpacked())) {
    evidence.warn(Cause::compression, unpacking_advice(*packing));
  } else if (packing && compression_to_undo(file)) {
    evidence.warn(Cause::compression,
                  fmt::format("it is compressed with {}; add {} to search its contents",
                              packing->name, evidence.option("decompress")));
  } else if (const auto member = packed_member_of(file)) {
    evidence.warn(Cause::compression,
                  fmt::format("it is a tar archive whose member {} is packed with {}; extract it "
                              "with 'tar -xf FILE', and search the members",
                              quote(member->name), member->compression.name));
  }
  return packing.has_value();
}

bool check_encoding(Evidence& evidence, std::string_view pattern) {
  std::string doubt = evidence.encoding != nullptr ? doubt_about_conversion(evidence, pattern)
                                                   : doubt_about_bytes(evidence, pattern);
  if (doubt.empty()) return false;
  evidence.warn(Cause::encoding, std::move(doubt));
  return true;
}

}  // namespace leapfind::files
