// Patterns with options of their own, and which patterns occur.

#include <nanobind/stl/vector.h>

#include <algorithm>

#include <leapfind/compile.hpp>

#include "arguments.hpp"
#include "search.hpp"

namespace leapfind::python {
namespace {

struct Compiled {
  SetSearcher set;
  Takes takes;
  bool has_windows;
};

// What the package's `Fields` say.
struct PatternFields {
  explicit PatternFields(const nb::tuple& fields)
      : pattern{{},
                static_cast<Syntax>(nb::cast<int>(fields[0])),
                static_cast<Folding>(nb::cast<int>(fields[1])),
                as_flag(fields[2]),
                as_flag(fields[3]),
                as_flag(fields[4]),
                nb::cast<size_t>(fields[5]),
                nb::cast<size_t>(fields[6]),
                as_flag(fields[7]),
                nb::cast<size_t>(fields[8]),
                nb::cast<size_t>(fields[9]),
                static_cast<Anchor>(nb::cast<int>(fields[10])),
                as_flag(fields[11])},
        takes_either(as_flag(fields[12])) {}

  Pattern pattern;
  bool takes_either;
};

Compiled compiled(const nb::sequence& members, const nb::tuple& common, const Planning& planning,
                  std::optional<int> kind, nb::handle both_strands, nb::handle every_end) {
  std::vector<PatternFields> all_fields = {PatternFields(common)};
  // Each text, and the index of its fields.
  std::vector<std::pair<std::string, size_t>> texts;
  Takes takes = Takes::either;
  for (const nb::handle member : members) {
    const bool has_own_fields = nb::isinstance<nb::tuple>(member);
    if (has_own_fields) all_fields.emplace_back(nb::cast<nb::tuple>(member[1]));
    const nb::object text = has_own_fields ? member[0] : nb::borrow(member);
    texts.emplace_back(bytes_from(text), has_own_fields ? all_fields.size() - 1 : 0);
    if (!all_fields[texts.back().second].takes_either) takes = also_taking(takes, text);
  }
  const bool has_windows = std::ranges::any_of(all_fields, [](const PatternFields& fields) {
    const Pattern& pattern = fields.pattern;
    return pattern.min_start > 0 || pattern.max_end != npos || pattern.anchor != Anchor::none;
  });
  const auto pattern_at = [&](size_t index) {
    Pattern pattern = all_fields[texts[index].second].pattern;
    pattern.text = std::move(texts[index].first);
    return pattern;
  };
  return with_planning(
      CompileOptions{.kind = kind ? std::optional(static_cast<MatchKind>(*kind)) : std::nullopt,
                     .both_strands = as_flag(both_strands),
                     .every_end = as_flag(every_end)},
      planning, [&](const CompileOptions& options) {
        const WithoutGil unlocked;
        return Compiled{compile(texts.size(), pattern_at, options), takes, has_windows};
      });
}

// The match that is all of a text.
Match all_of(const TextView& matched, size_t pattern) {
  return {0, matched.bytes().size(), pattern};
}

}  // namespace

void define_compile(nb::module_& module) {
  using namespace nb::literals;  // NOLINT(google-build-using-namespace)
  module.def("compile", compiled, "patterns"_a, "common"_a, "planning"_a,
             "kind"_a.none() = nb::none(), "both_strands"_a = false, "every_end"_a = false);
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
