// Warnings that a file, or a part of it, was not unpacked.

#include <fmt/format.h>

#include <leapfind/utf8.hpp>

#include "files/source/tar.hpp"
#include "files/warnings/warnings.hpp"

namespace leapfind::files {

bool check_compression(Evidence& evidence) {
  if (evidence.file.lacks_end_marker()) {
    evidence.warn(Cause::truncation,
                  "bgzip's end marker is missing, so it may be truncated; copy or make it again");
  }
  // Whoever seeks raw bytes and finds them may well be after the packed ones.
  const bool found_raw =
      (evidence.options.wide || evidence.options.encoding == "raw") && evidence.found;
  const auto packing = likely_compression_of(evidence.file);
  if (found_raw) return packing.has_value();
  if (packing) {
    evidence.warn(
        Cause::compression,
        packing->codec && !evidence.file.is_unpacked()
            ? fmt::format("it is compressed with {}; add {} to search what '{}' would give",
                          packing->name, evidence.option("decompress"),
                          packing->command.substr(0, packing->command.find(' ')))
            : unpacking_advice(*packing));
  } else if (const auto member = packed_member_of(evidence.file)) {
    evidence.warn(
        Cause::compression,
        fmt::format("it is a tar archive whose member {} is packed with {}; extract it with "
                    "'tar -xf FILE', and search the members with {}",
                    quote(member->name), member->compression.name, evidence.option("decompress")));
  }
  return packing.has_value();
}

}  // namespace leapfind::files
