// The C calls that take any search as a set.

#include "api/c/callbacks.hpp"

namespace leapfind::c_interface {
namespace {

int store(const std::optional<Match>& found, leapfind_match* match) {
  if (found && match != nullptr) *match = {found->offset, found->length, found->pattern};
  return found ? 1 : 0;
}

}  // namespace
}  // namespace leapfind::c_interface

// NOLINTBEGIN(google-build-using-namespace): C has no namespace to be in
using namespace leapfind;
using namespace leapfind::c_interface;
// NOLINTEND(google-build-using-namespace)

void leapfind_set_free(leapfind_set* set) { delete set; }

int leapfind_set_find(const leapfind_set* set, const void* text, size_t size, size_t from,
                      leapfind_match* match) {
  return store(set->search.find(view(text, size), from), match);
}

int leapfind_set_rfind(const leapfind_set* set, const void* text, size_t size,
                       leapfind_match* match) {
  return store(set->search.rfind(view(text, size)), match);
}

size_t leapfind_set_find_all(const leapfind_set* set, const void* text, size_t size,
                             leapfind_on_set_matches on_matches, void* context) {
  if (on_matches == nullptr) return set->search.count(view(text, size));
  Batcher batcher(on_matches, context);
  for (const Match match : set->search.find_all(view(text, size))) {
    batcher(match);
    if (!batcher.wanted()) break;
  }
  return batcher.flush();
}

leapfind_status leapfind_set_explain(const leapfind_set* set, const void* text, size_t size,
                                     char* buffer, size_t capacity) {
  return guarded([&] {
    const Explanation explanation = given(set)->search.explain(checked_view(text, size));
    std::snprintf(given(buffer), capacity, "%s (%s)", explanation.plan.c_str(),
                  explanation.reason.c_str());
  });
}
