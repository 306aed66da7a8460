// Reads compressed input as if it were plain.
#pragma once

#include "files/platform/file.hpp"

namespace leapfind::files {

// Gives the contents of each member in turn. At a flaw it first gives all that came before, and
// then throws `InputError` for the file `name` at every call. A bgzip stream that stops after a
// whole block is no flaw, since old writers left the end marker out.
Read decompressed(Read compressed, const std::string& name,
                  std::function<void()> on_missing_end_marker = {});

// Makes the file give its decompressed contents, if it is in a format that can be read.
// Only one layer of compression is taken off, however often this is called.
void unpack(File& file);

}  // namespace leapfind::files
