// SQL's LIKE, on a row or a column.
#pragma once

#include <leapfind/standard.hpp>

#include <leapfind/columns.hpp>

namespace leapfind {

/// The most bytes in a LIKE pattern.
inline constexpr std::size_t max_like_length = 8192;

struct LikeOptions {
  /// Unicode's simple case folding in strings, and that of ASCII in binary values.
  bool ignore_case = false;
  /// One character, which makes the next stand for itself. It may be empty.
  std::string escape = "\\";
  /// Makes `ignore_case` fold only A-Z in strings too, as SQLite does.
  bool ascii_only = false;
  /// For `match_each`, as in `ColumnSearcher`.
  std::size_t threads = 1;
};

/// Whether rows are UTF-8 or bytes.
enum class RowType { string, binary };

/// A pattern that has to match all of a row. `%` stands for any characters, and `_` for one
/// character of a string or one byte of a binary value. Immutable, cheap to copy and safe to share.
/// A row takes time linear in its length, at ceil(m / 64) words a character at worst.
class LEAPFIND_API LikePattern {
 public:
  /// Throws `std::invalid_argument` if the pattern ends in its escape, or the escape is several
  /// characters, and `std::length_error` past the limit.
  explicit LikePattern(std::string_view pattern, const LikeOptions& options = {});

  /// Allocates nothing. Throws `std::invalid_argument` for a string if the pattern is not UTF-8.
  /// Whether a malformed string matches is unspecified.
  bool matches(std::string_view row, RowType type = RowType::string) const;
  /// `on_progress` is called now and then in a long row, and may throw to end the search.
  bool matches(std::string_view row, RowType type, const std::function<void()>& on_progress) const;

  /// The same for each row, as in `ColumnSearcher::contains_each` and `search`.
  void match_each(const StringColumn& column, std::span<std::uint8_t> bits,
                  RowType type = RowType::string) const;
  void match_each(const StringViews& views, std::span<std::uint8_t> bits,
                  RowType type = RowType::string) const;
  void match_each(const ArrowSchema& schema, const ArrowArray& array, ArrowSchema& result_schema,
                  ArrowArray& result, const std::function<void()>& on_progress = {}) const;
  void match_each(ArrowArrayStream& chunks, ArrowSchema& result_schema, ArrowArray& result,
                  const std::function<void()>& on_progress = {}) const;

 private:
  class State;
  std::shared_ptr<const State> state_;
};

/// As `LikePattern(pattern, options).matches(row, type)`, for a pattern that is used once. It
/// allocates nothing.
LEAPFIND_API bool like(std::string_view row, std::string_view pattern,
                       const LikeOptions& options = {}, RowType type = RowType::string);

}  // namespace leapfind
