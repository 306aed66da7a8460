#include "files/unpack/member_bounds.hpp"

#include <array>

namespace leapfind::files {
namespace {

using detail::Byte;
using detail::load;
using std::size_t;

// A plain decoder ignores the size in the header. It is trusted only where another block follows.
std::optional<MemberBounds> bgzip_bounds(std::string_view bytes) {
  if (!is_bgzip_header(bytes)) return {};
  const size_t size = load<std::uint16_t>(detail::bytes_of(bytes) + 16) + size_t{1};
  if (bytes.size() < size + bgzip_header_size) return MemberBounds();
  if (size < bgzip_header_size || !is_bgzip_header(bytes.substr(size))) return {};
  return MemberBounds{size, load<std::uint32_t>(detail::bytes_of(bytes) + size - 4)};
}

// The layout is that of RFC 8878. A frame need not state the size of its contents, but each of its
// blocks has a limit.
std::optional<MemberBounds> zstd_bounds(std::string_view bytes) {
  constexpr std::uint32_t frame_magic = 0xFD2FB528;
  constexpr std::uint32_t skippable_magic = 0x184D2A50;  // with any last hex digit
  constexpr size_t largest_block = 128 * detail::kib;
  constexpr size_t reserved_flag = 8;
  const Byte* const data = detail::bytes_of(bytes);
  const auto whole = [&](size_t size, std::uint64_t contents) {
    return MemberBounds{size <= bytes.size() ? size : 0, contents};
  };
  const auto magic = load<std::uint32_t>(data);
  if (magic >> 4 == skippable_magic >> 4)
    return whole(size_t{8} + load<std::uint32_t>(data + 4), 0);
  const size_t flags = data[4];
  if (magic != frame_magic || (flags & reserved_flag) != 0) return {};
  const size_t single_segment = flags >> 5 & 1;
  const size_t dictionary_field = std::array<size_t, 4>{0, 1, 2, 4}[flags % 4];
  const size_t size_field = std::array<size_t, 4>{single_segment, 2, 4, 8}[flags >> 6];
  size_t at = 6 - single_segment + dictionary_field;
  const std::uint64_t stated = (load<std::uint64_t>(data + at) & detail::low_bits(8 * size_field)) +
                               (size_field == 2 ? 256 : 0);
  at += size_field;
  std::uint64_t in_blocks = 0;
  bool last = false;
  while (!last && at + 3 <= bytes.size()) {
    enum : unsigned { raw, repeated_byte, compressed };
    const unsigned header = load<std::uint16_t>(data + at) | unsigned{data[at + 2]} << 16;
    const unsigned type = header >> 1 & 3;
    last = header % 2 != 0;
    in_blocks += type == compressed ? largest_block : header >> 3;
    at += 3 + (type == repeated_byte ? 1 : header >> 3);
  }
  const size_t checksum = (flags & 4) != 0 ? 4 : 0;
  return whole(last ? at + checksum : bytes.size() + 1, size_field > 0 ? stated : in_blocks);
}

}  // namespace

bool is_bgzip_header(std::string_view header) {
  constexpr int has_extra_field = 4;
  return header.size() >= bgzip_header_size && header.starts_with("\x1F\x8B") &&
         (header[3] & has_extra_field) != 0 && header.substr(12, 2) == "BC";
}

std::optional<MemberBounds> member_bounds(Codec codec, std::string_view bytes) {
  constexpr size_t longest_header = 18;  // in both formats
  if (bytes.size() < longest_header) return MemberBounds();
  return codec == Codec::gzip ? bgzip_bounds(bytes) : zstd_bounds(bytes);
}

}  // namespace leapfind::files
