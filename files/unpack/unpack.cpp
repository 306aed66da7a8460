#include "files/unpack/unpack.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "core/text.hpp"
#include "files/unpack/codecs.hpp"

namespace leapfind::files {
namespace {

using detail::Byte;
using std::size_t;

// A block of bgzip is a gzip member whose header has the extra field "BC".
constexpr size_t bgzip_header_size = 14;
bool is_bgzip_header(std::string_view header) {
  constexpr int has_extra_field = 4;
  return header.size() >= bgzip_header_size && (header[3] & has_extra_field) != 0 &&
         header.substr(12, 2) == "BC";
}

class Members {
 public:
  Members(Read compressed, std::string name, std::function<void()> on_missing_end_marker)
      : compressed_(std::move(compressed)),
        name_(std::move(name)),
        on_missing_end_marker_(std::move(on_missing_end_marker)) {}

  size_t read(std::span<Byte> buffer) {
    buffers_.out = buffer = buffer.first(std::min(buffer.size(), 1024 * detail::mib));
    try {
      // More input is waited for only while there is nothing to give.
      while (!problem_ && !buffers_.out.empty() && step(buffers_.out.size() == buffer.size())) {
      }
    } catch (const DecodingError& error) {
      problem_ = error.what();
    }
    const size_t filled = buffer.size() - buffers_.out.size();
    given_ += filled;
    if (filled > 0 || !problem_) return filled;
    throw InputError(
        name_, fmt::format("the {} stream ends at byte {}, after {} decompressed: {}", format_.name,
                           taken_ - buffers_.in.size(), given_, *problem_));
  }

 private:
  // False if there is nothing to do without reading more, or nothing more to read.
  bool step(bool may_read) {
    if (!in_member_) return may_read && begin_member();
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
      format = compression_of(detail::Text(in.data(), in.size()).view());
    } while ((!format || format->codec == Codec::gzip) &&
             in.size() < std::max(longest_signature, bgzip_header_size) && refill());
    const bool next_is_bgzip = format && format->codec == Codec::gzip &&
                               is_bgzip_header(detail::Text(in.data(), in.size()).view());
    // bgzip ends a file with an empty block.
    if (is_bgzip_ && has_output_ && !next_is_bgzip && on_missing_end_marker_)
      on_missing_end_marker_();
    is_bgzip_ = next_is_bgzip;
    has_output_ = false;
    if (in.empty()) return false;
    if (!format || !format->codec)
      throw DecodingError("what follows is truncated, or is not compressed");
    if (std::exchange(format_, *format).codec != format->codec)
      decoder_ = make_decoder(*format->codec);
    return in_member_ = true;
  }

  bool refill() {
    const size_t kept = buffers_.in.size();
    if (kept > 0) std::memmove(input_.data(), buffers_.in.data(), kept);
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

}  // namespace

Read decompressed(Read compressed, const std::string& name,
                  std::function<void()> on_missing_end_marker) {
  return [members = std::make_shared<Members>(std::move(compressed), name,
                                              std::move(on_missing_end_marker))](
             std::span<Byte> buffer) { return members->read(buffer); };
}

void unpack(File& file) {
  if (file.is_unpacked()) return;
  if (const auto format = compression_of(file); format && format->codec)
    file.unpack_with([&](Read compressed) {
      return decompressed(std::move(compressed), file.name(),
                          [&file] { file.note_missing_end_marker(); });
    });
}

}  // namespace leapfind::files
