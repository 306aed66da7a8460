#include "files/unpack/unpack.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "core/text.hpp"
#include "files/unpack/codecs.hpp"
#include "files/unpack/member_bounds.hpp"

namespace leapfind::files {
namespace {

using detail::Byte;
using std::size_t;

// The most bytes that it takes to tell what a member is.
constexpr size_t longest_header = std::max(longest_signature, bgzip_header_size);

class Members final : public Unpacker {
 public:
  Members(Read compressed, std::string name, std::function<void()> on_missing_end_marker)
      : compressed_(std::move(compressed)),
        name_(std::move(name)),
        on_missing_end_marker_(std::move(on_missing_end_marker)) {}

  // For members that were split off at this offset.
  Members(std::span<const Byte> members, std::string name, std::uint64_t offset)
      : name_(std::move(name)),
        input_(members.begin(), members.end()),
        buffers_{input_, {}},
        taken_(offset + members.size()) {}

  size_t read(std::span<Byte> buffer) override {
    buffers_.out = buffer = buffer.first(std::min(buffer.size(), 1024 * detail::mib));
    try {
      // More input is waited for only while there is nothing to give.
      while (!problem_ && !buffers_.out.empty() && step(buffer.size() - buffers_.out.size())) {
      }
      // A frame that has just filled the buffer may have only its checksum left. Its end has to be
      // noticed now, or the next call would go on into the next frame.
      if (in_member_ && buffers_.out.empty() && !buffers_.in.empty() &&
          format_.codec == Codec::zstd)
        in_member_ = !decoder_->decode(buffers_);
    } catch (const DecodingError& error) {
      problem_ = error.what();
    }
    const size_t filled = buffer.size() - buffers_.out.size();
    given_ += filled;
    if (filled > 0 || !problem_) return filled;
    throw UnpackingError(name_, {format_.name, offset(), *problem_}, given_);
  }

  bool is_between_members() const override {
    return !in_member_ && !problem_ && (is_bgzip_ || format_.codec == Codec::zstd);
  }

  std::optional<PackedMembers> split_off(size_t wanted, size_t most) override {
    MemberBounds all;
    while (all.size < wanted && all.contents < wanted) {
      const auto next =
          member_bounds(format_.codec.value_or(Codec::gzip), unread().substr(all.size));
      if (!next || next->contents > most - all.contents) break;
      if (next->size == 0 && (buffers_.in.size() > most || !read_further())) break;
      if (next->size > 0) all = {all.size + next->size, all.contents + next->contents};
    }
    if (all.size == 0) return {};
    const auto members = std::make_shared<Members>(buffers_.in.first(all.size), name_, offset());
    buffers_.in = buffers_.in.subspan(all.size);
    return PackedMembers{
        [members, at_once = format_.codec == Codec::zstd](std::span<Byte> buffer) mutable {
          return std::exchange(at_once, false) ? members->read_frames(buffer)
                                               : members->read(buffer);
        },
        all.contents};
  }

 private:
  std::string_view unread() const {
    return detail::Text(buffers_.in.data(), buffers_.in.size()).view();
  }
  std::uint64_t offset() const { return taken_ - buffers_.in.size(); }

  // Whether a call that has given so many bytes should go on into the next member. Tiny members
  // would otherwise each cost a block, and a hand-over between threads. Large ones that can be
  // split off are left to other threads.
  bool should_join_next(size_t given) const {
    constexpr size_t worth_a_block = 16 * detail::kib;
    if (buffers_.in.size() < longest_header || (is_between_members() && given >= worth_a_block))
      return false;
    const std::optional<Compression> next = compression_of(unread());
    return next && next->codec == format_.codec;
  }

  // False if there is nothing to do without reading more, or nothing more to read.
  bool step(size_t given) {
    const bool may_read = given == 0;
    if (!in_member_) return (may_read || should_join_next(given)) && begin_member();
    const size_t left = buffers_.in.size() + buffers_.out.size();
    const size_t room = buffers_.out.size();
    in_member_ = !decoder_->decode(buffers_);
    has_output_ = has_output_ || buffers_.out.size() < room;
    if (!in_member_ || buffers_.in.size() + buffers_.out.size() < left) return true;
    if (!buffers_.in.empty()) throw DecodingError("it is corrupt");
    if (may_read && !refill()) throw DecodingError("it is truncated");
    return may_read;
  }

