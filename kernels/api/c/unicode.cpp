// The C interface to the Unicode search, less the data that `leapfind::unicode` adds.

#include "api/c/options.hpp"
#include "compile/unicode_engine.hpp"

// NOLINTBEGIN(google-build-using-namespace): C has no namespace to be in
using namespace leapfind;
using namespace leapfind::c_interface;
// NOLINTEND(google-build-using-namespace)

leapfind_status detail::unicode_set(const UnicodeData& data, const char* const* patterns,
                                    const size_t* sizes, size_t count, leapfind_match_kind kind,
                                    const leapfind_options* options, leapfind_set** set) {
  return create(set, [&] {
    const leapfind_options checked = checked_options(options, LEAPFIND_NOT_CANONICAL);
    if (checked.syntax != LEAPFIND_LITERAL || checked.mismatches != 0)
      throw std::invalid_argument("a Unicode search takes no syntax and no mismatches");
    auto own = converted<UnicodeSetOptions>(checked);
    own.canonical = (checked.flags & LEAPFIND_NOT_CANONICAL) == 0;
    own.kind = checked_kind(kind);
    const std::vector<std::string_view> texts = checked_patterns(patterns, sizes, count);
    return Access::search(
        unicode_engine(data, std::vector<std::string>(texts.begin(), texts.end()), own));
  });
}
