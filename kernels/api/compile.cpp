#include <leapfind/compile.hpp>

#include "compile/mixed_set.hpp"

namespace leapfind::detail {

SetSearcher compile_each(const EachPattern& each_pattern, const CompileOptions& options,
                         const UnicodeData* unicode) {
  GivenPatterns given(options, unicode);
  each_pattern([&](const Pattern& pattern) { given.add(pattern); });
  return set_of(std::move(given), options);
}

}  // namespace leapfind::detail
