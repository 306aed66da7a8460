// Finds the sequences, and their names, in a table of primers, barcodes or peptides.
#pragma once

#include <leapfind/input_file.hpp>

#include "files/records/delimited_table.hpp"

namespace leapfind::files {

// `text` is UTF-8, and may also be a plain list. Throws `TableError`.
std::vector<ListedPattern> sequences_in_table(std::string_view text);

// Whether a cell is a word that heads a column of sequences, and cannot be bases itself.
bool is_sequence_heading(std::string_view cell);

}  // namespace leapfind::files
