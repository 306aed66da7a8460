#include "cli/input/encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <stdexcept>

#include "core/messages.hpp"

namespace leapfind::input {
namespace {

using detail::quote;
using std::size_t;
using namespace std::string_view_literals;

struct Conversion {
  std::string output;
  size_t used = 0;
  int error = 0;         // EILSEQ at a bad character, EINVAL at one that is cut off
  bool shifted = false;  // whether the output ends in a shift state
};

Conversion convert(const std::shared_ptr<void>& converter, std::string_view bytes) {
  Conversion result;
  iconv(converter.get(), nullptr, nullptr, nullptr, nullptr);
  char* in = const_cast<char*>(bytes.data());
  size_t left = bytes.size();
  std::array<char, 4096> buffer;
  const auto step = [&](char** from) {
    char* out = buffer.data();
    size_t room = buffer.size();
    const bool failed = iconv(converter.get(), from, &left, &out, &room) == static_cast<size_t>(-1);
    result.output.append(buffer.data(), out);
    return failed ? errno : 0;
  };
  while (left > 0 && (result.error = step(&in)) == E2BIG) {
  }
  result.used = bytes.size() - left;
  const size_t before = result.output.size();
  step(nullptr);  // some converters hold the last character back
  result.shifted = result.output.find_first_of("\x1b\x0f-", before) != std::string::npos;
  return result;
}

}  // namespace

std::optional<std::string> marked_encoding(std::string_view head) {
  if (head.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (head.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (head.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (head.starts_with("\xFE\xFF")) return "UTF-16BE";
  return {};
}

Encoding::Encoding(std::string name, std::string_view head) : name_(std::move(name)) {
  open();
  // A name such as "UTF-16" leaves the byte order to a mark, or to this CPU.
  const std::string newline = convert(encoder_, "\n").output;
  const bool ordered =
      name_.size() > 2 &&
      std::string_view("LE le BE be").find(name_.substr(name_.size() - 2)) != std::string::npos;
  if (const auto own_mark = marked_encoding(newline);
      own_mark || (newline.size() > 1 && !ordered && marked_encoding(head))) {
    const std::string family =
        own_mark ? own_mark->substr(0, 6) : fmt::format("UTF-{}", 8 * newline.size());
    name_ = family + (marked_encoding(head).value_or("").ends_with("BE") ? "BE" : "LE");
    open();
  }
  newline_ = convert(encoder_, "\n").output;
  const bool shifts =
      std::ranges::any_of(std::array{"é", "日", "한", "中"},
                          [&](const char* probe) { return convert(encoder_, probe).shifted; });
  if (shifts || !std::has_single_bit(newline_.size())) {
    throw std::invalid_argument(
        "in " + quote(name_) +
        " a byte's meaning depends on all before it; convert the file with 'iconv -t UTF-8'");
  }
  for (int byte = 0x80; byte <= 0xFF && unit() == 1 && !hides_characters_; ++byte) {
    hides_characters_ = convert(decoder_, std::string(1, static_cast<char>(byte))).error == EINVAL;
  }
  if (convert(encoder_, "é日").output == "é日") hides_characters_ = false;  // UTF-8 was made not to
}

void Encoding::open() {
  const auto opened = [&](const char* to, const char* from) -> Converter {
    // An empty name would be the locale's, and one with // would let the pattern be changed.
    const bool plain = !name_.empty() && name_.find('/') == std::string::npos;
    iconv_t converter = plain ? iconv_open(to, from) : nullptr;
    if (!plain || std::bit_cast<std::intptr_t>(converter) == -1) {
      throw std::invalid_argument("unknown encoding " + quote(name_) +
                                  "; give 'raw' or a name that 'iconv -l' lists");
    }
    return {converter, iconv_close};
  };
  encoder_ = opened(name_.c_str(), "UTF-8");
  decoder_ = opened("UTF-8", name_.c_str());
}

std::string Encoding::encode(std::string_view utf8) const {
  Conversion result = convert(encoder_, utf8);
  if (result.error == 0) return std::move(result.output);
  const std::string_view character =
      utf8.substr(result.used, detail::utf8_length(utf8.substr(result.used)));
  if (character.empty()) {
    throw std::invalid_argument("the pattern is not UTF-8, so it cannot be converted to " + name_ +
                                "; to search for its bytes, use --encoding raw");
  }
  throw std::invalid_argument("the pattern has " + quote(character) + ", which " + name_ +
                              " cannot express");
}

std::string Encoding::decode(std::string_view bytes) const {
  std::string text;
  while (!bytes.empty()) {
    const Conversion result = convert(decoder_, bytes);
    text += result.output;
    if (result.error != 0) text += "\uFFFD";
    bytes.remove_prefix(std::min(bytes.size(), result.used + unit()));
  }
  return text;
}

size_t Encoding::whole_characters(std::string_view bytes) const {
  // A control character is never part of another, so decoding can start after the last one.
  size_t at = bytes.size();
  while (at > 0 && static_cast<detail::Byte>(bytes[at - 1]) > ' ') --at;
  while (at < bytes.size()) {
    // Short steps, since the C library may convert far past a bad byte before it reports it.
    const std::string_view part = bytes.substr(at, 256);
    const Conversion result = convert(decoder_, part);
    if (result.error == EINVAL && at + part.size() == bytes.size()) return at + result.used;
    at += result.used + (result.error == EILSEQ ? 1 : 0);
  }
  return bytes.size();
}

CharacterFilter::CharacterFilter(const Encoding& encoding, std::string_view utf8_pattern,
                                 bool ignore_case)
    : encoding_(encoding) {
  if (!ignore_case) return;
  if (encoding.encode("a").find('a') == std::string::npos) {
    throw std::invalid_argument("-i needs letters as in ASCII, which " + encoding.name() +
                                " does not have; convert the file with iconv");
  }
  for (size_t position = 0; !utf8_pattern.empty();) {
    const size_t length = std::max<size_t>(1, detail::utf8_length(utf8_pattern));
    for (const char byte : encoding.encode(utf8_pattern.substr(0, length))) {
      if (length > 1 && detail::is_letter(static_cast<detail::Byte>(byte)))
        exact_.emplace_back(position, byte);
      ++position;
    }
    utf8_pattern.remove_prefix(length);
  }
}

bool CharacterFilter::passes(std::string_view text, std::uint64_t base, size_t offset) {
  if ((base + offset) % encoding_.unit() != 0) return false;
  follow(text, base, offset);
  if (follows_text() && boundary_ != base + offset) return false;
  const std::string_view match = text.substr(offset);
  return std::ranges::all_of(exact_, [&](const auto& it) {
    return match.size() > it.first && match[it.first] == it.second;
  });
}

void CharacterFilter::follow(std::string_view text, std::uint64_t base, size_t offset) {
  if (!follows_text() || boundary_ >= base + offset) return;
  boundary_ += encoding_.whole_characters(
      text.substr(0, offset).substr(static_cast<size_t>(boundary_ - base)));
}

}  // namespace leapfind::input
