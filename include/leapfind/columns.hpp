// Searches each of many strings that lie in one buffer, as query engines and data frames hold them.
#pragma once

#include <leapfind/standard.hpp>

#include <leapfind/leapfind.hpp>

#include <cstdint>
#include <functional>
#include <span>
#include <stdexcept>
#include <variant>

// Arrow's C data and stream interfaces, as <leapfind/arrow_abi.hpp>, Arrow and nanoarrow define
// them.
struct ArrowArray;
struct ArrowArrayStream;
struct ArrowSchema;

namespace leapfind {

/// A view of rows as Arrow lays them out. Row i is `data[offsets[i], offsets[i + 1])`.
struct StringColumn {
  std::string_view data;
  std::variant<std::span<const std::int32_t>, std::span<const std::int64_t>> offsets;
  /// A bit for each row, from bit `first_bit` on and lowest first, which is 0 if the row is null.
  const std::uint8_t* validity = nullptr;
  std::size_t first_bit = 0;
};

/// Rows that lie anywhere, as DuckDB and Velox hold them.
struct StringViews {
  std::span<const std::string_view> rows;
  /// The indices of the rows to search, in any order. The others are not read, and their results
  /// stay as they are.
  std::optional<std::span<const std::uint32_t>> selection{};
};

/// What is asked of each row: whether it matches, its first match's offset or -1, its matches'
/// number, the patterns that `which` gives, or the matches that `find_all` gives.
enum class RowResult { contains, first, count, which, matches };

/// These get a row's index and its result, which is valid during the call. Rows come in order, on
/// one thread at a time.
using RowPatternsSink = std::function<void(std::size_t row, std::span<const std::size_t> patterns)>;
using RowMatchesSink = std::function<void(std::size_t row, std::span<const Match> matches)>;
using RowTextSink = std::function<void(std::size_t row, std::string_view text)>;

/// For the searches of Arrow's arrays and streams, which can tell strings from binary values.
struct ArrowOptions {
  /// In a column of strings, offsets count characters and not bytes.
  bool characters = false;
  /// A binary column is refused.
  bool strings_only = false;
  /// Called after each batch of rows, and within a long row. It may throw to end the search.
  std::function<void()> on_progress{};
};

/// An Arrow column of a type that cannot be searched.
class LEAPFIND_API UnsupportedColumn : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// Gives for each row what the searcher would for that row alone. Immutable and safe to share.
///
/// Each call throws `std::invalid_argument` for offsets that decrease or leave the data, for a
/// selected row that does not exist, for too little room, and for an Arrow type that it does not
/// take. The results are then unspecified.
class LEAPFIND_API ColumnSearcher {
 public:
  /// `overlap` is for counting and listing matches. With 0 `threads`, all that are available work.
  explicit ColumnSearcher(const MatchSearch& search, Overlap overlap = Overlap::no,
                          std::size_t threads = 1) noexcept
      : search_(search), overlap_(overlap), threads_(threads) {}

  /// A bit for each row, lowest first. These take a null row to have no match: the column's own
  /// validity is that of the results. On one thread, they allocate nothing.
  void contains_each(const StringColumn& column, std::span<std::uint8_t> bits) const;
  void find_each(const StringColumn& column, std::span<std::int64_t> offsets) const;
  void count_per_row(const StringColumn& column, std::span<std::int64_t> counts) const;
  void contains_each(const StringViews& views, std::span<std::uint8_t> bits) const;
  void find_each(const StringViews& views, std::span<std::int64_t> offsets) const;
  void count_per_row(const StringViews& views, std::span<std::int64_t> counts) const;

  /// These call `sink` for each row that is not null, or that is selected. Rows count as bytes.
  /// `replace_each` throws as `MatchSearch::replace` does.
  void which_each(const StringColumn& column, const RowPatternsSink& sink) const;
  void matches_each(const StringColumn& column, const RowMatchesSink& sink) const;
  void replace_each(const StringColumn& column, const Replacements& replacements,
                    const RowTextSink& sink) const;
  void which_each(const StringViews& views, const RowPatternsSink& sink) const;
  void matches_each(const StringViews& views, const RowMatchesSink& sink) const;
  void replace_each(const StringViews& views, const Replacements& replacements,
                    const RowTextSink& sink) const;

  /// Takes string and binary arrays, their large, view and fixed-size forms, dictionaries and runs
  /// of them, and a struct that has only one of them. It leaves the input to the caller, who also
  /// releases the result: an array with a null for each null row. It has booleans, int64, lists of
  /// int32, or lists of structs of `offset`, `length` and `pattern`. Past 32-bit offsets, the lists
  /// are large ones.
  void search(RowResult wanted, const ArrowSchema& schema, const ArrowArray& array,
              ArrowSchema& result_schema, ArrowArray& result,
              const ArrowOptions& options = {}) const;
  /// The same, with one result for all the chunks. Throws `std::runtime_error` if the stream fails.
  void search(RowResult wanted, ArrowArrayStream& chunks, ArrowSchema& result_schema,
              ArrowArray& result, const ArrowOptions& options = {}) const;

  /// The same with a result of the column's own type, or of the large one where it has to be.
  /// Dictionaries and runs give that of their values, and fixed-size values give binary ones.
  /// Throws `std::invalid_argument` if strings would become malformed.
  void replace_each(const Replacements& replacements, const ArrowSchema& schema,
                    const ArrowArray& array, ArrowSchema& result_schema, ArrowArray& result,
                    const ArrowOptions& options = {}) const;
  void replace_each(const Replacements& replacements, ArrowArrayStream& chunks,
                    ArrowSchema& result_schema, ArrowArray& result,
                    const ArrowOptions& options = {}) const;

 private:
  friend detail::Access;
  MatchSearch search_;
  Overlap overlap_;
  std::size_t threads_;
};

}  // namespace leapfind
