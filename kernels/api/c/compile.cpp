// The C interface to patterns with options of their own, and to which of them occur.

#include "api/c/handles.hpp"
#include "api/c_compile.hpp"
#include "compile/edit_engine.hpp"
#include "compile/set_engine.hpp"

// NOLINTBEGIN(google-build-using-namespace): C has no namespace to be in
using namespace leapfind;
using namespace leapfind::c_interface;
// NOLINTEND(google-build-using-namespace)

struct leapfind_pattern_ids {
  MatchSearch search;
  PatternIds ids{search};
};

namespace {

template <class Structure>
const Structure& of_known_size(const Structure& structure) {
  if (structure.struct_size != sizeof structure)
    throw std::invalid_argument("struct_size is not the size of its structure in this release");
  return structure;
}

Pattern pattern_from(const leapfind_pattern& from) {
  return {std::string(checked_view(from.text, from.size)),
          static_cast<Syntax>(from.syntax),
          static_cast<Folding>(from.ignore_case),
          from.canonical != 0,
          from.ignore_accents != 0,
          from.whole_words != 0,
          from.mismatches,
          from.edits,
          from.characters != 0,
          from.min_start,
          from.max_end == 0 ? npos : from.max_end,
          static_cast<Anchor>(from.anchor),
          from.reverse_complement != 0};
}

CompileOptions compile_options_from(const leapfind_compile_options& from,
                                    leapfind_match_kind kind) {
  check_flags(from.flags, LEAPFIND_BOTH_STRANDS | LEAPFIND_EVERY_END);
  if (static_cast<size_t>(kind) > LEAPFIND_OVERLAPPING)
    throw std::invalid_argument("unknown kind of match");
  return {static_cast<MatchKind>(kind),
          (from.flags & LEAPFIND_BOTH_STRANDS) != 0,
          checked_view(from.sample, from.sample_size),
          from.plan != nullptr ? from.plan : "",
          from.profile != nullptr ? std::optional(from.profile->profile) : std::nullopt,
          (from.flags & LEAPFIND_EVERY_END) != 0};
}

}  // namespace

leapfind_status detail::compile_for_c(const UnicodeData* unicode, const leapfind_pattern* patterns,
                                      size_t count, leapfind_match_kind kind,
                                      const leapfind_compile_options* options, leapfind_set** set) {
  return create(set, [&] {
    check_set_limit(count, max_set_patterns, "patterns");
    const auto each_pattern = [&](const auto& visit) {
      for (size_t i = 0; i < count; ++i) visit(pattern_from(of_known_size(given(patterns)[i])));
    };
    const leapfind_compile_options own =
        options != nullptr ? of_known_size(*options) : leapfind_compile_options{};
    return compile_each(each_pattern, compile_options_from(own, kind), unicode);
  });
}

size_t leapfind_set_differences(const leapfind_set* set, const void* text, size_t size,
                                const leapfind_match* match) {
  return detail::differences_in(set->engine(), view(text, size),
                                {match->offset, match->length, match->pattern});
}

leapfind_status leapfind_set_cigar(const leapfind_set* set, const void* text, size_t size,
                                   const leapfind_match* match, char* buffer, size_t capacity) {
  return guarded([&] {
    const detail::Engine& engine = given(set)->engine();
    const std::string_view bytes = checked_view(text, size);
    const Match found{given(match)->offset, match->length, match->pattern};
    const std::string cigar =
        detail::cigar_of(engine, bytes, found, detail::differences_in(engine, bytes, found));
    if (cigar.size() >= capacity)
      throw std::invalid_argument("the alignment needs a buffer of " +
                                  std::to_string(cigar.size() + 1) + " bytes");
    std::memcpy(given(buffer), cigar.c_str(), cigar.size() + 1);
  });
}

leapfind_status leapfind_pattern_ids_new(const leapfind_set* set, leapfind_pattern_ids** ids) {
  return create(ids, [&] { return given(set)->search; });
}

void leapfind_pattern_ids_free(leapfind_pattern_ids* ids) { delete ids; }

size_t leapfind_which(leapfind_pattern_ids* ids, const void* text, size_t size,
                      const size_t** found) {
  ids->search.which(view(text, size), ids->ids);
  *found = ids->ids.begin();
  return ids->ids.size();
}
