// Patterns with options of their own, edits, and which patterns occur.

#include <nanobind/stl/vector.h>

#include <leapfind/compile.hpp>
#include <leapfind/edit.hpp>

#include "arguments.hpp"
#include "search.hpp"

namespace leapfind::python {
namespace {

// The members of a `Pattern`, in their order.
using PatternFields =
    std::tuple<nb::object, int, int, bool, bool, size_t, size_t, bool, size_t, size_t, int>;

struct Compiled {
  SetSearcher set;
  Takes takes;
  bool has_windows;
};

Compiled compiled(const std::vector<PatternFields>& given, std::optional<int> kind,
                  bool both_strands, bool every_end, bool takes_either, const Planning& planning) {
  std::vector<Pattern> patterns;
  Takes takes = Takes::either;
  bool has_windows = false;
  for (const auto& [text, syntax, folding, canonical, words, mismatches, edits, characters,
                    min_start, max_end, anchor] : given) {
    patterns.push_back({bytes_from(text), static_cast<Syntax>(syntax),
                        static_cast<Folding>(folding), canonical, words, mismatches, edits,
                        characters, min_start, max_end, static_cast<Anchor>(anchor)});
    if (!takes_either && patterns.back().syntax == Syntax::literal)
      takes = also_taking(takes, text);
    has_windows =
        has_windows || min_start > 0 || max_end != npos || patterns.back().anchor != Anchor::none;
  }
  return with_planning(
      CompileOptions{.kind = kind ? std::optional(static_cast<MatchKind>(*kind)) : std::nullopt,
                     .both_strands = both_strands,
                     .every_end = every_end},
      planning, [&](const CompileOptions& options) {
        const WithoutGil unlocked;
        return Compiled{compile(patterns, options), takes, has_windows};
      });
}

// The match that is all of a text.
Match all_of(const TextView& matched, size_t pattern) {
  return {0, matched.bytes().size(), pattern};
}

void define_edits(nb::module_& module) {
  nb::class_<EditSearcher>(module, "Edits")
      .def("__init__",
           [](EditSearcher* own, const std::vector<Motif>& motifs, size_t edits,
              nb::handle ignore_case, nb::handle every_end, nb::handle both_strands,
              const Planning& planning) {
             with_planning(EditOptions{edits, as_flag(ignore_case), as_flag(every_end),
                                       as_flag(both_strands)},
                           planning, [&](const EditOptions& options) {
                             ::new (own) EditSearcher(motifs, options);
                           });
           })
      .def("search", [](const EditSearcher& own) { return Search(own, Takes::either); })
      .def("differences",
           [](const EditSearcher& own, nb::handle matched, size_t pattern) {
             const TextView view(matched);
             return or_minus_one(own.edits(view.bytes(), all_of(view, pattern)));
           })
      .def("cigar", [](const EditSearcher& own, nb::handle matched, size_t pattern) {
        const TextView view(matched);
        return own.cigar(view.bytes(), all_of(view, pattern));
      });
}

}  // namespace

void define_compile(nb::module_& module) {
  using namespace nb::literals;  // NOLINT(google-build-using-namespace)
  define_edits(module);
  module.def("compile", compiled, "patterns"_a, "kind"_a.none(), "both_strands"_a, "every_end"_a,
             "takes_either"_a, "planning"_a);
  nb::class_<Compiled>(module, "Compiled")
      .def("search",
           [](const Compiled& own) {
             Search search(own.set, own.takes);
             search.has_windows = own.has_windows;
             return search;
           })
      .def("differences",
           [](const Compiled& own, nb::handle matched, size_t pattern) {
             const TextView view(matched);
             return or_minus_one(own.set.differences(view.bytes(), all_of(view, pattern)));
           })
      .def("cigar", [](const Compiled& own, nb::handle matched, size_t pattern) {
        const TextView view(matched);
        return own.set.cigar(view.bytes(), all_of(view, pattern));
      });
  nb::class_<PatternIds>(module, "PatternIds")
      .def("__init__",
           [](PatternIds* own, const Search& search) {
             const WithoutGil unlocked;
             ::new (own) PatternIds(search.handle());
           })
      .def("which", [](PatternIds& own, const Search& search, nb::handle text) {
        search.which(text, own);
        return std::vector(own.begin(), own.end());
      });
}

}  // namespace leapfind::python
