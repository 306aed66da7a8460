// How a searcher, whose patterns are UTF-8, meets a file in some encoding.
//
// Where it can, the search converts the patterns and reads the file as it is, which is faster.
// Otherwise it decodes the file.
#pragma once

#include <atomic>

#include <leapfind/files.hpp>

#include "engine/piece_search.hpp"
#include "files/decode/encoding.hpp"

namespace leapfind::files {

struct EncodedSearch {
  std::shared_ptr<const Encoding> encoding;       // null if the file is taken as it is
  std::shared_ptr<const detail::WordRule> words;  // which `search` may refer to
  MatchSearch search;
  bool decodes = false;
  // Whether the patterns were converted, so that a match has to start at a character.
  bool checks_starts = false;
  // Whether `search` is for UTF-8, and the file is decoded from each alignment of its code units.
  bool tries_each_alignment = false;
  // The bytes that decode to themselves, whatever the encoding makes of them.
  detail::ByteSet kept_ascii{};

  // The encoding of the text that the search reads, or null for UTF-8 or bytes.
  const Encoding* text_encoding() const { return decodes ? nullptr : encoding.get(); }
  // As `Engine::reach` and `MatchShape::shortest`, in that text's bytes.
  std::size_t reach() const;
  std::size_t shortest() const;
};

// Throws `std::invalid_argument` if the encoding cannot express a literal pattern.
EncodedSearch search_in(std::shared_ptr<const Encoding> encoding, const MatchSearch& search,
                        const FileOptions& options, bool has_records);

// The matches that start at a character, in pieces that do too. Sets `met_misaligned` at one that
// starts inside a code unit.
detail::MatchSource at_characters(const detail::Engine& engine, const Encoding& encoding,
                                  std::atomic<bool>& met_misaligned);

}  // namespace leapfind::files
