// For a build without iconv. Files in UTF-16 are too common on Windows to be refused there.

#include <algorithm>
#include <array>
#include <cerrno>

#include "core/messages.hpp"
#include "files/decode/converter.hpp"

namespace leapfind::files {
namespace {

using std::size_t;

struct UnicodeForm {
  std::string_view name;
  size_t unit;
  bool big_endian;
};

constexpr auto unicode_forms = std::to_array<UnicodeForm>({{"UTF8", 1, false},
                                                           {"UTF16", 2, false},
                                                           {"UTF16LE", 2, false},
                                                           {"UTF16BE", 2, true},
                                                           {"UTF32", 4, false},
                                                           {"UTF32LE", 4, false},
                                                           {"UTF32BE", 4, true}});

struct Decoded {
  char32_t code = 0;
  size_t size = 0;
  int error = 0;
};

Decoded read_character(std::string_view bytes, const UnicodeForm& form) {
  if (form.unit == 1) {
    const size_t size = utf8_length(bytes);
    return size == 0 ? Decoded{.error = EILSEQ}
                     : Decoded{detail::code_of(bytes.substr(0, size)), size};
  }
  const auto unit_at = [&](size_t at) {
    char32_t unit = 0;
    for (size_t i = 0; i < form.unit; ++i)
      unit = unit << 8 |
             static_cast<detail::Byte>(bytes[at + (form.big_endian ? i : form.unit - 1 - i)]);
    return unit;
  };
  if (bytes.size() < form.unit) return {.error = EINVAL};
  const char32_t first = unit_at(0);
  if (first < 0xD800 || (first > 0xDFFF && first <= 0x10FFFF)) return {first, form.unit};
  if (form.unit == 4 || first >= 0xDC00) return {.error = EILSEQ};
  if (bytes.size() < 4) return {.error = EINVAL};
  const char32_t low = unit_at(2) - 0xDC00;
  return low < 0x400 ? Decoded{0x10000 + ((first - 0xD800) << 10) + low, 4}
                     : Decoded{.error = EILSEQ};
}

void write_character(char32_t code, const UnicodeForm& form, std::string& out) {
  const auto add_unit = [&](char32_t unit) {
    for (size_t i = 0; i < form.unit; ++i)
      out += static_cast<char>(unit >> 8 * (form.big_endian ? form.unit - 1 - i : i));
  };
  if (form.unit == 1) {
    std::array<detail::Byte, 4> utf8{};
    std::for_each_n(utf8.begin(), detail::store_utf8(code, utf8.data()), add_unit);
  } else if (form.unit == 2 && code >= 0x10000) {
    add_unit(0xD800 + ((code - 0x10000) >> 10));
    add_unit(0xDC00 + code % 0x400);
  } else {
    add_unit(code);
  }
}

class UnicodeConverter final : public Converter {
 public:
  UnicodeConverter(const UnicodeForm& to, const UnicodeForm& from) : to_(to), from_(from) {}

  Conversion convert(std::string_view bytes) override {
    Conversion result;
    while (result.used < bytes.size() && result.error == 0) {
      const Decoded character = read_character(bytes.substr(result.used), from_);
      if (character.error == 0) write_character(character.code, to_, result.output);
      result.used += character.size;
      result.error = character.error;
    }
    return result;
  }

 private:
  const UnicodeForm& to_;
  const UnicodeForm& from_;
};

}  // namespace

std::shared_ptr<Converter> open_converter(const std::string& to, const std::string& from) {
  const auto target = std::ranges::find(unicode_forms, plain_name(to), &UnicodeForm::name);
  const auto source = std::ranges::find(unicode_forms, plain_name(from), &UnicodeForm::name);
  if (target == unicode_forms.end() || source == unicode_forms.end()) return nullptr;
  return std::make_shared<UnicodeConverter>(*target, *source);
}

std::string unknown_encoding(const std::string& name) {
  return "leapfind was built without iconv, and so cannot read " + quote(name) +
         "; it has UTF-8, UTF-16, UTF-32 and 'raw'";
}

}  // namespace leapfind::files
