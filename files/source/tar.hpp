// Looks into a tar archive for members that a search of its bytes cannot read.
#pragma once

#include "files/source/formats.hpp"

namespace leapfind::files {

struct PackedMember {
  std::string name;
  Compression compression;
};

// The first compressed member, if the file is a tar archive. Of a pipe or an unpacked file, only
// the head is looked at.
std::optional<PackedMember> packed_member_of(const File& file);

}  // namespace leapfind::files
