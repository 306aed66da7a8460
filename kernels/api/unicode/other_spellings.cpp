// Whether a pattern needs a Unicode search.

#include <utf8proc.h>

#include <cstdlib>

#include <leapfind/unicode.hpp>

#include "core/messages.hpp"

namespace leapfind {
namespace {

bool is_changed_by(std::string_view utf8, utf8proc_option_t option) {
  utf8proc_uint8_t* mapped = nullptr;
  const auto size = utf8proc_map(detail::bytes_of(utf8), std::ssize(utf8), &mapped, option);
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(mapped, std::free);
  if (size == UTF8PROC_ERROR_NOMEM) throw std::bad_alloc();
  return size >= 0 && utf8 != std::string_view(reinterpret_cast<const char*>(mapped),
                                               static_cast<std::size_t>(size));
}

}  // namespace

bool has_case_beyond_ascii(std::string_view utf8) {
  if (detail::is_ascii(utf8) || !is_utf8(utf8)) return false;
  for (std::size_t length = 0; !utf8.empty(); utf8.remove_prefix(length)) {
    if ((length = utf8_length(utf8)) == 1) continue;
    const auto code = static_cast<utf8proc_int32_t>(detail::code_of(utf8.substr(0, length)));
    if (utf8proc_toupper(code) != code || utf8proc_tolower(code) != code ||
        utf8proc_get_property(code)->casefold_seqindex != UINT16_MAX)
      return true;
  }
  return false;
}

bool has_other_normal_form(std::string_view utf8) {
  return !detail::is_ascii(utf8) &&
         (is_changed_by(utf8, UTF8PROC_DECOMPOSE) || is_changed_by(utf8, UTF8PROC_COMPOSE));
}

}  // namespace leapfind
