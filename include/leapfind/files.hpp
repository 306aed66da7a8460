// Searches files of any size in bounded memory. Link `leapfind::files`.
//
// Nothing here prints, or installs a signal handler.
#pragma once

#include <leapfind/standard.hpp>

#include <cstdint>
#include <filesystem>
#include <functional>
#include <limits>

#include <leapfind/input_file.hpp>
#include <leapfind/leapfind.hpp>
#include <leapfind/paths.hpp>

namespace leapfind {

namespace detail {
class Problem;
}

/// In FASTA and FASTQ, each record's sequence is searched on its own, across its line breaks. Case
/// does not matter there. In nucleotides U is T, and a pattern's ambiguity codes are IUPAC's.
enum class FileFormat {
  /// Records if the file evidently is, and the search is for nucleotides: it has IUPAC codes or
  /// both strands, or each pattern is four or more of ACGT or of ACGU. Whole words, a range, `wide`
  /// and the encoding "raw" keep a file plain.
  automatic,
  fasta,
  fastq,
  /// Whichever the file is. Any other file is an error.
  fasta_or_fastq
};

/// Whether a regular file may be mapped into memory. If a mapped file shrinks, the system raises
/// SIGBUS, which ends the process. So allow mapping only with a handler that calls
/// `recover_from_bus_error`.
enum class Mapping { never, if_faster, always };

/// For a handler of SIGBUS, which passes `si_addr`. If this returns true, the fault was in a file
/// that a search has mapped: return from the handler, and the search throws `InputError`.
LEAPFIND_API bool recover_from_bus_error(void* address) noexcept;

/// Whether the sink gets matches, or else whole lines or records.
enum class Select { matches, with_match, without_match };

/// The longest line or record that `Select` takes: 256 MiB.
inline constexpr std::size_t max_selected_length = std::size_t{1} << 28;
/// The most matches that `FileOptions::best` keeps of one record.
inline constexpr std::size_t max_best_matches = std::size_t{1} << 20;

/// Says how the caller's users would set an option, for a message that names a remedy. `option` is
/// a member of `FileOptions`, or of `SetOptions`, or "iupac" or "alphabet".
/// `value` may be empty.
using OptionNamer = std::function<std::string(std::string_view option, std::string_view value)>;

struct FileOptions {
  FileFormat format = FileFormat::automatic;
  /// gzip, zstd, xz, lzma, bzip2 and lz4 are unpacked by default. This asks for that also where the
  /// search is `wide` or "raw", or has a range, which then counts unpacked bytes.
  bool decompress = false;
  /// Any name that iconv knows. If it is empty, a byte-order mark of UTF-16 or UTF-32 decides.
  /// Patterns are UTF-8, and offsets count the file's own bytes. "raw" takes the bytes as they
  /// stand, and is the default for a motif in hex.
  std::string encoding{};
  /// 0 stands for `available_threads()`.
  std::size_t threads = 0;

