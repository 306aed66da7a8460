// Why a search may have found nothing, each cause with its remedy.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/input/file_search.hpp"

namespace leapfind::cli {

// What a search was for, and how it read the file.
struct Attempt {
  std::string_view pattern;  // before any conversion; empty for a numeric search
  const input::Encoding* encoding = nullptr;
  bool raw = false;  // the user asked for bytes
  bool from_file = false;
  bool ignore_case = false;
  bool fasta = false;
};

std::vector<std::string> likely_causes(input::File& file, const Attempt& attempt);

// Throws `input::InputError` if the file is compressed or in UTF-16.
void check_is_plain_fasta(input::File& file);

}  // namespace leapfind::cli
