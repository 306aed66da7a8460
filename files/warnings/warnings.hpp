// Warnings that a file is not what the search assumes, each with its remedy. People stop reading
// warnings that are often wrong, so each needs evidence.
#pragma once

#include <leapfind/alphabet.hpp>

#include "files/warnings/evidence.hpp"

namespace leapfind::cli {

using Hints = std::vector<std::string>;

// Returns whether the file is compressed, in which case nothing else about it means much.
bool add_compression_hint(const Evidence& evidence, bool seeks_bytes, Hints& hints);

// For a pattern of text, in UTF-8. The first returns whether the encoding seems to be wrong.
bool add_encoding_hints(Evidence& evidence, std::string_view pattern, Hints& hints);
void add_text_hints(Evidence& evidence, std::string_view pattern, Hints& hints);
void add_spelling_hints(Evidence& evidence, std::string_view pattern, bool ignore_case,
                        Hints& hints);
void add_pattern_file_hints(const Evidence& evidence, std::string_view pattern, Hints& hints);
void add_sequence_hints(const Evidence& evidence, std::string_view pattern, Hints& hints);

// For a pattern that is bases, some of them ambiguous, and was sought letter by letter.
bool has_ambiguity_code(std::string_view pattern);
void add_ambiguity_hint(const Evidence& evidence, Hints& hints);

// For a numeric search.
void add_window_hints(const Evidence& evidence, const Alphabet& alphabet, std::size_t width,
                      Hints& hints);

}  // namespace leapfind::cli
