#include "files/decode/unicode_forms.hpp"

#include <utf8proc.h>

#include <array>
#include <cstdlib>
#include <memory>
#include <set>

#include "core/bytes.hpp"

namespace leapfind::files {
namespace {

std::string mapped(std::string_view utf8, utf8proc_option_t option) {
  utf8proc_uint8_t* result = nullptr;
  const auto length = utf8proc_map(detail::bytes_of(utf8), std::ssize(utf8), &result, option);
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(result, std::free);
  return length <= 0 ? "" : std::string(result, result + length);
}

std::set<utf8proc_int32_t> beyond_ascii(std::string_view utf8) {
  std::set<utf8proc_int32_t> codes;
  for (utf8proc_int32_t code = 0; !utf8.empty();) {
    const auto length = utf8proc_iterate(detail::bytes_of(utf8), std::ssize(utf8), &code);
    if (length < 0) return {};
    if (length > 1) codes.insert(code);
    utf8.remove_prefix(static_cast<std::size_t>(length));
  }
  return codes;
}

std::string utf8_of(utf8proc_int32_t code) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  return {bytes.data(), bytes.data() + utf8proc_encode_char(code, bytes.data())};
}

}  // namespace

std::string composed(std::string_view utf8) { return mapped(utf8, UTF8PROC_COMPOSE); }
std::string decomposed(std::string_view utf8) { return mapped(utf8, UTF8PROC_DECOMPOSE); }

std::vector<std::string> other_normal_forms(std::string_view utf8) {
  std::vector<std::string> forms;
  for (const utf8proc_int32_t code : beyond_ascii(composed(utf8))) {
    const std::string whole = utf8_of(code);
    const std::string parts = decomposed(whole);
    if (parts != whole) forms.push_back(utf8.find(whole) != std::string_view::npos ? parts : whole);
  }
  return forms;
}

std::vector<std::string> other_cases(std::string_view utf8) {
  std::vector<std::string> cases;
  for (const utf8proc_int32_t code : beyond_ascii(utf8)) {
    for (const utf8proc_int32_t other : {utf8proc_toupper(code), utf8proc_tolower(code)}) {
      if (other != code) cases.push_back(utf8_of(other));
    }
  }
  return cases;
}

}  // namespace leapfind::files
