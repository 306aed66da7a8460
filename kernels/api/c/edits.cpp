// The C interface to edit distance.

#include <leapfind/edit.hpp>

#include "api/c/options.hpp"
#include "compile/edit_engine.hpp"

// NOLINTBEGIN(google-build-using-namespace): C has no namespace to be in
using namespace leapfind;
using namespace leapfind::c_interface;
// NOLINTEND(google-build-using-namespace)

leapfind_status leapfind_set_new_edits(const char* const* patterns, const size_t* sizes,
                                       size_t count, size_t edits, const leapfind_options* options,
                                       leapfind_set** set) {
  return create(set, [&] {
    const leapfind_options checked = checked_options(
        options, LEAPFIND_REVERSE_COMPLEMENT | LEAPFIND_BOTH_STRANDS | LEAPFIND_EVERY_END);
    if (checked.mismatches != 0)
      throw std::invalid_argument("edits include mismatches, so give only the edits");
    if ((checked.flags & LEAPFIND_WHOLE_WORDS) != 0)
      throw std::invalid_argument("whole words do not go with edits");
    auto edit_options = converted<EditOptions>(checked);
    edit_options.edits = edits;
    edit_options.every_end = (checked.flags & LEAPFIND_EVERY_END) != 0;
    detail::check_set_limit(count, max_edit_patterns, "patterns with edits");
    return EditSearcher(motifs_from(checked_patterns(patterns, sizes, count), checked),
                        edit_options);
  });
}

size_t leapfind_set_edits(const leapfind_set* set, const void* text, size_t size,
                          const leapfind_match* match) {
  return detail::edits_in(set->engine(), view(text, size),
                          {match->offset, match->length, match->pattern});
}

leapfind_status leapfind_set_cigar(const leapfind_set* set, const void* text, size_t size,
                                   const leapfind_match* match, char* buffer, size_t capacity) {
  return guarded([&] {
    const detail::Engine& engine = given(set)->engine();
    const std::string_view bytes = checked_view(text, size);
    const Match found{given(match)->offset, match->length, match->pattern};
    const std::string cigar =
        detail::cigar_of(engine, bytes, found, detail::edits_in(engine, bytes, found));
    if (cigar.size() >= capacity)
      throw std::invalid_argument("the alignment needs a buffer of " +
                                  std::to_string(cigar.size() + 1) + " bytes");
    std::memcpy(given(buffer), cigar.c_str(), cigar.size() + 1);
  });
}
