// What a Unicode search should find, by its definition and by ICU.
#pragma once

#include <unicode/normalizer2.h>
#include <unicode/uchar.h>
#include <unicode/unistr.h>

#include <leapfind/unicode.hpp>

#include "support/drivers.hpp"

namespace leapfind::test {

inline bool is_ignored(UChar32 code, const UnicodeOptions& options) {
  return options.ignore_accents && code >= 0x300 && code <= 0x36F;
}

inline icu::UnicodeString normal_form(icu::UnicodeString text, const UnicodeOptions& options) {
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* const nfd = icu::Normalizer2::getNFDInstance(status);
  if (options.canonical) text = nfd->normalize(text, status);
  for (int at = text.length(); at-- > 0;) {
    if (is_ignored(text[at], options)) text.remove(at, 1);
  }
  if (options.ignore_case && !options.simple_folding) text.foldCase();
  for (int at = 0; options.ignore_case && options.simple_folding && at < text.length();
       at = text.moveIndex32(at, 1))
    text.replace(at, U16_LENGTH(text.char32At(at)), u_foldCase(text.char32At(at), 0));
  return options.canonical ? nfd->normalize(text, status) : text;
}

inline std::string as_utf8(const icu::UnicodeString& text) {
  std::string utf8;
  return text.toUTF8String(utf8);
}

// The character at `offset`, which it moves on. Negative if it is malformed or missing.
inline UChar32 next_character(std::string_view text, std::size_t& offset) {
  if (offset >= text.size()) return -1;
  const auto* const bytes = reinterpret_cast<const std::uint8_t*>(text.data());
  UChar32 code = 0;
  U8_NEXT(bytes, offset, text.size(), code);  // NOLINT
  return code;
}

// At every start, whether or not it overlaps an earlier one.
inline Found naive_unicode_matches(std::string_view text, const std::string& pattern,
                                   const UnicodeOptions& options) {
  const icu::UnicodeString wanted = normal_form(icu::UnicodeString::fromUTF8(pattern), options);
  const auto is_mark = [&](std::size_t offset) {
    const UChar32 code = next_character(text, offset);
    return options.canonical && code >= 0 &&
           (u_getCombiningClass(code) != 0 || is_ignored(code, options));
  };
  Found found;
  for (std::size_t start = 0; start < text.size(); ++start) {
    icu::UnicodeString run;
    std::size_t end = start;
    for (int symbols = 0; symbols <= wanted.countChar32();) {
      const UChar32 code = next_character(text, end);
      if (code < 0) break;
      run += code;
      const icu::UnicodeString own = normal_form(icu::UnicodeString(code), options);
      symbols += own.countChar32();
      if (!own.isEmpty() && wanted.indexOf(own.char32At(0)) < 0) break;
      if (symbols == wanted.countChar32() && normal_form(run, options) == wanted &&
          !is_mark(start) && !is_mark(end))
        found.push_back({start, {static_cast<std::uint32_t>(end - start), 0}});
    }
  }
  return found;
}

// Each group has characters that spell each other, or nearly.
inline const std::vector<std::u32string> hard_characters = {
    U"sS\u017F\u00DF\u1E9E\uFB05\uFB06t",
    U"kK\u212AaA\u00E5\u00C5\u212B\u030A",
    U"\u03C3\u03C2\u03A3\u03BC\u00B5\u03B8\u03D1\u03F4",
    U"fFiI\uFB00\uFB01\uFB03\u0130\u0131\u0307",
    U"\u1100\u1161\u11A8\uAC00\uAC01\u1101\u11A7",
    U"eE\u00E9\u00EA\u1EB9\u1EC7\u1EC6\u0301\u0302\u0323\u0341",
    U"\u03B1\u0391\u03B9\u0399\u0345\u1FBE\u1FB3\u1FBC\u1FB4\u03AC\u0301\u0390\u0308\u0344",
    U"\u0F40\u0F71\u0F72\u0F73\u0F74\u0F75\u0F80\u0F81",
    U"\u0434\u0414\u1C81\u0438\u0439\u0419\u0306\u043E\u1C82",
    U"\u0B47\u0B3E\u0B4B\u0915\u093C\u0958\u094D",
    U"\U00010400\U00010428\U0001D15E\U0001D157\U0001D165\u4E3D\U0002F800",
    U"q\u0307\u0323\u0300\u0316\u0327"};

}  // namespace leapfind::test