  Overlap overlap = Overlap::no;
  Wanted wanted = Wanted::all;
  /// Only matches that start from `begin` and before `end`. For plain files.
  std::uint64_t begin = 0;
  std::uint64_t end = UINT64_MAX;
  /// Leaves ASCII white space out of the text. The patterns should have none.
  bool ignore_space = false;
  /// Seeks literal or Unicode patterns at any offset, as strings lie in programs: in UTF-16LE, or
  /// in the form of UTF-16 or UTF-32 that `encoding` names.
  bool wide = false;
  /// Fills in `FileMatch::surroundings`.
  bool surroundings = false;
  /// Looks for signs that the file is not what the search assumes.
  bool warnings = true;
  Mapping mapping = Mapping::never;
  /// By default, messages name an option as "decompress" or "format=fasta".
  OptionNamer name_option{};
  /// In each FASTA or FASTQ record, only the matches with the fewest mismatches or edits, and none
  /// if those are of different patterns. `overlap` then applies to the matches that are left,
  /// unless they have edits.
  bool best = false;
  /// A selected line or record is given as a `FileMatch`: its bytes with the line end, and their
  /// offset and length in the unpacked file. The bytes are UTF-8 if the file has an encoding. A
  /// line is searched alone, without its LF or CRLF.
  Select select = Select::matches;
  /// Makes case matter in records.
  bool case_sensitive = false;
  /// Gives each pattern of a set the matches that it would have alone, whatever the set's kind.
  /// That is the default for a set that was given no kind, unless it is plain text in a plain file.
  bool each_alone = false;
  /// Gives only each pattern's first match in the file, or in each record, as if it were alone.
  bool which = false;
  /// With `select`, a line or record has a match only if it has every pattern, on either strand.
  bool every_pattern = false;
  /// With `select`, fills in `FileMatch::line`. It is refused for records.
  bool line_numbers = false;
  /// The sink then gets the unpacked file in pieces, as `FileMatch::bytes`, with its matches
  /// replaced as by `MatchSearch::replace`. The replacements are UTF-8, and are converted to the
  /// file's encoding. It is refused for records.
  std::optional<Replacements> replace{};
};

/// Up to 40 code units of a match's line on each side, and up to 200 of the match. They are UTF-8
/// if the file has an encoding.
struct Surroundings {
  /// From 1. A sequence has none.
  std::optional<std::uint64_t> line;
  std::string before;
  std::string match;
  std::string after;
};

/// What it refers to is valid during the sink's call.
struct LEAPFIND_API FileMatch {
  /// In the record's sequence, or else in the file once it is unpacked.
  std::uint64_t offset = 0;
  std::size_t length = 0;
  std::size_t pattern = 0;
  /// The first word of the record's header.
  std::optional<std::string_view> record{};
  /// The bytes that the searcher matched. In records, their letters are folded.
  std::string_view bytes{};
  const Surroundings* surroundings = nullptr;
  /// The record's place in the file, from 0, since names may repeat.
  std::uint64_t record_index = 0;

  /// The number of mismatches or edits, and the alignment as `EditSearcher::cigar` gives it. They
  /// are 0 and empty for a selected line or record.
  std::size_t differences() const noexcept;
  std::string cigar() const;

  const detail::Problem* problem = nullptr;  ///< for those two
  /// Of a selected line, from 1, if that is asked for.
  std::uint64_t line = 0;
};

/// Gets the matches in order, on any of the threads but on one at a time. What it throws ends the
/// search, and is thrown on to the caller.
using FileSink = std::function<void(const FileMatch&)>;

/// A sign that matches may have been missed.
struct Warning {
  enum class Cause {
    compression,
    format,
    white_space,
    encoding,
    unnamed_sequence,
    no_window,
    truncation,
    protein,
    alignment,
    malformed_record,
    printed_pattern,
    tied_records
  };
  Cause cause;
  /// The cause and its remedy, for people to read.
  std::string message;
};

struct FileResult {
  /// Or the selected lines or records. At most 1 if the first or the last match was wanted.
  std::uint64_t matches = 0;
  std::vector<Warning> warnings{};
  /// With `best`, the records that were given to no pattern because several tied.
  std::uint64_t tied_records = 0;
};

/// A searcher and its options, prepared for any number of files. Cheap to copy and safe to share
/// between threads.
class LEAPFIND_API FileSearcher {
 public:
  /// Throws `std::invalid_argument` for the empty pattern, for options that do not go together, and
  /// for an encoding that is unknown or cannot express a pattern.
  explicit FileSearcher(const MatchSearch& search, FileOptions options = {});

  /// Reads `file`, of which no more than the head may have been looked at. `sink` may be empty.
  /// Throws `InputError`, after giving the sink the matches before the fault.
  ///
  /// `on_progress` gets the number of bytes passed. It is called now and then on the calling
  /// thread, on any thread before a wait for a pipe, and never at the same time as the sink. It may
  /// throw.
  FileResult search(InputFile& file, const FileSink& sink = {},
                    const std::function<void(std::uint64_t)>& on_progress = {}) const;

  /// The search that would run on `file`, with the patterns as its format and encoding need them.
  /// That is the one to tune. It may be used while this object lasts. Throws `InputError`.
  MatchSearch search_for(InputFile& file) const;

 private:
  class State;
  std::shared_ptr<const State> state_;
};

/// Searches one file with a `FileSearcher`.
LEAPFIND_API FileResult search_file(const MatchSearch& search, const std::filesystem::path& path,
                                    const FileOptions& options, const FileSink& sink);
/// The same, but only counts.
LEAPFIND_API FileResult count_file(const MatchSearch& search, const std::filesystem::path& path,
                                   const FileOptions& options = {});

}  // namespace leapfind
