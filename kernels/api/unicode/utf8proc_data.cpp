#include "api/unicode/utf8proc_data.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <vector>

#include <leapfind/unicode.hpp>

#include "core/once.hpp"
#include "core/simple_folding.hpp"

namespace leapfind {
namespace detail {
namespace {

const utf8proc_property_t& property_of(char32_t code) {
  return *utf8proc_get_property(static_cast<utf8proc_int32_t>(code));
}

template <utf8proc_option_t option>
std::u32string mapped_by(char32_t code) {
  std::array<utf8proc_int32_t, 18> codes{};
  int boundary = 0;
  const auto count = utf8proc_decompose_char(static_cast<utf8proc_int32_t>(code), codes.data(),
                                             codes.size(), option, &boundary);
  return {codes.begin(), codes.begin() + count};
}

// The first character of a mapping, and the character that is mapped.
using Source = std::pair<char32_t, char32_t>;

struct Survey {
  Survey() {
    // The later planes hold only ideographs, tags and private use, and nothing there is mapped.
    constexpr char32_t end = 0x30000;
    for (char32_t code = 0; code < end; ++code) {
      const utf8proc_property_t& property = property_of(code);
      if (property.decomp_seqindex != UINT16_MAX && property.decomp_type == 0)
        sources.emplace_back(mapped_by<UTF8PROC_DECOMPOSE>(code)[0], code);
      if (property.casefold_seqindex != UINT16_MAX) {
        const std::u32string full = mapped_by<UTF8PROC_CASEFOLD>(code);
        sources.emplace_back(full[0], code);
        if (full.size() > 1 && simply_folded(code) != code)
          sources.emplace_back(simply_folded(code), code);
      }
      if (property.combining_class == 0) continue;
      std::array<Byte, 4> utf8{};
      utf8proc_encode_char(static_cast<utf8proc_int32_t>(code), utf8.data());
      leads_of_marks.add(utf8[0]);
    }
    std::ranges::sort(sources);
  }

  std::vector<Source> sources;
  ByteSet leads_of_marks;
};

const Survey& survey() {
  // Never destroyed, so that a searcher can be made while the program exits.
  static constinit std::atomic<const Survey*> once = nullptr;
  return Lazy<Survey>::made_once(once, [] { return Survey(); });
}

std::u32string sources_of(char32_t code) {
  const std::vector<Source>& sources = survey().sources;
  std::u32string found;
  for (auto source = std::ranges::lower_bound(sources, code, {}, &Source::first);
       source != sources.end() && source->first == code; ++source)
    found += source->second;
  // Hangul syllables decompose by arithmetic, and lie in the order of their 19 leading consonants.
  constexpr char32_t for_each_consonant = 21 * 28;
  const char32_t consonant = code - 0x1100;
  for (char32_t i = 0; consonant < 19 && i < for_each_consonant; ++i)
    found.push_back(0xAC00 + consonant * for_each_consonant + i);
  return found;
}

std::u32string composed_by_utf8proc(std::u32string decomposed) {
  std::vector<utf8proc_int32_t> codes(decomposed.begin(), decomposed.end());
  const auto count =
      utf8proc_normalize_utf32(codes.data(), std::ssize(codes),
                               static_cast<utf8proc_option_t>(UTF8PROC_COMPOSE | UTF8PROC_STABLE));
  return decomposed.assign(codes.begin(), codes.begin() + count);
}

}  // namespace

constinit const UnicodeData utf8proc_data = {
    [](char32_t code) noexcept { return static_cast<unsigned>(property_of(code).combining_class); },
    [] { return survey().leads_of_marks; },
    mapped_by<UTF8PROC_DECOMPOSE>,
    mapped_by<UTF8PROC_CASEFOLD>,
    sources_of,
    composed_by_utf8proc};

}  // namespace detail

std::string_view unicode_version() noexcept { return utf8proc_unicode_version(); }

}  // namespace leapfind
