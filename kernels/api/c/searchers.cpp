// The C interface to exact search and to profiles.

#include <leapfind/paths.hpp>

#include "api/c/callbacks.hpp"

// NOLINTBEGIN(google-build-using-namespace): C has no namespace to be in
using namespace leapfind;
using namespace leapfind::c_interface;
// NOLINTEND(google-build-using-namespace)

leapfind_status leapfind_profile_load(const char* path, leapfind_profile** profile) {
  return create(profile, [&] { return Profile::load(to_path(given(path))); });
}

void leapfind_profile_free(leapfind_profile* profile) { delete profile; }

leapfind_status leapfind_profile_activate() {
  return guarded([] { Profile::active(); });
}

leapfind_status leapfind_find_caseless(const void* text, size_t text_size, const void* pattern,
                                       size_t pattern_size, size_t* offset) {
  return guarded([&] {
    *given(offset) =
        find(checked_view(text, text_size), checked_view(pattern, pattern_size), Folding::ascii);
  });
}

leapfind_status leapfind_searcher_new(const void* pattern, size_t size, unsigned flags,
                                      leapfind_searcher** searcher) {
  return create(searcher, [&] {
    check_flags(flags, LEAPFIND_IGNORE_CASE | LEAPFIND_WHOLE_WORDS);
    return Searcher(checked_view(pattern, size),
                    {.ignore_case = (flags & LEAPFIND_IGNORE_CASE) != 0,
                     .whole_words = (flags & LEAPFIND_WHOLE_WORDS) != 0});
  });
}

void leapfind_searcher_free(leapfind_searcher* searcher) { delete searcher; }

size_t leapfind_searcher_find(const leapfind_searcher* searcher, const void* text, size_t size,
                              size_t from) {
  return searcher->engine().first_offset(view(text, size), from);
}

size_t leapfind_searcher_rfind(const leapfind_searcher* searcher, const void* text, size_t size) {
  return searcher->engine().last_offset(view(text, size));
}

size_t leapfind_searcher_find_all(const leapfind_searcher* searcher, const void* text, size_t size,
                                  unsigned flags, leapfind_on_matches on_matches, void* context) {
  return list(*searcher, view(text, size), overlap_in(flags), on_matches, context);
}

leapfind_status leapfind_searcher_explain(const leapfind_searcher* searcher, const void* text,
                                          size_t size, char* buffer, size_t capacity) {
  return leapfind_set_explain(searcher, text, size, buffer, capacity);
}

const leapfind_set* leapfind_searcher_as_set(const leapfind_searcher* searcher) { return searcher; }
