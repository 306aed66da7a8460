// Compressed input that is accepted gives the same contents, however it is cut into chunks.

#include <sys/mman.h>

#include "files/source/tar.hpp"
#include "files/unpack/unpack.hpp"
#include "fuzz/check.hpp"
#include "platform/descriptor.hpp"

namespace leapfind::test {
namespace {

std::optional<std::string> contents_of(std::string_view packed, std::size_t chunk) {
  constexpr std::size_t enough = 1 << 18;
  const auto unpacker = files::decompressed(
      [&](std::span<detail::Byte> buffer) {
        const std::size_t got =
            packed.copy(reinterpret_cast<char*>(buffer.data()), std::min(chunk, buffer.size()));
        packed.remove_prefix(got);
        return got;
      },
      "input");
  std::string contents;
  std::string piece(4096, '\0');
  try {
    while (const std::size_t got = unpacker->read(files::writable_bytes(piece))) {
      if (contents.append(piece, 0, got).size() > enough) return {};
    }
  } catch (const InputError&) {
    return {};
  }
  return contents;
}

// The tests of a file's format read no byte outside it, which the sanitizers check.
void look_at_format(std::string_view bytes) {
  const detail::Descriptor memory(memfd_create("input", 0));
  detail::write_all(memory.get(), bytes);
  files::File file("/proc/self/fd/" + std::to_string(memory.get()));
  const bool certain = compression_of(file).has_value();
  require(!certain || likely_compression_of(file).has_value(), "the format");
  const auto member = packed_member_of(file);
  require(!member || bytes.find(member->name) != npos, "the member's name");
}

void fuzz_decompress(FuzzBytes data) {
  const std::string_view packed(reinterpret_cast<const char*>(data.data()), data.size());
  look_at_format(packed);
  const auto whole = contents_of(packed, data.size() + 1);
  require(!whole || whole == contents_of(packed, 1 + data.size() % 7), "contents");
}

const Fuzzer decompress_fuzzer("decompress", fuzz_decompress);

}  // namespace
}  // namespace leapfind::test