  bool begin_member() {
    std::span<const Byte>& in = buffers_.in;
    std::optional<Compression> format;
    do {
      // Tapes and xz pad with zeros.
      in = {std::ranges::find_if(in, [](Byte byte) { return byte != 0; }), in.end()};
      format = compression_of(unread());
    } while ((!format || format->codec == Codec::gzip) && in.size() < longest_header && refill());
    const bool next_is_bgzip = format && format->codec == Codec::gzip && is_bgzip_header(unread());
    // bgzip ends a file with an empty block.
    if (is_bgzip_ && has_output_ && !next_is_bgzip && on_missing_end_marker_)
      on_missing_end_marker_();
    is_bgzip_ = next_is_bgzip;
    has_output_ = false;
    if (in.empty()) return false;
    if (!format || !format->codec)
      throw DecodingError("what follows is truncated, or is not compressed");
    if (std::exchange(format_, *format).codec != format->codec) decoder_ = make_decoder(*format);
    if (decoder_ == nullptr) {
      throw InputError(
          name_, fmt::format("leapfind was built without {}; unpack it into a pipe", format->name));
    }
    return in_member_ = true;
  }

  // As `read`, for input that is all there and is whole frames of zstd.
  size_t read_frames(std::span<Byte> buffer) {
    const std::optional<size_t> size = decode_whole_frames(buffers_.in, buffer);
    if (!size) return read(buffer);
    buffers_.in = {};
    return *size;
  }

  bool read_further() {
    try {
      return refill();
    } catch (const InputError&) {
      return false;  // `read` will meet the error again, after the bytes before it
    }
  }

  bool refill() {
    if (!compressed_) return false;
    const size_t kept = buffers_.in.size();
    if (kept > 0) std::memmove(input_.data(), buffers_.in.data(), kept);
    input_.resize(std::max(input_.size(), 2 * kept));
    buffers_.in = std::span(input_).first(kept);
    const size_t got = compressed_(std::span(input_).subspan(kept));
    buffers_.in = std::span(input_).first(kept + got);
    taken_ += got;
    return got > 0;
  }

  Read compressed_;
  std::string name_;
  std::function<void()> on_missing_end_marker_;
  std::vector<Byte> input_ = std::vector<Byte>(128 * detail::kib);
  Buffers buffers_;
  Compression format_{};
  std::unique_ptr<Decoder> decoder_;
  bool in_member_ = false;
  // These two are about the latest member.
  bool is_bgzip_ = false;
  bool has_output_ = false;
  std::uint64_t taken_ = 0;
  std::uint64_t given_ = 0;
  std::optional<std::string> problem_;
};

// A table of small numbers can look like the header of lzma, which has no magic number. What
// follows it then fails to decode within a few bytes.
bool decodes_as_lzma(File& file, const Compression& format) {
  constexpr size_t tried = 256;
  file.wait_for_head(tried);
  const std::string_view head = file.head().substr(0, tried);
  const std::unique_ptr<Decoder> decoder = make_decoder(format);
  // No other file has the eight bytes that stand for an unknown length.
  if (decoder == nullptr || detail::load<std::uint64_t>(detail::bytes_of(head) + 5) == UINT64_MAX)
    return true;
  std::vector<Byte> contents(4 * detail::kib);
  Buffers buffers{{detail::bytes_of(head), head.size()}, contents};
  try {
    // A stream that has ended is followed by nothing else.
    return !decoder->decode(buffers) || buffers.in.empty();
  } catch (const DecodingError&) {
    return file.name().ends_with(".lzma");
  }
}

}  // namespace

UnpackingError::UnpackingError(const std::string& name, const Flaw& flaw, std::uint64_t contents)
    : InputError(name, fmt::format("the {} stream ends at byte {}, after {} decompressed: {}",
                                   flaw.format, flaw.packed_offset, contents, flaw.problem)),
      flaw_(flaw) {}

std::unique_ptr<Unpacker> decompressed(Read compressed, const std::string& name,
                                       std::function<void()> on_missing_end_marker) {
  return std::make_unique<Members>(std::move(compressed), name, std::move(on_missing_end_marker));
}

std::optional<Compression> compression_to_undo(File& file) {
  const auto format = file.is_unpacked() ? std::nullopt : compression_of(file);
  const bool can_be_undone =
      format && format->codec && (format->codec != Codec::lzma || decodes_as_lzma(file, *format));
  return can_be_undone ? format : std::nullopt;
}

void unpack(File& file) {
  if (compression_to_undo(file))
    file.unpack_with([&](Read compressed) {
      return decompressed(std::move(compressed), file.name(),
                          [&file] { file.note_missing_end_marker(); });
    });
}

}  // namespace leapfind::files
