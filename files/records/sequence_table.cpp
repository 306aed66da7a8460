#include "files/records/sequence_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include <leapfind/motif.hpp>

#include "core/messages.hpp"
#include "files/records/bases.hpp"

namespace leapfind::files {
namespace {

using detail::Byte;
using std::size_t;
using Rows = std::vector<TableRow>;

constexpr std::string_view plain_bases = "ACGTUacgtu";

// Without the marks of its ends, its anchors and its spaces.
std::string bare_sequence(std::string_view cell) {
  if (cell.starts_with('^')) cell.remove_prefix(1);
  if (cell.ends_with('$')) cell.remove_suffix(1);
  return plain_sequence(cell);
}

// Its letters alone, in lower case: "Sequence (5'-3')" gives "sequence".
std::string heading_word(std::string_view cell) {
  std::string word;
  for (const char byte : cell) {
    if (detail::is_letter(static_cast<Byte>(byte)))
      word += static_cast<char>(byte | detail::case_bit);
  }
  return word;
}

bool says_sequence(std::string_view cell) {
  const std::string word = heading_word(cell);
  return word == "seq" || word == "sequence" || word == "sequences" || word == "sequenceto";
}

bool is_heading_word(std::string_view cell) {
  constexpr auto words = std::to_array<std::string_view>(
      {"adapter", "barcode", "cdna", "crrna", "dna", "grna", "guide", "index", "kmer", "motif",
       "oligo", "pattern", "peptide", "primer", "probe", "rna", "sgrna", "spacer", "tag"});
  const std::string word = heading_word(cell);
  const std::string_view singular =
      std::string_view(word).substr(0, word.size() - (word.ends_with('s') ? 1 : 0));
  return says_sequence(cell) || std::ranges::count(words, singular) > 0;
}

std::string letters_in(std::string_view cell) {
  const std::string sequence = bare_sequence(cell);
  std::string letters;
  for (size_t at = 0;
       (at += repeat_length(std::string_view(sequence).substr(at))) < sequence.size(); ++at)
    letters += sequence[at];
  return letters;
}

// A name such as "B" or "Bar" is all nucleotide codes too, so a third have to be plain bases.
bool is_bases(std::string_view cell) {
  const std::string bases = letters_in(cell);
  const auto plain =
      std::ranges::count_if(bases, [](char byte) { return plain_bases.find(byte) != npos; });
  return bases.size() >= 3 && consists_of(bases, nucleotide_codes) && 3 * plain > std::ssize(bases);
}

// A primer with a typing error or a modification still has such a run, and a heading has none.
bool has_run_of_bases(std::string_view cell) {
  size_t run = 0;
  return std::ranges::any_of(bare_sequence(cell), [&](char byte) {
    run = plain_bases.find(byte) != npos ? run + 1 : 0;
    return run >= 4;
  });
}

bool is_residues(std::string_view cell) {
  const std::string residues = bare_sequence(cell);
  return residues.size() >= 3 && consists_of(residues, "ABCDEFGHIJKLMNOPQRSTUVWXYZ*-");
}

// In "B ACGTGACC" the letter is a name, though it is a nucleotide code too.
bool starts_with_short_name(const TableRow& row) {
  const std::string_view first = row[0].substr(0, row[0].find(' '));
  const std::string_view rest =
      row[0].substr(std::min(row[0].size(), row[0].find_first_not_of(' ', first.size())));
  return first.size() <= 3 && !consists_of(bare_sequence(first), nucleotides) &&
         rest.substr(0, rest.find(' ')).size() >= 6;
}

// The words of a line, except that the groups of a printed sequence stay together.
std::vector<std::string> cells_between_spaces(std::string_view line, bool first_is_name) {
  std::vector<std::string> cells;
  bool in_sequence = false;
  while (!line.empty()) {
    const std::string_view word = line.substr(0, line.find(' '));
    line.remove_prefix(std::min(line.size(), line.find_first_not_of(' ', word.size())));
    const bool is_group =
        consists_of(bare_sequence(word), nucleotide_codes) && !(first_is_name && cells.empty());
    if (std::exchange(in_sequence, is_group) && is_group) {
      cells.back().append(" ").append(word);
    } else {
      cells.emplace_back(word);
    }
  }
  return cells;
}

// Columns may be set apart by spaces alone. A peptide that is printed in groups has no bases in
// them.
void split_at_spaces(Rows& rows) {
  Rows split;
  bool has_name = false;
  const bool first_is_name = std::ranges::any_of(rows, starts_with_short_name);
  for (const TableRow& row : rows) {
    if (row.cells.size() > 1) return;
    const TableRow& words =
        split.emplace_back(TableRow{cells_between_spaces(row[0], first_is_name), row.line});
    has_name = has_name || (words.cells.size() > 1 &&
                            std::ranges::any_of(words.cells, [](std::string_view cell) {
                              return is_bases(cell) && has_run_of_bases(cell);
                            }));
  }
  if (has_name) rows = std::move(split);
}

// Drops the lines that start with '#', but for one that heads the columns.
void drop_comments(Rows& rows) {
  bool before_data = true;
  std::erase_if(rows, [&](const TableRow& row) {
    const bool marked = row[0].starts_with('#');
    // "#1" may be a primer's name.
    const bool is_data = !marked || (row.cells.size() > 1 && row[0].size() > 1 &&
                                     std::isdigit(static_cast<Byte>(row[0][1])) != 0);
    before_data = before_data && !is_data;
    return !is_data && !(before_data && row.cells.size() > 1);
  });
}

class SequenceTable {
 public:
  explicit SequenceTable(Rows rows) : rows_(std::move(rows)) {
    for (const TableRow& row : rows_) width_ = std::max(width_, row.cells.size());
  }

