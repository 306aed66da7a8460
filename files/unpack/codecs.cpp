#include "files/unpack/codecs.hpp"

#ifdef LEAPFIND_WITH_BZIP2
#include <bzlib.h>
#endif
#ifdef LEAPFIND_WITH_GZIP
#include <isa-l/igzip_lib.h>

#include "files/platform/isal.hpp"
#endif
#ifdef LEAPFIND_WITH_LZ4
#include <lz4frame.h>
#endif
#ifdef LEAPFIND_WITH_XZ
#include <lzma.h>
#endif
#ifdef LEAPFIND_WITH_ZSTD
#include <zstd.h>
#include <zstd_errors.h>
#endif

namespace leapfind::files {
namespace {

using detail::Byte;
using std::size_t;

[[noreturn, maybe_unused]] void window_too_large() {
  throw DecodingError("its window is over the limit of " +
                      std::to_string(max_decoder_window / detail::mib) +
                      " MiB; unpack it into a pipe");
}

// A frame of zstd or lz4 need not say that it was made with a dictionary. Its first block then
// fails.
[[noreturn, maybe_unused]] void throw_corrupt(const char* detail, bool in_first_block) {
  throw DecodingError(std::string("it is corrupt (") + detail +
                      (in_first_block ? "), or needs a dictionary" : ")"));
}

#ifdef LEAPFIND_WITH_GZIP
const Inflater& inflater() {
  static const Inflater once = load_inflater();
  if (once.init == nullptr || once.inflate == nullptr || once.read_header == nullptr)
    throw DecodingError("gzip needs libisal.so.2; install libisal2");
  return once;
}

class Gzip final : public Decoder {
 public:
  Gzip() { restart(); }

  bool decode(Buffers& buffers) override {
    state_.next_in = const_cast<Byte*>(buffers.in.data());
    state_.avail_in = static_cast<std::uint32_t>(buffers.in.size());
    state_.next_out = buffers.out.data();
    state_.avail_out = static_cast<std::uint32_t>(buffers.out.size());
    // Left to `inflate`, a header that is split between two calls is misread.
    int status = in_header_ ? library_.read_header(&state_, &header_) : ISAL_DECOMP_OK;
    in_header_ = status != ISAL_DECOMP_OK;
    if (!in_header_) status = library_.inflate(&state_);
    // After an error near the end of a buffer, what is left of it may have gone below zero.
    const auto left = [](size_t count, size_t size) { return count <= size ? count : 0; };
    buffers.leave(left(state_.avail_in, buffers.in.size()),
                  left(state_.avail_out, buffers.out.size()));
    if (status == ISAL_INCORRECT_CHECKSUM) throw DecodingError("its checksum is wrong");
    if (status != ISAL_DECOMP_OK && status != ISAL_END_INPUT) throw DecodingError("it is corrupt");
    if (state_.block_state != ISAL_BLOCK_FINISH) return false;
    restart();
    return true;
  }

 private:
  void restart() {
    library_.init(&state_);
    state_.crc_flag = ISAL_GZIP_NO_HDR_VER;
    header_ = {};
    in_header_ = true;
  }

  const Inflater& library_ = inflater();
  inflate_state state_{};
  isal_gzip_header header_{};
  bool in_header_ = true;
};
#endif

#ifdef LEAPFIND_WITH_BZIP2
class Bzip2 final : public Decoder {
 public:
  ~Bzip2() override { BZ2_bzDecompressEnd(&stream_); }

  bool decode(Buffers& buffers) override {
    if (stream_.state == nullptr && BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK)
      throw std::bad_alloc();
    stream_.next_in = reinterpret_cast<char*>(const_cast<Byte*>(buffers.in.data()));
    stream_.avail_in = static_cast<unsigned>(buffers.in.size());
    stream_.next_out = reinterpret_cast<char*>(buffers.out.data());
    stream_.avail_out = static_cast<unsigned>(buffers.out.size());
    const int status = BZ2_bzDecompress(&stream_);
    buffers.leave(stream_.avail_in, stream_.avail_out);
    if (status == BZ_MEM_ERROR) throw std::bad_alloc();
    if (status != BZ_OK && status != BZ_STREAM_END) throw DecodingError("it is corrupt");
    if (status == BZ_STREAM_END) BZ2_bzDecompressEnd(&stream_);
    return status == BZ_STREAM_END;
  }

 private:
  bz_stream stream_{};
};
#endif

#ifdef LEAPFIND_WITH_XZ
class Xz final : public Decoder {
 public:
  // `start` is liblzma's function for the format: xz, or the older lzma.
  using Start = lzma_ret (*)(lzma_stream* stream, std::uint64_t memory_limit);
  explicit Xz(Start start) : start_(start) { restart(); }
  ~Xz() override { lzma_end(&stream_); }

