// What a file's first records say about it.
#pragma once

#include <functional>

#include <leapfind/files.hpp>

namespace leapfind::files {

struct FirstRecords {
  FileFormat format = FileFormat::fasta;  // FASTQ if the text starts as that does
  bool is_evident = false;                // whether the text could hardly be anything else
  bool is_protein = false;
  bool is_wrapped = false;  // whether some sequence runs across lines
};

// Whether a file that starts with this byte, in ASCII or UTF-8, could evidently be records.
bool may_begin_records(char first);

// `next_piece` gives the file's head in ASCII or UTF-8, and then nothing. It is called until some
// hundreds of letters have come, so a result that must not depend on how a pipe delivers its bytes
// needs pieces of fixed sizes. Unless the file is `taken_for_records` anyway, a text that cannot
// evidently be records is not read on.
FirstRecords first_records(const std::function<std::string()>& next_piece,
                           bool taken_for_records = false);

}  // namespace leapfind::files
