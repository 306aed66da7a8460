// A file of patterns: one a line, FASTA with names, or a table of sequences.

#include <fmt/format.h>

#include <algorithm>

#include <leapfind/set.hpp>

#include "core/messages.hpp"
#include "files/decode/encoding.hpp"
#include "files/records/sequence_table.hpp"
#include "files/unpack/unpack.hpp"

namespace leapfind::files {
namespace {

struct ListLine {
  std::string_view text;
  std::uint32_t number;

  bool is_header() const { return text.starts_with('>'); }
  std::string_view name() const {
    const std::string_view rest =
        text.substr(std::min(text.size(), text.find_first_not_of(white_space, 1)));
    return rest.substr(0, rest.find_first_of(white_space));
  }
};

[[noreturn]] void refuse_line_count(const File& file) {
  throw InputError(file.name(),
                   fmt::format("a file of patterns may have at most {} lines", max_set_patterns));
}

std::string list_as_utf8(File& file) {
  constexpr std::size_t largest = 2 * max_set_bytes;
  unpack(file);
  const std::optional<std::size_t> mark = byte_order_mark_of(file);
  std::string text;
  // The lines are counted here too, so that an endless list is refused as it passes the limit.
  std::size_t lines = 0;
  char previous = '\n';
  for (std::string piece; !(piece = file.read_rest(detail::mib)).empty(); text += piece) {
    if (file.size() > largest || text.size() + piece.size() > largest)
      throw InputError(file.name(), "a file of patterns may have at most 512 MiB");
    for (const char byte : piece)
      lines += std::exchange(previous, byte) == '\n' && byte > ' ' ? 1U : 0U;
    if (!mark && lines > max_set_patterns) refuse_line_count(file);
  }
  if (file.lacks_end_marker())
    throw InputError(file.name(), "bgzip's end marker is missing, so patterns may be too");
  if (mark) return Encoding(byte_order_marks[*mark].encoding, "").decode(text);
  if (const auto name = unmarked_encoding(text))
    throw InputError(
        file.name(),
        fmt::format(
            "it looks like {0} with no byte-order mark; convert it with 'iconv -f {0} -t UTF-8'",
            *name));
  return text;
}

// Visits the lines that are not blank.
template <class Visit>
void each_list_line(std::string_view text, const Visit& visit) {
  const char line_end = text.find('\n') == npos ? '\r' : '\n';
  for (std::uint32_t number = 1; !text.empty(); ++number) {
    std::string_view line = text.substr(0, text.find(line_end));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    // On any line, since `cat` may have joined files.
    if (line.starts_with(utf8_mark)) line.remove_prefix(utf8_mark.size());
    while (line.ends_with('\r')) line.remove_suffix(1);
    if (!line.empty() && (line[0] > ' ' || line.find_first_not_of(white_space) != npos))
      visit(ListLine{line, number});
  }
}

bool holds_residues(const ListLine& line) {
  return std::ranges::all_of(line.text, [](char byte) {
    return detail::is_letter(static_cast<detail::Byte>(byte)) || byte == '*' || byte == '-' ||
           white_space.find(byte) != npos;
  });
}

enum class ListForm { lines, fasta, table };

ListForm form_of_list(const File& file, std::string_view text, PatternSyntax syntax) {
  ListLine first{};
  std::size_t lines = 0;
  std::size_t headers = 0;
  bool only_residues = true;
  bool only_letters = true;
  each_list_line(text, [&](const ListLine& line) {
    if (lines == 0) first = line;
    if (++lines > max_set_patterns) refuse_line_count(file);
    headers += line.is_header() ? 1U : 0U;
    only_residues =
        only_residues && first.is_header() && (line.is_header() || holds_residues(line));
    only_letters = only_letters && std::ranges::all_of(line.text, detail::is_letter);
  });
  // A plain list may begin with a pattern such as ">=".
  const bool starts_like_a_name =
      !first.name().empty() && std::ispunct(static_cast<detail::Byte>(first.name()[0])) == 0;
  if (first.is_header() && headers < lines && (starts_like_a_name || only_residues))
    return ListForm::fasta;
  // Most lists have nothing but a sequence on each line, and need no closer look.
  const bool may_be_table = lines > 0 && (!only_letters || is_sequence_heading(first.text));
  return syntax == PatternSyntax::sequence && may_be_table ? ListForm::table : ListForm::lines;
}

// Any list of bytes could start as an archive does, but no list of sequences.
void refuse_if_packed(const File& file, PatternSyntax syntax) {
  const std::string_view head = file.seen();
  const bool is_zip = head.starts_with("PK\x03\x04");
  const bool sequences = syntax == PatternSyntax::sequence;
  if ((is_zip && (head.find("xl/") != npos || head.find("opendocument") != npos ||
                  head.find("[Content_Types]") != npos)) ||
      (sequences && head.starts_with("\xD0\xCF\x11\xE0")))
    throw InputError(file.name(), "is a spreadsheet or a document; export it as CSV or as text");
  if (const auto packing = sequences ? likely_compression_of(file) : std::nullopt)
    throw InputError(file.name(), unpacking_advice(*packing));
}

using VisitPattern = std::function<void(const ListedPattern&)>;

std::vector<ListedPattern> patterns_in_table(const File& file, const std::string& text) {
  try {
    return sequences_in_table(text);
  } catch (const TableError& error) {
    throw InputError(file.name(), error.what());
  }
}

void read_fasta_list(const File& file, std::string_view text, PatternSyntax syntax,
                     const VisitPattern& visit) {
  ListedPattern pattern;
  const auto end_record = [&] {
    if (syntax == PatternSyntax::sequence) pattern.text = plain_sequence(pattern.text);
    if (pattern.text.empty())
      throw InputError(file.name(), fmt::format("line {}: the record {} has no sequence",
                                                pattern.line - 1, quote(pattern.name)));
    visit(pattern);
  };
  each_list_line(text, [&](const ListLine& line) {
    if (line.is_header()) {
      if (pattern.line != 0) end_record();
      pattern = {"", std::string(line.name()), line.number + 1};
    } else if (!line.text.starts_with(';')) {
      std::string part(line.text.substr(0, line.text.find_last_not_of(white_space) + 1));
      if (holds_residues(line)) std::erase_if(part, [](char byte) { return byte <= ' '; });
      // In hex, a lone ? ends with its line.
      pattern.text += syntax == PatternSyntax::hex && part.ends_with(" ?") ? part + " " : part;
    }
  });
  end_record();
}

void read_list(File& file, PatternSyntax syntax, const VisitPattern& visit) {
  const std::string text = list_as_utf8(file);
  refuse_if_packed(file, syntax);
  const ListForm form = form_of_list(file, text, syntax);
  if (form == ListForm::fasta) return read_fasta_list(file, text, syntax, visit);
  if (form == ListForm::table) {
    std::ranges::for_each(patterns_in_table(file, text), visit);
    return;
  }
  ListedPattern pattern;
  each_list_line(text, [&](const ListLine& line) {
    pattern.text = line.text;
    pattern.line = line.number;
    visit(pattern);
  });
}

}  // namespace
}  // namespace leapfind::files

void leapfind::read_patterns(const std::string& path, PatternSyntax syntax,
                             const std::function<void(const ListedPattern&)>& visit) {
  files::File file(path);
  files::read_list(file, syntax, visit);
}

std::vector<leapfind::ListedPattern> leapfind::read_patterns(const std::string& path,
                                                             PatternSyntax syntax) {
  std::vector<ListedPattern> patterns;
  read_patterns(path, syntax, [&](const ListedPattern& pattern) { patterns.push_back(pattern); });
  return patterns;
}
