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

class Members {
 public:
  Members(Read compressed, std::string name)
      : compressed_(std::move(compressed)), name_(std::move(name)) {}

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
    in_member_ = !decoder_->decode(buffers_);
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
    } while (!format && in.size() < longest_signature && refill());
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
  std::vector<Byte> input_ = std::vector<Byte>(128 * detail::kib);
  Buffers buffers_;
  Compression format_{};
  std::unique_ptr<Decoder> decoder_;
  bool in_member_ = false;
  std::uint64_t taken_ = 0;
  std::uint64_t given_ = 0;
  std::optional<std::string> problem_;
};

}  // namespace

Read decompressed(Read compressed, const std::string& name) {
  return [members = std::make_shared<Members>(std::move(compressed), name)](
             std::span<Byte> buffer) { return members->read(buffer); };
}

void unpack(File& file) {
  if (file.is_unpacked()) return;
  if (const auto format = compression_of(file); format && format->codec)
    file.unpack_with(
        [&](Read compressed) { return decompressed(std::move(compressed), file.name()); });
}

}  // namespace leapfind::files
