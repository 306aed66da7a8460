#include "cli/hints.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/input/fasta.hpp"
#include "cli/input/formats.hpp"
#include "core/messages.hpp"

namespace leapfind::cli {
namespace {

using detail::Byte;
using std::size_t;

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](Byte byte) { return byte < 0x80; });
}

// By the blocks of Unicode that have case: Latin, Greek, Cyrillic, Armenian, Georgian, full width.
bool has_other_letters(std::string_view text) {
  for (size_t i = 0; i + 1 < text.size(); ++i) {
    const unsigned lead =
        unsigned{static_cast<Byte>(text[i])} << 8 | static_cast<Byte>(text[i + 1]);
    if ((lead >= 0xC380 && lead <= 0xD687) || lead >> 8 == 0xE1 || lead == 0xEFBC || lead == 0xEFBD)
      return true;
  }
  return !detail::is_utf8(text);
}

// A file's first text that is not ASCII may come late, so this looks all over one that allows it.
bool seems_utf8(input::File& file) {
  constexpr size_t pieces = 16;
  const auto whole_characters_are = [](std::string_view text, bool cut) {
    const auto inside = [](Byte byte) { return byte >= 0x80; };
    for (int i = 0;
         cut && i < 4 && !text.empty() && (static_cast<Byte>(text.front()) & 0xC0) == 0x80; ++i)
      text.remove_prefix(1);
    for (int i = 0; cut && i < 4 && !text.empty() && inside(static_cast<Byte>(text.back())) &&
                    !detail::is_utf8(text);
         ++i)
      text.remove_suffix(1);
    return detail::is_utf8(text);
  };
  if (!whole_characters_are(file.seen(), file.seen().size() >= input::File::most_seen))
    return false;
  std::string piece(input::File::most_seen, '\0');
  const std::uint64_t last =
      file.size().value_or(0) - std::min<std::uint64_t>(file.size().value_or(0), piece.size());
  for (size_t i = 1; last > 0 && i <= pieces; ++i) {
    const size_t got =
        file.read_at(last - last / pieces * (pieces - i), input::writable_bytes(piece));
    if (!whole_characters_are({piece.data(), got}, true)) return false;
  }
  return true;
}

bool has_bare_lf(std::string_view text) {
  for (size_t at = text.find('\n'); at != npos; at = text.find('\n', at + 1)) {
    if (at == 0 || text[at - 1] != '\r') return true;
  }
  return false;
}

void add_file_causes(input::File& file, const Attempt& attempt, std::vector<std::string>& causes) {
  const std::string_view head = file.seen();
  if (const auto packing = input::compression_of(head)) {
    causes.push_back(*packing);
  } else if (const auto wide = input::unmarked_encoding(head);
             wide && attempt.encoding == nullptr && !attempt.raw) {
    causes.push_back(
        fmt::format("it looks like {0} with no byte-order mark; try --encoding {0}", *wide));
  } else if (!attempt.fasta && input::looks_like_fasta(head)) {
    causes.emplace_back("it looks like FASTA, whose sequences run across lines; try --fasta");
  } else if (attempt.encoding == nullptr && !attempt.raw && !is_ascii(attempt.pattern) &&
             detail::is_utf8(attempt.pattern) && !seems_utf8(file)) {
    causes.emplace_back(
        "the pattern is not ASCII and the file is not UTF-8; name its encoding, as in --encoding "
        "WINDOWS-1252");
  }
}

}  // namespace

std::vector<std::string> likely_causes(input::File& file, const Attempt& attempt) {
  std::vector<std::string> causes;
  add_file_causes(file, attempt, causes);
  const std::string_view pattern = attempt.pattern;
  const std::string head = attempt.encoding != nullptr
                               ? attempt.encoding->decode(file.seen().substr(0, 4096))
                               : std::string(file.seen());
  if (has_bare_lf(pattern) && head.find("\r\n") != npos) {
    causes.emplace_back(
        "its lines end in CRLF, and the pattern has a bare LF; put CR before it, as in "
        "$'one\\r\\ntwo'");
  }
  if (attempt.from_file && pattern.ends_with('\n')) {
    causes.emplace_back(
        "the pattern file ends in a newline, which is part of the pattern; write it without, as "
        "printf does");
  }
  if (attempt.from_file &&
      (pattern.starts_with("\xEF\xBB\xBF") || input::marked_encoding(pattern))) {
    causes.emplace_back(
        "the pattern file starts with a byte-order mark, which is part of the pattern; save it as "
        "plain UTF-8");
  }
  if (attempt.ignore_case && has_other_letters(pattern)) {
    causes.emplace_back("-i folds ASCII letters only; search for each case of the non-ASCII ones");
  }
  const auto is_lower = [](char byte) { return byte >= 'a' && byte <= 'z'; };
  if (attempt.fasta && !attempt.ignore_case && !pattern.empty() &&
      std::ranges::any_of(pattern, is_lower) !=
          (std::ranges::count_if(head, is_lower) > std::ssize(head) / 4)) {
    causes.emplace_back("the sequences and the pattern may differ in case; try -i");
  }
  return causes;
}

void check_is_plain_fasta(input::File& file) {
  if (const auto packing = input::compression_of(file.head()))
    throw input::InputError(file.name(), *packing);
  auto wide = input::marked_encoding(file.head());
  if (!wide) wide = input::unmarked_encoding(file.head());
  if (wide)
    throw input::InputError(
        file.name(),
        fmt::format("FASTA cannot be read in {0}; pipe it through 'iconv -f {0} -t UTF-8'", *wide));
}

}  // namespace leapfind::cli
