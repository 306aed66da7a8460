#include <leapfind/compile.hpp>

#include "compile/access.hpp"
#include "compile/mixed_set.hpp"

namespace leapfind::detail {

SetSearcher compile_each(const EachPattern& each_pattern, const CompileOptions& options,
                         const UnicodeData* unicode) {
  GivenPatterns given(options, unicode);
  each_pattern([&](const Pattern& pattern) { given.add(pattern); });
  const size_t size = given.size() * (options.both_strands ? 2 : 1);
  return Access::set(engine_for(std::move(given), options), size);
}

}  // namespace leapfind::detail
