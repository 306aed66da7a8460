#include "files/decode/encoding.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <stdexcept>

#include "core/messages.hpp"
#include "files/decode/converter.hpp"

namespace leapfind::files {

struct Encoding::KnownCharacter {
  std::atomic<bool> claimed = false;  // by the thread that stores the character
  std::atomic<bool> ready = false;
  Character character;
};

namespace {

using std::size_t;

bool is_high_surrogate(char32_t unit) { return unit >> 10 == 0xD800 >> 10; }

// The spelling that iconv knows of a name as people type it: "latin-1", "utf_16_le", "UTF-16//".
std::string iconv_name(const std::string& typed) {
  std::string name = typed.substr(0, typed.find_last_not_of('/') + 1);
  std::string hyphenated = name;
  std::ranges::replace(hyphenated, '_', '-');
  std::string joined = hyphenated;
  std::erase(joined, '-');
  // Python's name for UTF-8 with a mark.
  if (std::ranges::equal(joined, std::string_view("utf8sig"), {},
                         [](char letter) { return letter | detail::case_bit; }))
    return "UTF-8";
  // An empty name would be the locale's, and one with // would let the pattern be changed.
  const bool plain = !joined.empty() && name.find('/') == std::string::npos;
  for (const std::string& spelling : {name, hyphenated, joined}) {
    if (plain && Converter::exists(spelling, "UTF-8")) return spelling;
  }
  throw std::invalid_argument("unknown encoding " + quote(typed) +
                              "; give 'raw' or a name that 'iconv -l' lists");
}

// NFD, or nothing if the text is malformed.
std::string decomposed(std::string_view utf8) {
  utf8proc_uint8_t* result = nullptr;
  const auto length =
      utf8proc_map(detail::bytes_of(utf8), std::ssize(utf8), &result, UTF8PROC_DECOMPOSE);
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(result, std::free);
  return length <= 0 ? "" : std::string(result, result + length);
}

}  // namespace

Encoding::Encoding(const std::string& name, std::string_view head) : name_(iconv_name(name)) {
  open();
  // A name such as "UTF-16" leaves the byte order to a mark, or to this CPU.
  const std::string newline = encoder_->convert("\n").output;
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
  newline_ = encoder_->convert("\n").output;
  const bool shifts =
      std::ranges::any_of(std::array{"é", "日", "한", "中"},
                          [&](const char* probe) { return encoder_->convert(probe).shifted; });
  if (shifts || !std::has_single_bit(newline_.size())) {
    throw std::invalid_argument(
        "in " + quote(name_) +
        " a byte's meaning depends on all before it; convert the file with 'iconv -t UTF-8'");
  }
  const Conversion toned = encoder_->convert("a\u0301");
  if (toned.error == 0 && decoder_->convert(toned.output).output == "á") {
    throw std::invalid_argument("in " + quote(name_) +
                                " a letter with a tone has no one spelling; convert the file with "
                                "'iconv -t UTF-8'");
  }
  for (int byte = 0x80; byte <= 0xFF && unit() == 1 && !hides_characters_; ++byte) {
    hides_characters_ = decoder_->convert(std::string(1, static_cast<char>(byte))).error == EINVAL;
  }
  for (const char ascii : {'\\', '~'}) {
    const std::string national = decoder_->convert({&ascii, 1}).output;
    if (national == "¥" || national == "₩" || national == "‾")
      shared_bytes_.push_back({ascii, national});
  }
  utf8_ = encoder_->convert("é日").output == "é日";
  if (utf8_) hides_characters_ = false;  // its later bytes never look like a character
  if (unit() == 1) known_.reset(new KnownCharacter[256 + (hides_characters_ ? 256 * 256 : 0)]);
  for (int second = 0xFE; second >= 0x40 && hides_characters_; --second) {
    for (const char first : {'\x89', '\xB0', '\xE0'}) {
      const Conversion pair = decoder_->convert(std::string{first, static_cast<char>(second)});
      if (pair.error == 0 && utf8_length(pair.output) == pair.output.size())
        lowest_second_byte_ = static_cast<detail::Byte>(second);
    }
  }
}

void Encoding::open() {
  encoder_ = std::make_shared<Converter>(name_, "UTF-8");
  decoder_ = std::make_shared<Converter>("UTF-8", name_);
}

std::string Encoding::encode(std::string_view utf8) const {
  if (shared_bytes_.empty()) return encode_strictly(utf8);
  std::string national;
  for (const char byte : utf8) {
    const auto shared = std::ranges::find(shared_bytes_, byte, &SharedByte::ascii);
    national += shared != shared_bytes_.end() ? shared->national : std::string(1, byte);
  }
  return encode_strictly(national);
}

std::string Encoding::encode_strictly(std::string_view utf8) const {
  Conversion result = encoder_->convert(utf8);
  // iconv drops some characters, and puts a look-alike in place of others.
  const auto survives = [&](std::string_view text) {
    const std::string back = decode(encoder_->convert(text).output);
    return back == text || decomposed(back) == decomposed(text);
  };
  size_t bad = result.used;
  for (size_t at = 0, length = 0; at < bad && !(at == 0 && survives(utf8)); at += length) {
    length = std::max<size_t>(1, utf8_length(utf8.substr(at)));
    if (length > 1 && !survives(utf8.substr(at, length))) bad = at;
  }
  if (bad == utf8.size()) return std::move(result.output);
  const std::string_view character = utf8.substr(bad, utf8_length(utf8.substr(bad)));
  if (character.empty()) {
    throw std::invalid_argument("the pattern is not UTF-8, so it cannot be converted to " + name_ +
                                "; to search for its bytes, give the encoding as 'raw'");
  }
  throw std::invalid_argument("the pattern has " + quote(character) + ", which " + name_ +
                              " cannot express");
}

std::string Encoding::decode(std::string_view bytes) const {
  std::string text;
  while (!bytes.empty()) {
    // Short steps, since the C library may convert far past a bad byte before it reports it.
    const std::string_view part = bytes.substr(0, 256);
    const Conversion result = decoder_->convert(part);
    text += result.output;
    const bool goes_on = part.size() < bytes.size();
    bytes.remove_prefix(result.used);
    if (result.error == 0 || (result.error == EINVAL && goes_on)) continue;
    text += "\uFFFD";
    bytes.remove_prefix(std::min(bytes.size(), bad_character_length(bytes)));
  }
  return text;
}

// iconv does not say how long a character is that it lacks, but vendors' added characters have the
// usual shape. The result is past the end of `bytes` if they stop too soon to tell.
size_t Encoding::bad_character_length(std::string_view bytes) const {
  if (!hides_characters_) return unit();
  const auto first = static_cast<detail::Byte>(bytes[0]);
  const bool euc = lowest_second_byte_ >= 0xA1;
  const bool leads = decoder_->convert(bytes.substr(0, 1)).error == EINVAL ||
                     (first >= (euc ? 0xA1 : 0xE0) && first <= (euc ? 0xFE : 0xFC));
  if (!leads) return 1;
  if (bytes.size() < 2) return 2;
  if (euc && first == 0x8F && static_cast<detail::Byte>(bytes[1]) >= 0xA1) return 3;
  return static_cast<detail::Byte>(bytes[1]) >= lowest_second_byte_ ? 2 : 1;
}

Character Encoding::character_by_iconv(std::string_view bytes) const {
  Character character{};
  for (size_t length = 1; length <= bytes.size(); ++length) {
    const int error = decoder_->convert(bytes.substr(0, length)).error;
    if (error == EINVAL) continue;
    if (error != 0) length = bad_character_length(bytes);
    if (length > bytes.size()) break;
    character.size = static_cast<detail::Byte>(length);
    character.utf8_size = static_cast<detail::Byte>(
        decode(bytes.substr(0, length))
            .copy(reinterpret_cast<char*>(character.utf8.data()), character.utf8.size()));
    break;
  }
  return character;
}

Character Encoding::known_character(size_t index, std::string_view bytes) const {
  KnownCharacter& known = known_[static_cast<std::ptrdiff_t>(index)];
  if (known.ready.load(std::memory_order_acquire)) return known.character;
  const Character character = character_by_iconv(bytes);
  if (!known.claimed.exchange(true)) {
    known.character = character;
    known.ready.store(true, std::memory_order_release);
  }
  return character;
}

Character Encoding::character_at(std::string_view bytes) const {
  if (bytes.size() < unit()) return {};
  const detail::Byte* const data = detail::bytes_of(bytes);
  if (unit() == 1) {
    const Character one = known_character(*data, bytes.substr(0, 1));
    if (one.size != 0 || bytes.size() < 2 || !hides_characters_) return one;
    const Character two =
        known_character(256U + detail::load<std::uint16_t>(data), bytes.substr(0, 2));
    return two.size != 0 ? two : character_by_iconv(bytes);
  }
  Character character{.utf8 = {}, .size = static_cast<detail::Byte>(unit())};
  char32_t code = unit_at(data);
  if (unit() == 2 && is_high_surrogate(code)) {
    if (bytes.size() < 4) return {};
    if (const char32_t low = unit_at(data + 2) - 0xDC00; low < 0x400) {
      code = 0x10000 + ((code - 0xD800) << 10) + low;
      character.size = 4;
    }
  }
  const bool valid = code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
  character.utf8_size =
      static_cast<detail::Byte>(detail::store_utf8(valid ? code : 0xFFFD, character.utf8.data()));
  return character;
}

bool Encoding::has_second_spelling(std::string_view utf8) const {
  if (!hides_characters_ || detail::is_ascii(utf8)) return false;
  for (unsigned code = 0x8140; code <= 0xFEFE; ++code) {
    if ((code & 0xFF) < lowest_second_byte_) continue;
    const std::string pair = {static_cast<char>(code >> 8), static_cast<char>(code)};
    const Conversion read = decoder_->convert(pair);
    if (read.error == 0 && utf8_length(read.output) == read.output.size() &&
        encoder_->convert(read.output).output != pair &&
        utf8.find(read.output) != std::string_view::npos)
      return true;
  }
  return false;
}

size_t Encoding::whole_characters(std::string_view bytes) const {
  size_t at = bytes.size() / unit() * unit();
  if (unit() == 2 && at > 0 && is_high_surrogate(unit_at(detail::bytes_of(bytes) + at - 2)))
    return at - 2;
  if (!hides_characters_) return at;
  // A control character is never part of another, so decoding can start after the last one.
  while (at > 0 && static_cast<detail::Byte>(bytes[at - 1]) > ' ') --at;
  while (const size_t size = character_at(bytes.substr(at)).size) at += size;
  return at;
}

}  // namespace leapfind::files
