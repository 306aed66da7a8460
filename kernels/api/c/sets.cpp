// The C interface to motifs and sets.

#include "api/c/options.hpp"

// NOLINTBEGIN(google-build-using-namespace): C has no namespace to be in
using namespace leapfind;
using namespace leapfind::c_interface;
// NOLINTEND(google-build-using-namespace)

leapfind_status leapfind_searcher_new_motif(const void* motif, size_t size,
                                            const leapfind_options* options,
                                            leapfind_searcher** searcher) {
  return guarded([&] {
    *given(searcher) = nullptr;
    const leapfind_options checked = checked_options(options, LEAPFIND_REVERSE_COMPLEMENT);
    const MotifSearcher prepared(motif_from(checked_view(motif, size), checked),
                                 converted<MotifOptions>(checked));
    *searcher = new leapfind_searcher{{prepared}, prepared};
  });
}

size_t leapfind_searcher_mismatches(const leapfind_searcher* searcher, const void* text,
                                    size_t size, size_t offset) {
  return searcher->motif ? searcher->motif->mismatches(view(text, size), offset) : npos;
}

leapfind_status leapfind_set_new(const char* const* patterns, const size_t* sizes, size_t count,
                                 leapfind_match_kind kind, const leapfind_options* options,
                                 leapfind_set** set) {
  return create(set, [&] {
    const leapfind_options checked =
        checked_options(options, LEAPFIND_REVERSE_COMPLEMENT | LEAPFIND_BOTH_STRANDS);
    auto set_options = converted<SetOptions>(checked);
    set_options.kind = checked_kind(kind);
    const std::vector<std::string_view> texts = checked_patterns(patterns, sizes, count);
    if (checked.syntax == LEAPFIND_LITERAL && !on_other_strand(checked))
      return SetSearcher(texts, set_options);
    return SetSearcher(motifs_from<GappedMotif>(texts, checked), set_options);
  });
}
