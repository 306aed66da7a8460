// Each compression format's own library, behind one interface.
#pragma once

#include <memory>

#include "files/source/formats.hpp"

namespace leapfind::files {

// The most history that a stream may ask its decoder to keep.
inline constexpr std::size_t max_decoder_window = 128 * detail::mib;

// Says what is wrong with a stream, but not where.
class DecodingError : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

// What a decoder has yet to read and to fill.
struct Buffers {
  std::span<const detail::Byte> in;
  std::span<detail::Byte> out;

  void leave(std::size_t in_left, std::size_t out_left) {
    in = in.last(in_left);
    out = out.last(out_left);
  }
};

class Decoder {
 public:
  Decoder() = default;
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  virtual ~Decoder() = default;

  // Moves the buffers on, even if it throws `DecodingError`. Each is under 4 GiB. Returns true at
  // the end of a member, after which it is ready for another.
  virtual bool decode(Buffers& buffers) = 0;
};

// Decodes zstd straight into `out`, which spares the decoder's window and a copy. Returns the size
// of the contents, or nothing at any flaw.
std::optional<std::size_t> decode_whole_frames(std::span<const detail::Byte> in,
                                               std::span<detail::Byte> out);

// Null if the format was left out of the build. Throws `DecodingError` if its library is missing.
std::unique_ptr<Decoder> make_decoder(const Compression& format);

}  // namespace leapfind::files
