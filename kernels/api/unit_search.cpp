#include <leapfind/wide.hpp>

#include "compile/access.hpp"
#include "engine/whole_units.hpp"

namespace leapfind::detail {

UnitSearch::UnitSearch(std::string_view pattern, const WideOptions& options)
    : PreparedSearch(Searcher(pattern, {.kernel = options.kernel, .profile = options.profile})) {}

size_t UnitSearch::find_units(std::string_view text, size_t from, size_t unit) const noexcept {
  const Engine& engine = Access::engine(*this);
  const size_t offset = engine.first_offset(text, from);
  return straddles(offset, unit) ? first_in_whole_units(engine, Text(text), offset, unit) : offset;
}

size_t UnitSearch::rfind_units(std::string_view text, size_t unit) const noexcept {
  const Engine& engine = Access::engine(*this);
  const size_t offset = engine.last_offset(text);
  return straddles(offset, unit) ? last_in_whole_units(engine, Text(text), offset, unit) : offset;
}

size_t UnitSearch::count_units(std::string_view text, Overlap overlap, size_t unit) const noexcept {
  return count_in_whole_units(Access::engine(*this), Text(text), overlap, unit);
}

}  // namespace leapfind::detail
