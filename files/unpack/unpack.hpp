// Reads compressed input as if it were plain.
#pragma once

#include "files/source/formats.hpp"

namespace leapfind::files {

// A flaw in a compressed stream.
class UnpackingError : public InputError {
 public:
  struct Flaw {
    std::string_view format;
    std::uint64_t packed_offset;
    std::string problem;
  };

  UnpackingError(const std::string& name, const Flaw& flaw, std::uint64_t contents);

  // The same error, after so many bytes of contents.
  UnpackingError after(std::uint64_t contents) const { return {path, flaw_, contents}; }

 private:
  Flaw flaw_;
};

// Gives the contents of each member in turn. At a flaw it first gives all that came before, and
// then throws `UnpackingError` for the file `name` at every call. A bgzip stream that stops after a
// whole block is no flaw, since old writers left the end marker out.
std::unique_ptr<Unpacker> decompressed(Read compressed, const std::string& name,
                                       std::function<void()> on_missing_end_marker = {});

// The file's format, if `unpack` would take it off.
std::optional<Compression> compression_to_undo(File& file);

// Makes the file give its decompressed contents, if it is in a format that can be read.
// Only one layer of compression is taken off, however often this is called.
void unpack(File& file);

}  // namespace leapfind::files
