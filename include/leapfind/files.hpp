// Searches files of any size in bounded memory. Link `leapfind::files`.
//
// Nothing here prints, or installs a signal handler.
#pragma once

#include <leapfind/export.h>

#include <cstdint>
#include <filesystem>
#include <functional>
#include <limits>

#include <leapfind/input_file.hpp>
#include <leapfind/leapfind.hpp>
#include <leapfind/paths.hpp>

namespace leapfind {

/// In FASTA and FASTQ, each record's sequence is searched on its own, across its line breaks.
enum class FileFormat { plain, fasta, fastq };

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
/// a member of `FileOptions`, or of `SetOptions`, or "unicode", "iupac", "hex" or "alphabet".
/// `value` may be empty.
using OptionNamer = std::function<std::string(std::string_view option, std::string_view value)>;

struct FileOptions {
  FileFormat format = FileFormat::plain;
  /// Unpacks gzip, zstd, xz, lzma, bzip2 and lz4. FASTA and FASTQ are always unpacked.
  bool decompress = false;
  /// Any name that iconv knows, or "raw" to take the bytes as they are. If it is empty, a
  /// byte-order mark of UTF-16 or UTF-32 decides. Patterns are UTF-8, and offsets count the file's
  /// own bytes.
  std::string encoding{};
  /// 0 stands for `available_threads()`.
  std::size_t threads = 0;

  Overlap overlap = Overlap::no;
  Wanted wanted = Wanted::all;
  /// Only matches that start from `begin` and before `end`. For plain files.
  std::uint64_t begin = 0;
  std::uint64_t end = std::numeric_limits<std::uint64_t>::max();
  /// Leaves ASCII white space out of the text. The patterns should have none.
  bool ignore_space = false;
  /// Seeks literal patterns in UTF-16LE at any offset, as strings lie in Windows programs.
  bool wide = false;
  /// Fills in `FileMatch::surroundings`.
  bool surroundings = false;
  /// Looks for signs that the file is not what the search assumes.
  bool warnings = true;
  Mapping mapping = Mapping::never;
  /// By default, messages name an option as "decompress" or "format=fasta".
  OptionNamer name_option{};
  /// In each FASTA or FASTQ record, only the matches with the fewest mismatches or edits, and none
  /// if those are of different patterns. A set has to be of the overlapping kind, so that it hides
  /// none. `overlap` then applies to the matches that are left, unless they have edits.
  bool best = false;
  /// A selected line or record is given as a `FileMatch`: its bytes as they stand in the unpacked
  /// file, with the line end, and their offset there. A line is searched alone, without its LF or
  /// CRLF.
  Select select = Select::matches;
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
struct FileMatch {
  /// In the record's sequence, or else in the file once it is unpacked.
  std::uint64_t offset = 0;
  std::size_t length = 0;
  std::size_t pattern = 0;
  /// The first word of the record's header.
  std::optional<std::string_view> record{};
  /// The bytes that the searcher matched.
  std::string_view bytes{};
  const Surroundings* surroundings = nullptr;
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
    line_ends,
    encoding,
    hex_pattern,
    letter_case,
    normal_form,
    ambiguity_codes,
    rna,
    unnamed_sequence,
    no_window,
    truncation,
    protein,
    alignment,
    malformed_record,
    printed_pattern,
    rival_patterns,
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

 private:
  class State;
  std::shared_ptr<State> state_;
};

/// Searches one file with a `FileSearcher`.
LEAPFIND_API FileResult search_file(const MatchSearch& search, const std::filesystem::path& path,
                                    const FileOptions& options, const FileSink& sink);
/// The same, but only counts.
LEAPFIND_API FileResult count_file(const MatchSearch& search, const std::filesystem::path& path,
                                   const FileOptions& options = {});

}  // namespace leapfind
