// The C interface to numeric search.

#include "api/c/callbacks.hpp"

namespace leapfind::c_interface {
namespace {

template <class Make>
leapfind_status create_numeric(const void* symbols, size_t base, unsigned flags,
                               leapfind_numeric** numeric, const Make& condition) {
  return create(numeric, [&] {
    return NumericSearcher(
        Alphabet(checked_view(symbols, base), is_set(flags, LEAPFIND_IGNORE_CASE)), condition());
  });
}

}  // namespace
}  // namespace leapfind::c_interface

// NOLINTBEGIN(google-build-using-namespace): C has no namespace to be in
using namespace leapfind;
using namespace leapfind::c_interface;
// NOLINTEND(google-build-using-namespace)

leapfind_status leapfind_numeric_new_compare(const void* symbols, size_t base, unsigned flags,
                                             leapfind_relation relation, const void* value,
                                             size_t width, leapfind_numeric** numeric) {
  return create_numeric(symbols, base, flags, numeric, [&] {
    constexpr std::array conditions = {Condition::less,    Condition::less_equal,
                                       Condition::greater, Condition::greater_equal,
                                       Condition::equal,   Condition::not_equal};
    if (static_cast<size_t>(relation) >= conditions.size())
      throw std::invalid_argument("unknown relation");
    return conditions[relation](checked_view(value, width));
  });
}

leapfind_status leapfind_numeric_new_between(const void* symbols, size_t base, unsigned flags,
                                             const void* low, const void* high, size_t width,
                                             leapfind_numeric** numeric) {
  return create_numeric(symbols, base, flags, numeric, [&] {
    return Condition::between(checked_view(low, width), checked_view(high, width));
  });
}

leapfind_status leapfind_numeric_new_remainder(const void* symbols, size_t base, unsigned flags,
                                               uint64_t divisor, uint64_t rest, size_t width,
                                               leapfind_numeric** numeric) {
  return create_numeric(symbols, base, flags, numeric,
                        [&] { return Condition::remainder(divisor, rest, width); });
}

void leapfind_numeric_free(leapfind_numeric* numeric) { delete numeric; }

size_t leapfind_numeric_find(const leapfind_numeric* numeric, const void* text, size_t size,
                             size_t from) {
  return numeric->engine().first_offset(view(text, size), from);
}

size_t leapfind_numeric_rfind(const leapfind_numeric* numeric, const void* text, size_t size) {
  return numeric->engine().last_offset(view(text, size));
}

size_t leapfind_numeric_find_all(const leapfind_numeric* numeric, const void* text, size_t size,
                                 leapfind_on_matches on_matches, void* context) {
  return list(*numeric, view(text, size), Overlap::yes, on_matches, context);
}

const leapfind_set* leapfind_numeric_as_set(const leapfind_numeric* numeric) { return numeric; }