  std::vector<ListedPattern> read() {
    if (width_ > widest)
      throw TableError(fmt::format("a table may have at most {} columns", widest));
    const size_t column = width_ > 1 ? choose_column() : 0;
    const size_t first = first_data_row(column);
    const TableRow* const header = first > 0 ? &rows_[first - 1] : nullptr;
    if (header != nullptr && (*header)[column].find('3') < (*header)[column].find('5') &&
        (*header)[column].find('5') != npos)
      throw TableError("its sequences are headed 3' to 5'; write them from the 5' end");
    const size_t names = column_of_names(column, header);
    std::vector<ListedPattern> patterns;
    for (const TableRow& row : std::span(rows_).subspan(first)) {
      // `cat` may have joined two tables.
      if (header != nullptr && row.cells == header->cells) continue;
      patterns.push_back({plain_sequence(row[column]), std::string(row[names]), row.line});
      const std::string& sequence = patterns.back().text;
      if (sequence.empty() ||
          (holds_bases_ && !consists_of(letters_in(sequence), nucleotide_codes))) {
        throw TableError(fmt::format("line {}: column {} should hold a sequence, but has {}",
                                     row.line, column + 1,
                                     sequence.empty() ? "nothing" : quote(row[column])));
      }
    }
    return patterns;
  }

 private:
  // That of Excel. It bounds the time that a table with one long row takes.
  static constexpr size_t widest = 16384;

  // The columns in which at least half of the rows that look like data pass the test.
  template <class Test>
  std::vector<size_t> columns_where(const Test& test) const {
    std::vector<size_t> passed(width_);
    size_t data_rows = 0;
    for (const TableRow& row : rows_) {
      bool is_data = false;
      for (size_t column = 0; column < row.cells.size(); ++column) {
        if (!test(row[column]) || (!has_run_of_bases(row[column]) && &row == rows_.data() &&
                                   is_heading_word(row[column])))
          continue;
        ++passed[column];
        is_data = true;
      }
      data_rows += is_data ? 1 : 0;
    }
    std::vector<size_t> columns;
    for (size_t column = 0; column < width_; ++column) {
      if (passed[column] > 0 && 2 * passed[column] >= data_rows) columns.push_back(column);
    }
    return columns;
  }

