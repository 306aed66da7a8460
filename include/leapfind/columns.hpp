// Searches each of many strings that lie in one buffer, as query engines and data frames hold them.
#pragma once

#include <leapfind/export.h>
#include <leapfind/match_search.hpp>

#include <cstdint>
#include <span>
#include <variant>

// Arrow's C data and stream interfaces, which any header of Arrow's or nanoarrow's defines.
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

/// Gives for each row what the searcher would for that row alone. Immutable and safe to share.
///
/// Each call throws `std::invalid_argument` for offsets that decrease or leave the data, for too
/// little room, and for an Arrow type that it does not take. The results are then unspecified.
class LEAPFIND_API ColumnSearcher {
 public:
  /// `overlap` is for counting.
  explicit ColumnSearcher(const PreparedSearch& search, Overlap overlap = Overlap::no) noexcept
      : search_(search), overlap_(overlap) {}
  explicit ColumnSearcher(const MatchSearch& search) noexcept;

  /// A bit for each row, lowest first. These three allocate nothing, and take a null row to have no
  /// match: the column's own validity is that of the results.
  void contains_each(const StringColumn& column, std::span<std::uint8_t> bits) const;
  void find_each(const StringColumn& column, std::span<std::int64_t> offsets) const;
  void count_per_row(const StringColumn& column, std::span<std::int64_t> counts) const;

  /// Takes string and binary arrays, their large and view forms, dictionaries of them, and a struct
  /// that has only one of them. It leaves the input to the caller, who also releases the result: an
  /// array of booleans or of int64, with a null for each null row.
  void search(RowResult wanted, const ArrowSchema& schema, const ArrowArray& array,
              ArrowSchema& result_schema, ArrowArray& result) const;
  /// The same, with one result for all the chunks. Throws `std::runtime_error` if the stream fails.
  void search(RowResult wanted, ArrowArrayStream& chunks, ArrowSchema& result_schema,
              ArrowArray& result) const;

 private:
  PreparedSearch search_;
  Overlap overlap_;
};

}  // namespace leapfind
