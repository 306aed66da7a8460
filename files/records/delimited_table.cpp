#include "files/records/delimited_table.hpp"

#include <algorithm>
#include <array>

#include <leapfind/text.hpp>

#include "files/source/formats.hpp"

namespace leapfind::files {
namespace {

using std::size_t;

constexpr std::string_view cell_separators = "\t;,|";

// A separator at the end of a line, as a stray tab is, does not count.
char likeliest_separator(std::string_view text) {
  std::array<size_t, cell_separators.size()> lines{};
  unsigned met = 0;
  unsigned splitting = 0;
  bool quoted = false;
  for (size_t at = 0; at <= text.size(); ++at) {
    at += repeat_length(text.substr(at));
    const char byte = at < text.size() ? text[at] : '\n';
    if (byte == '"') quoted = !quoted;
    const size_t which = quoted ? npos : cell_separators.find(byte);
    if (byte == '\n' || byte == '\r') {
      for (size_t i = 0; i < lines.size(); ++i) lines[i] += splitting >> i & 1;
      met = splitting = 0;
      quoted = false;
    } else if (which != npos) {
      met |= 1U << which;
    } else if (byte != ' ') {
      splitting = met;
    }
  }
  // One column may still be exported with separators after it.
  const auto most = std::ranges::max_element(lines);
  if (*most > 0) return cell_separators[static_cast<size_t>(most - lines.begin())];
  for (size_t at = 0; (at += repeat_length(text.substr(at))) < text.size(); ++at) {
    if (cell_separators.find(text[at], 1) != npos) return text[at];
  }
  return cell_separators[0];
}

class TableReader {
 public:
  explicit TableReader(std::string_view text) : rest_(text) {
    skip_byte_order_mark();
    if (rest_.starts_with("sep=") && rest_.find_first_of("\r\n") == 5) {
      separator_ = rest_[4];
      rest_.remove_prefix(5);
    } else {
      separator_ = likeliest_separator(rest_);
    }
  }

  std::vector<TableRow> read() {
    std::vector<TableRow> rows;
    while (!rest_.empty()) {
      skip_byte_order_mark();
      TableRow row{{}, line_};
      do {
        row.cells.push_back(read_cell());
      } while (!rest_.empty() && take() == separator_);
      while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
      if (!row.cells.empty()) rows.push_back(std::move(row));
    }
    return rows;
  }

 private:
  // On any line, since `cat` may have joined files.
  void skip_byte_order_mark() {
    if (rest_.starts_with(utf8_mark)) rest_.remove_prefix(utf8_mark.size());
  }

  char take() {
    const char byte = rest_.front();
    rest_.remove_prefix(1);
    if (byte == '\n' || (byte == '\r' && !rest_.starts_with('\n'))) ++line_;
    return byte;
  }

  std::string read_quoted() {
    const size_t first_line = line_;
    std::string cell;
    for (take(); !rest_.empty();) {
      const char byte = take();
      if (byte == '"' && !rest_.starts_with('"')) return cell;
      cell += byte == '"' ? take() : byte;
    }
    throw TableError("line " + std::to_string(first_line) + ": a quote is never closed");
  }

  std::string read_cell() {
    while (separator_ != ' ' && rest_.starts_with(' ')) take();
    std::string cell = rest_.starts_with('"') ? read_quoted() : "";
    while (!rest_.empty() && rest_[0] != separator_ && rest_[0] != '\n' && rest_[0] != '\r') {
      for (size_t left = std::max<size_t>(1, repeat_length(rest_)); left > 0; --left)
        cell += take();
    }
    cell.erase(cell.find_last_not_of(" \t\r\n") + 1);
    cell.erase(0, cell.find_first_not_of(" \t\r\n"));
    // LibreOffice can quote with these too.
    const bool in_apostrophes = cell.size() > 1 && cell.front() == '\'' && cell.back() == '\'';
    return in_apostrophes ? cell.substr(1, cell.size() - 2) : cell;
  }

  std::string_view rest_;
  char separator_;
  size_t line_ = 1;
};

}  // namespace

size_t repeat_length(std::string_view text) {
  if (!text.starts_with('{')) return 0;
  const size_t end = text.find_first_not_of("0123456789,", 1);
  return end != npos && end > 1 && text[end] == '}' ? end + 1 : 0;
}

std::vector<TableRow> rows_of_table(std::string_view text) { return TableReader(text).read(); }

}  // namespace leapfind::files
