// Compression, and what a pattern of text may not have been meant to be.

#include "files/warnings/warnings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "files/decode/unicode_forms.hpp"
#include "cli/pattern.hpp"
#include "core/messages.hpp"

namespace leapfind::cli {
namespace {

using std::size_t;

bool has_bare_lf(std::string_view text) {
  for (size_t at = text.find('\n'); at != npos; at = text.find('\n', at + 1)) {
    if (at == 0 || text[at - 1] != '\r') return true;
  }
  return false;
}

bool is_hex_digit(char letter) { return std::isxdigit(static_cast<detail::Byte>(letter)) != 0; }

// The bytes that the pattern would be if its hex, or its \xNN escapes, were read. Empty if none.
std::string unescaped(std::string_view pattern) {
  const auto hex_at = [&](size_t at) {
    return at + 2 <= pattern.size() && is_hex_digit(pattern[at]) && is_hex_digit(pattern[at + 1]);
  };
  std::string bytes;
  if (pattern.find("\\x") != npos) {
    for (size_t at = 0; at < pattern.size();) {
      const bool escape = pattern.substr(at, 2) == "\\x" && hex_at(at + 2);
      bytes += escape ? from_hex(pattern.substr(at + 2, 2)) : std::string(1, pattern[at]);
      at += escape ? 4 : 1;
    }
    return bytes == pattern ? "" : bytes;
  }
  const bool spaced = pattern.size() > 2 && pattern[2] == ' ';
  for (size_t at = 0; at < pattern.size(); at += spaced ? 3 : 2) {
    if (!hex_at(at) || (spaced && at + 2 < pattern.size() && pattern[at + 2] != ' ')) return {};
    bytes += from_hex(pattern.substr(at, 2));
  }
  // A number or a short word could be read as hex by chance.
  const bool decimal = pattern.find_first_not_of("0123456789 ") == npos;
  return bytes.size() >= (spaced && !decimal ? 2 : 4) ? bytes : "";
}

void add_hex_hint(Evidence& evidence, std::string_view pattern, Hints& hints) {
  const std::string bytes = unescaped(pattern);
  if (bytes.empty()) return;
  const bool escaped = pattern.find("\\x") != npos;
  const bool plainly_hex = escaped || (pattern.find(' ') != npos && bytes.size() > 3);
  const bool unseen = plainly_hex && !evidence.whole && input::looks_binary(evidence.head);
  if (evidence.found || !(unseen || evidence.has_bytes(bytes))) return;
  hints.push_back(
      fmt::format("the pattern is taken as typed; for the bytes that it spells, use -x {:02x}",
                  fmt::join(std::span(detail::bytes_of(bytes), bytes.size()), "")));
}

}  // namespace

bool add_compression_hint(const Evidence& evidence, bool seeks_bytes, Hints& hints) {
  const auto packing = input::compression_of(evidence.head);
  const bool raw = seeks_bytes || evidence.arguments.encoding == "raw";
  if (!packing || (raw && evidence.found)) return packing.has_value();
  hints.push_back(
      packing->codec && !evidence.arguments.decompress
          ? fmt::format("it is compressed with {}; add -z to search what '{}' would give",
                        packing->name, packing->command)
          : unpacking_advice(*packing));
  return true;
}

void add_text_hints(Evidence& evidence, std::string_view pattern, Hints& hints) {
  if (has_bare_lf(pattern) && evidence.head_text().find("\r\n") != npos) {
    hints.emplace_back(
        "its lines end in CRLF, and the pattern has a bare LF; put CR before it, as in "
        "$'one\\r\\ntwo'");
  }
  add_hex_hint(evidence, pattern, hints);
}

void add_spelling_hints(Evidence& evidence, std::string_view pattern, bool ignore_case,
                        Hints& hints) {
  // Any two bytes turn up in a binary file.
  if (detail::is_ascii(pattern) || input::looks_binary(evidence.head_text())) return;
  const auto occurs = [&](const std::string& text) { return evidence.has_text(text); };
  const std::vector<std::string> cases = ignore_case ? input::other_cases(pattern) : Hints();
  // What is missed may lie in the part that has not been seen.
  if (std::ranges::any_of(cases, occurs) || (!cases.empty() && evidence.found && !evidence.whole))
    hints.emplace_back("-i folds ASCII letters only; add -u for the others");
  if (std::ranges::any_of(input::other_normal_forms(pattern), occurs)) {
    hints.emplace_back(
        "it has letters of the pattern in another normal form, composed or decomposed; try -u");
  }
}

void add_pattern_file_hints(const Evidence& evidence, std::string_view pattern, Hints& hints) {
  if (pattern.size() > 1 && pattern.ends_with('\n') &&
      !(evidence.found && input::looks_binary(pattern))) {
    hints.emplace_back(
        "the pattern file ends in a newline, which is part of the pattern; write it without, as "
        "printf does");
  }
  if (pattern.starts_with(input::utf8_mark) || input::marked_encoding(pattern)) {
    hints.emplace_back(
        "the pattern file starts with a byte-order mark, which is part of the pattern; save it as "
        "plain UTF-8");
  }
}

}  // namespace leapfind::cli