  bool decode(Buffers& buffers) override {
    stream_.next_in = buffers.in.data();
    stream_.avail_in = buffers.in.size();
    stream_.next_out = buffers.out.data();
    stream_.avail_out = buffers.out.size();
    const lzma_ret status = lzma_code(&stream_, LZMA_RUN);
    buffers.leave(stream_.avail_in, stream_.avail_out);
    if (status == LZMA_MEM_ERROR) throw std::bad_alloc();
    if (status == LZMA_MEMLIMIT_ERROR) window_too_large();
    if (status == LZMA_OK || status == LZMA_BUF_ERROR) return false;
    if (status != LZMA_STREAM_END) throw DecodingError("it is corrupt");
    restart();
    return true;
  }

 private:
  void restart() {
    if (start_(&stream_, max_decoder_window + detail::mib) != LZMA_OK) throw std::bad_alloc();
  }

  Start start_;
  lzma_stream stream_{};
};
#endif

#ifdef LEAPFIND_WITH_ZSTD
class Zstd final : public Decoder {
 public:
  Zstd() {
    if (context_ == nullptr) throw std::bad_alloc();
    ZSTD_DCtx_setParameter(context_, ZSTD_d_windowLogMax, std::countr_zero(max_decoder_window));
  }
  ~Zstd() override { ZSTD_freeDCtx(context_); }

  // An error loses what the same call has decoded, so a call gets no more than the next block.
  bool decode(Buffers& buffers) override {
    ZSTD_inBuffer in{buffers.in.data(), std::min(buffers.in.size(), wanted_), 0};
    ZSTD_outBuffer out{buffers.out.data(), buffers.out.size(), 0};
    const size_t status = ZSTD_decompressStream(context_, &out, &in);
    buffers.leave(buffers.in.size() - in.pos, out.size - out.pos);
    const ZSTD_ErrorCode error = ZSTD_getErrorCode(status);
    if (error == ZSTD_error_frameParameter_windowTooLarge) window_too_large();
    if (error == ZSTD_error_dictionary_wrong)
      throw DecodingError(
          "it needs a dictionary; unpack it into a pipe with 'zstd -dc -D DICTIONARY'");
    if (error != ZSTD_error_no_error) throw_corrupt(ZSTD_getErrorString(error), !has_output_);
    has_output_ = status != 0 && (has_output_ || out.pos > 0);
    wanted_ = std::max<size_t>(status, 1);
    return status == 0;
  }

 private:
  ZSTD_DCtx* context_ = ZSTD_createDCtx();
  size_t wanted_ = 1;
  bool has_output_ = false;  // of this frame
};
#endif

#ifdef LEAPFIND_WITH_LZ4
class Lz4 final : public Decoder {
 public:
  Lz4() {
    if (LZ4F_createDecompressionContext(&context_, LZ4F_VERSION) != 0) throw std::bad_alloc();
  }
  ~Lz4() override { LZ4F_freeDecompressionContext(context_); }

  // A block at a time, for the same reason.
  bool decode(Buffers& buffers) override {
    size_t used = std::min(buffers.in.size(), wanted_);
    size_t filled = buffers.out.size();
    const size_t status =
        LZ4F_decompress(context_, buffers.out.data(), &filled, buffers.in.data(), &used, nullptr);
    if (LZ4F_isError(status) != 0) throw_corrupt(LZ4F_getErrorName(status), !has_output_);
    has_output_ = status != 0 && (has_output_ || filled > 0);
    buffers.leave(buffers.in.size() - used, buffers.out.size() - filled);
    wanted_ = std::max<size_t>(status, 1);
    return status == 0;
  }

 private:
  LZ4F_dctx* context_ = nullptr;
  size_t wanted_ = 1;
  bool has_output_ = false;  // of this frame
};
#endif

}  // namespace

std::optional<size_t> decode_whole_frames([[maybe_unused]] std::span<const Byte> in,
                                          [[maybe_unused]] std::span<Byte> out) {
#ifdef LEAPFIND_WITH_ZSTD
  const size_t size = ZSTD_decompress(out.data(), out.size(), in.data(), in.size());
  if (ZSTD_isError(size) == 0) return size;
#endif
  return {};
}

std::unique_ptr<Decoder> make_decoder([[maybe_unused]] const Compression& format) {
#ifdef LEAPFIND_WITH_GZIP
  if (format.codec == Codec::gzip) return std::make_unique<Gzip>();
#endif
#ifdef LEAPFIND_WITH_BZIP2
  if (format.codec == Codec::bzip2) return std::make_unique<Bzip2>();
#endif
#ifdef LEAPFIND_WITH_XZ
  if (format.codec == Codec::lzma) return std::make_unique<Xz>(lzma_alone_decoder);
  if (format.codec == Codec::xz) {
    return std::make_unique<Xz>([](lzma_stream* stream, std::uint64_t memory_limit) {
      return lzma_stream_decoder(stream, memory_limit, 0);
    });
  }
#endif
#ifdef LEAPFIND_WITH_ZSTD
  if (format.codec == Codec::zstd) return std::make_unique<Zstd>();
#endif
#ifdef LEAPFIND_WITH_LZ4
  if (format.codec == Codec::lz4) return std::make_unique<Lz4>();
#endif
  return nullptr;
}

}  // namespace leapfind::files