  // The columns that have such a heading in one of the first rows, of which some may be a title.
  template <class Test>
  std::vector<size_t> columns_headed(const Test& test) const {
    std::vector<size_t> columns;
    for (size_t row = 0; row < std::min<size_t>(rows_.size(), 8) && columns.empty(); ++row) {
      const std::vector<std::string>& cells = rows_[row].cells;
      if (std::ranges::any_of(cells, [](std::string_view cell) {
            return is_bases(cell) && has_run_of_bases(cell);
          }))
        break;
      for (size_t column = 0; column < cells.size() && cells.size() > 1; ++column) {
        if (test(cells[column])) columns.push_back(column);
      }
    }
    return columns;
  }

  size_t choose_column() {
    const std::vector<size_t> of_bases = columns_where(is_bases);
    std::vector<size_t> columns = columns_headed(says_sequence);
    if (columns.size() != 1) columns = of_bases;
    if (columns.empty()) columns = columns_headed(is_heading_word);
    if (columns.empty()) columns = columns_where(is_residues);
    if (columns.size() == 1) {
      holds_bases_ = std::ranges::count(of_bases, columns[0]) > 0;
      return columns[0];
    }
    for (size_t& column : columns) ++column;
    throw TableError(fmt::format(
        "it is a table, but its column of sequences is unclear{}; head one column 'sequence', or "
        "cut it out",
        columns.empty() ? ""
                        : fmt::format(" (columns {} could each be it)", fmt::join(columns, ", "))));
  }

  size_t first_data_row(size_t column) const {
    if (width_ == 1) return rows_.size() > 1 && is_sequence_heading(rows_[0][0]) ? 1 : 0;
    size_t first = 0;
    for (; first < rows_.size(); ++first) {
      const std::string_view cell = rows_[first][column];
      if (is_heading_word(cell) && cell != "TAG") return first + 1;
      if (has_run_of_bases(cell) || is_bases(cell) || (!holds_bases_ && is_residues(cell))) break;
    }
    return first;
  }

  // `npos` if there is none.
  size_t column_of_names(size_t sequences, const TableRow* header) const {
    const auto merit = [&](size_t column) {
      if (column == sequences) return 0;
      const std::string word = header != nullptr ? heading_word((*header)[column]) : "";
      if (word.find("name") != npos) return word == "name" ? 6 : 5;
      if (word == "id") return 4;
      // pandas and R put the rows' numbers first.
      const bool has_words = std::ranges::any_of(rows_, [&](const TableRow& row) {
        return &row != header && std::ranges::any_of(row[column], detail::is_letter);
      });
      if (has_words) return 2;
      return column == 0 ? 1 : 0;
    };
    size_t best = sequences;
    int best_merit = 0;
    for (size_t column = 0; column < std::min<size_t>(width_, 64); ++column) {
      if (const int own = merit(column); own > best_merit) {
        best = column;
        best_merit = own;
      }
    }
    return best == sequences ? npos : best;
  }

  Rows rows_;
  size_t width_ = 1;
  bool holds_bases_ = false;
};

}  // namespace

bool is_sequence_heading(std::string_view cell) {
  const bool may_be_a_pattern =
      is_residues(cell) || (consists_of(cell, nucleotide_codes) && !has_any_of(cell, "RN"));
  return is_heading_word(cell) && (!may_be_a_pattern || heading_word(cell) == "sequence");
}

std::vector<ListedPattern> sequences_in_table(std::string_view text) {
  Rows rows = rows_of_table(text);
  drop_comments(rows);
  split_at_spaces(rows);
  return SequenceTable(std::move(rows)).read();
}

}  // namespace leapfind::files
