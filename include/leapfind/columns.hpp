// Searches each of many strings that lie in one buffer, as query engines and data frames hold them.
#pragma once

#include <leapfind/export.h>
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

/// What is asked of each row: whether it matches, its first match's offset or -1, or its matches'
/// number.
enum class RowResult { contains, first, count };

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
/// Each call throws `std::invalid_argument` for offsets that decrease or leave the data, for too
/// little room, and for an Arrow type that it does not take. The results are then unspecified.
class LEAPFIND_API ColumnSearcher {
 public:
  /// `overlap` is for counting.
  explicit ColumnSearcher(const MatchSearch& search, Overlap overlap = Overlap::no) noexcept
      : search_(search), overlap_(overlap) {}

  /// A bit for each row, lowest first. These three allocate nothing, and take a null row to have no
  /// match: the column's own validity is that of the results.
  void contains_each(const StringColumn& column, std::span<std::uint8_t> bits) const;
  void find_each(const StringColumn& column, std::span<std::int64_t> offsets) const;
  void count_per_row(const StringColumn& column, std::span<std::int64_t> counts) const;

  /// Takes string and binary arrays, their large, view and fixed-size forms, dictionaries and runs
  /// of them, and a struct that has only one of them. It leaves the input to the caller, who also
  /// releases the result: an array of booleans or of int64, with a null for each null row.
  void search(RowResult wanted, const ArrowSchema& schema, const ArrowArray& array,
              ArrowSchema& result_schema, ArrowArray& result,
              const ArrowOptions& options = {}) const;
  /// The same, with one result for all the chunks. Throws `std::runtime_error` if the stream fails.
  void search(RowResult wanted, ArrowArrayStream& chunks, ArrowSchema& result_schema,
              ArrowArray& result, const ArrowOptions& options = {}) const;

 private:
  MatchSearch search_;
  Overlap overlap_;
};

}  // namespace leapfind
