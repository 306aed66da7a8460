// Warnings about a pattern that may not say what its writer meant.

#include "files/warnings/warnings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <leapfind/motif.hpp>

#include <algorithm>

#include "core/messages.hpp"
#include "files/decode/unicode_forms.hpp"

namespace leapfind::files {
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
      bytes += escape ? *bytes_from_hex(pattern.substr(at + 2, 2)) : std::string(1, pattern[at]);
      at += escape ? 4 : 1;
    }
    return bytes == pattern ? "" : bytes;
  }
  const bool spaced = pattern.size() > 2 && pattern[2] == ' ';
  for (size_t at = 0; at < pattern.size(); at += spaced ? 3 : 2) {
    if (!hex_at(at) || (spaced && at + 2 < pattern.size() && pattern[at + 2] != ' ')) return {};
    bytes += *bytes_from_hex(pattern.substr(at, 2));
  }
  // A number or a short word could be read as hex by chance.
  const bool decimal = pattern.find_first_not_of("0123456789 ") == npos;
  return bytes.size() >= (spaced && !decimal ? 2 : 4) ? bytes : "";
}

void check_hex(Evidence& evidence, std::string_view pattern) {
  const std::string bytes = unescaped(pattern);
  if (bytes.empty()) return;
  const bool escaped = pattern.find("\\x") != npos;
  const bool plainly_hex = escaped || (pattern.find(' ') != npos && bytes.size() > 3);
  const bool unseen = plainly_hex && !evidence.whole && looks_binary(evidence.head);
  if (evidence.found || !(unseen || evidence.has_bytes(bytes))) return;
  const std::string hex =
      fmt::format("{:02x}", fmt::join(std::span(detail::bytes_of(bytes), bytes.size()), ""));
  evidence.warn(Cause::hex_pattern,
                "the pattern is taken as typed; for the bytes that it spells, use " +
                    evidence.option("hex", hex));
}

}  // namespace

void check_text(Evidence& evidence, std::string_view pattern) {
  if (has_bare_lf(pattern) && evidence.head_text().find("\r\n") != npos) {
    evidence.warn(Cause::line_ends,
                  "its lines end in CRLF, and the pattern has a bare LF; put CR before it, as in "
                  "$'one\\r\\ntwo'");
  }
  check_hex(evidence, pattern);
}

void check_spelling(Evidence& evidence, std::string_view pattern, bool ignore_case) {
  // Any two bytes turn up in a binary file.
  if (detail::is_ascii(pattern) || looks_binary(evidence.head_text())) return;
  const auto occurs = [&](const std::string& text) { return evidence.has_text(text); };
  const std::vector<std::string> cases =
      ignore_case ? other_cases(pattern) : std::vector<std::string>();
  // What is missed may lie in the part that has not been seen.
  if (std::ranges::any_of(cases, occurs) || (!cases.empty() && evidence.found && !evidence.whole))
    evidence.warn(Cause::letter_case,
                  fmt::format("{} folds ASCII letters only; add {} for the others",
                              evidence.option("ignore_case"), evidence.option("unicode")));
  if (std::ranges::any_of(other_normal_forms(pattern), occurs)) {
    evidence.warn(
        Cause::normal_form,
        "it has letters of the pattern in another normal form, composed or decomposed; try " +
            evidence.option("unicode"));
  }
}

}  // namespace leapfind::files
