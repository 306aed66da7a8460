// Splits a spreadsheet's export into rows and cells.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace leapfind::files {

// Says what is wrong with a table, but not with which file.
class TableError : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct TableRow {
  std::vector<std::string> cells;  // without quotes, and without blanks at their ends
  std::size_t line;                // from 1

  std::string_view operator[](std::size_t column) const {
    return column < cells.size() ? std::string_view(cells[column]) : std::string_view();
  }
};

// The rows that have anything in them. Quotes are as in RFC 4180. The separator is the one that a
// first line such as "sep=;" names, or else whichever of tab, semicolon, comma and bar splits the
// most lines. Throws `TableError`.
std::vector<TableRow> rows_of_table(std::string_view text);

// The length of a repeat such as "{15,19}" at the start of `text`, or 0. Its comma separates no
// cells.
std::size_t repeat_length(std::string_view text);

}  // namespace leapfind::files
