// Searches one file of any size, in bounded memory.
#pragma once

#include <functional>
#include <limits>
#include <optional>

#include <leapfind/search.hpp>

#include "core/match.hpp"
#include "files/decode/character_filter.hpp"
#include "files/platform/file.hpp"
#include "files/records/sequence_parser.hpp"

namespace leapfind::input {

enum class Wanted { all, count, first, last };

struct Request {
  Wanted wanted = Wanted::all;
  Overlap overlap = Overlap::no;
  // The offsets at which a match may start.
  std::uint64_t begin = 0;
  std::uint64_t end = std::numeric_limits<std::uint64_t>::max();
  std::size_t threads = 1;
  std::optional<SequenceFormat> sequences{};
  bool ignore_space = false;
  bool whole_words = false;
  bool surroundings = false;
  bool match_bytes = false;
  bool each_last = false;  // with `Wanted::last`, reports each match that is the last so far
  // Whether to map a file rather than read it. Without a value, whichever costs less.
  std::optional<bool> map{};
};

// Which of the user's patterns one of the search's stands for, and on which strand.
struct Origin {
  std::uint32_t pattern = 0;
  bool reverse = false;
};

struct Query {
  PreparedSearch search;
  // Both are there if the pattern was converted.
  std::shared_ptr<const Encoding> encoding{};
  std::optional<CharacterFilter> filter{};
  // A wider search, of which it is only asked whether it has any match.
  std::optional<PreparedSearch> witness{};
  // If the search takes one byte for one symbol and the file has wider units, their encoding.
  std::shared_ptr<const Encoding> narrowed{};
  // If the search takes UTF-8 and the file is in another encoding, that one.
  std::shared_ptr<const Encoding> transcoded{};
  SequenceSymbols symbols{};
  // Whether the search gives every occurrence of several patterns. At one offset, the first is the
  // one to prefer.
  bool overlapping = false;
  bool within_lines = false;  // whether no match has a byte 0x0A
  std::vector<Origin> origins{Origin()};

  // Null if the file is searched as it is.
  const Encoding* file_encoding() const {
    if (narrowed) return narrowed.get();
    return transcoded ? transcoded.get() : encoding.get();
  }
  Origin origin_of(const detail::Extent& extent) const { return origins[extent.pattern]; }
};

// In code units. A longer match is cut short too.
inline constexpr std::size_t shown_around = 40;
inline constexpr std::size_t shown_of_match = 200;

// The match's line as far as it is near, in UTF-8 if the pattern was converted.
struct Surroundings {
  std::optional<std::uint64_t> line;  // from 1; none in a FASTA sequence
  std::string before;
  std::string match;
  std::string after;
};

struct Match {
  std::uint64_t offset = 0;
  detail::Extent extent{};
  const std::string* record = nullptr;
  const Surroundings* surroundings = nullptr;
  std::string_view bytes{};  // if `Request::match_bytes`
};

struct Listener {
  // Called in order, on one thread at a time.
  std::function<void(const Match&)> on_match;
  // Called between reads, with the offset reached, and never at the same time as another call.
  std::function<void(std::uint64_t offset)> on_progress;
};

// A match that owns what it refers to.
struct KeptMatch {
  detail::Match match;
  std::optional<std::string> record;
  std::optional<Surroundings> surroundings;
  std::string bytes;

  void report(const Listener& listener) const {
    listener.on_match({match.offset, match.extent, record ? &*record : nullptr,
                       surroundings ? &*surroundings : nullptr, bytes});
  }
};

struct Findings {
  std::uint64_t matches = 0;  // exact only if all were wanted, or their count
  bool witnessed = false;
  // Why the file could not be read to its end, if it could not.
  std::optional<std::string> failure{};

  bool misaligned = false;  // whether the pattern's bytes were met between two code units
  // Of sequences: some bases, what came before the first record, and whether their case varied.
  std::string bases{};
  std::string title{};
  bool other_case = false;
};

// Throws `InputError`, and whatever the listener does.
Findings search_file(File& file, const Query& query, const Request& request,
                     const Listener& listener);

}  // namespace leapfind::input
