// Warnings that a file is in another encoding than the search took it to be.

#include <fmt/format.h>

#include <algorithm>

#include <leapfind/leapfind.hpp>

#include "core/messages.hpp"
#include "files/warnings/warnings.hpp"

namespace leapfind::files {
namespace {

// A sample may be cut inside a character at either end.
bool is_utf8_sample(std::string_view text, bool whole) {
  for (int i = 0; !whole && i < 3 && !text.empty() && (text.front() & 0xC0) == 0x80; ++i)
    text.remove_prefix(1);
  for (int i = 0; !whole && i < 4 && !text.empty() && (text.back() & 0x80) != 0; ++i) {
    const bool lead = (text.back() & 0x40) != 0;
    text.remove_suffix(1);
    if (lead) break;
  }
  return is_utf8(text);
}

bool seems_utf8(Evidence& evidence) {
  return std::ranges::all_of(evidence.samples(), [&](std::string_view sample) {
    return is_utf8_sample(sample, evidence.whole);
  });
}

std::string widened(std::string_view ascii) {
  std::string wide;
  for (const char letter : ascii) wide += {letter, '\0'};
  return wide;
}

std::string when_searched_as_bytes(Evidence& evidence, std::string_view pattern) {
  const bool binary = evidence.head.substr(0, 4 * detail::kib).find('\0') != npos;
  if (const auto wide = binary ? unmarked_encoding(evidence.head) : std::nullopt)
    return fmt::format("it looks like {0} with no byte-order mark; try {1}", *wide,
                       evidence.option("encoding", *wide));
  if (detail::is_ascii(pattern)) {
    if (!binary || evidence.found || pattern.size() < 3 ||
        find(evidence.head, widened(pattern)) == npos)
      return {};
    return "it has the pattern in UTF-16; try " + evidence.option("wide");
  }
  if (!is_utf8(pattern) || looks_binary(evidence.head) || seems_utf8(evidence)) return {};
  return "the pattern is not ASCII and the file is not UTF-8; name its encoding, as in " +
         evidence.option("encoding", "WINDOWS-1252");
}

// The name of an encoding that the file is evidently in, and that is not the one that was named.
std::optional<std::string> rival_encoding(Evidence& evidence, std::string_view pattern) {
  const Encoding& named = *evidence.encoding;
  std::optional<std::string> wide = marked_encoding(evidence.head);
  if (!wide) wide = unmarked_encoding(evidence.head);
  if (wide) return Encoding(*wide, "").encode("\n") == named.encode("\n") ? std::nullopt : wide;
  if (looks_binary(evidence.head) || !seems_utf8(evidence)) return {};
  if (named.unit() > 1) return evidence.head.find('\n') != npos || !evidence.found ? "UTF-8" : wide;
  const bool matters =
      (evidence.decoded ? !detail::is_ascii(pattern) : named.encode(pattern) != pattern) &&
      !std::ranges::all_of(evidence.samples(), detail::is_ascii);
  return matters ? "UTF-8" : wide;
}

// A binary file may begin with the bytes of a mark by chance.
bool belies_its_mark(Evidence& evidence, std::string_view pattern) {
  const std::string text = evidence.head_text();
  // The last character may have been cut off.
  return looks_binary(text) || text.find("\uFFFD") < text.size() - 3 ||
         (pattern.size() >= (evidence.found ? 6 : 3) && evidence.has_bytes(pattern));
}

std::string when_converted(Evidence& evidence, std::string_view pattern) {
  const Encoding& encoding = *evidence.encoding;
  if (evidence.options.encoding.empty() && belies_its_mark(evidence, pattern))
    return fmt::format("it starts like {}, but may be binary; try {}", encoding.name(),
                       evidence.option("encoding", "raw"));
  if (const auto rival = rival_encoding(evidence, pattern))
    return fmt::format("it looks like {0}, not {1}; try {2}", *rival, encoding.name(),
                       evidence.option("encoding", *rival));
  if (detail::is_ascii(pattern)) {
    if (!evidence.findings.misaligned || pattern.size() < 2) return {};
    return "it has the pattern at offsets between two code units; in a binary file, try " +
           evidence.option("wide");
  }
  if (evidence.decoded) return {};
  if (encoding.encode(pattern) == pattern) return when_searched_as_bytes(evidence, pattern);
  for (const std::string& spelling : encoding.other_spellings(pattern)) {
    if (evidence.whole && !evidence.has_bytes(spelling)) continue;
    return fmt::format(
        "{0} has two spellings of {1}, and only one is sought; pipe it through 'iconv "
        "-f {0} -t UTF-8'",
        encoding.name(), quote(encoding.decode(spelling)));
  }
  return {};
}

}  // namespace

bool check_encoding(Evidence& evidence, std::string_view pattern) {
  const std::string message = evidence.encoding != nullptr
                                  ? when_converted(evidence, pattern)
                                  : when_searched_as_bytes(evidence, pattern);
  if (!message.empty()) evidence.warn(Cause::encoding, message);
  return !message.empty();
}

}  // namespace leapfind::files
