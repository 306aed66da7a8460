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

std::string list_as_utf8(File& file) {
  constexpr std::size_t largest = 2 * max_set_bytes;
  unpack(file);
  std::optional<std::string> encoding = marked_encoding(file);
  if (!encoding) encoding = unmarked_encoding(file.head());
  std::string text = file.size() > largest ? "" : file.read_rest(largest + 1);
  if (file.size() > largest || text.size() > largest)
    throw InputError(file.name(), "a file of patterns may have at most 512 MiB");
  if (file.lacks_end_marker())
    throw InputError(file.name(), "bgzip's end marker is missing, so patterns may be too");
  return encoding ? Encoding(*encoding, text).decode(text) : text;
}

// The lines that are not blank.
std::vector<ListLine> lines_of_list(const File& file, std::string_view text) {
  const char line_end = text.find('\n') == npos ? '\r' : '\n';
  std::vector<ListLine> lines;
  for (std::uint32_t number = 1; !text.empty(); ++number) {
    std::string_view line = text.substr(0, text.find(line_end));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    // On any line, since `cat` may have joined files.
    if (line.starts_with(utf8_mark)) line.remove_prefix(utf8_mark.size());
    while (line.ends_with('\r')) line.remove_suffix(1);
    if (line.find_first_not_of(white_space) != npos) lines.push_back({line, number});
    if (lines.size() > max_set_patterns) {
      throw InputError(file.name(), fmt::format("a file of patterns may have at most {} lines",
                                                max_set_patterns));
    }
  }
  return lines;
}

bool holds_residues(const ListLine& line) {
  return std::ranges::all_of(line.text, [](char byte) {
    return detail::is_letter(static_cast<detail::Byte>(byte)) || byte == '*' || byte == '-' ||
           white_space.find(byte) != npos;
  });
}

// A plain list may begin with a pattern such as ">=".
bool is_fasta_list(const std::vector<ListLine>& lines) {
  const auto starts_like_a_name = [](const ListLine& line) {
    return !line.name().empty() && std::ispunct(static_cast<detail::Byte>(line.name()[0])) == 0;
  };
  if (lines.empty() || !lines[0].is_header() || std::ranges::all_of(lines, &ListLine::is_header))
    return false;
  return starts_like_a_name(lines[0]) || std::ranges::all_of(lines, [](const ListLine& line) {
           return line.is_header() || holds_residues(line);
         });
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

// Most lists have nothing but a sequence on each line, and need no closer look.
bool may_be_table(const std::vector<ListLine>& lines) {
  return !lines.empty() && (is_sequence_heading(lines[0].text) ||
                            std::ranges::any_of(lines, [](const ListLine& line) {
                              return !std::ranges::all_of(line.text, detail::is_letter);
                            }));
}

std::vector<ListedPattern> patterns_in_table(const File& file, const std::string& text) {
  try {
    // Excel's plain "CSV" is in the system's code page.
    return sequences_in_table(is_utf8(text) ? text : Encoding("WINDOWS-1252", "").decode(text));
  } catch (const TableError& error) {
    throw InputError(file.name(), error.what());
  }
}

std::vector<ListedPattern> patterns_in(File& file, PatternSyntax syntax) {
  const std::string text = list_as_utf8(file);
  refuse_if_packed(file, syntax);
  const std::vector<ListLine> lines = lines_of_list(file, text);
  const bool fasta = is_fasta_list(lines);
  const bool hex = syntax == PatternSyntax::hex;
  if (syntax == PatternSyntax::sequence && !fasta && may_be_table(lines))
    return patterns_in_table(file, text);
  std::vector<ListedPattern> patterns;
  patterns.reserve(lines.size() / (fasta ? 2 : 1));
  for (const ListLine& line : lines) {
    if (!fasta) {
      patterns.push_back({std::string(line.text), "", line.number});
    } else if (line.is_header()) {
      patterns.push_back({"", std::string(line.name()), line.number + 1});
    } else if (!line.text.starts_with(';')) {
      std::string part(line.text.substr(0, line.text.find_last_not_of(white_space) + 1));
      if (holds_residues(line)) std::erase_if(part, [](char byte) { return byte <= ' '; });
      // In hex, a lone ? ends with its line.
      patterns.back().text += hex && part.ends_with(" ?") ? part + " " : part;
    }
  }
  for (ListedPattern& pattern : patterns) {
    if (syntax == PatternSyntax::sequence && fasta) pattern.text = plain_sequence(pattern.text);
    if (!pattern.text.empty()) continue;
    throw InputError(file.name(), fmt::format("line {}: the record {} has no sequence",
                                              pattern.line - 1, quote(pattern.name)));
  }
  return patterns;
}

}  // namespace
}  // namespace leapfind::files

std::vector<leapfind::ListedPattern> leapfind::read_patterns(const std::string& path,
                                                             PatternSyntax syntax) {
  files::File file(path);
  return files::patterns_in(file, syntax);
}
