// `leapfind._core`. The package's own classes check and keep the arguments, and call these.

#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <leapfind/autotune.hpp>
#include <leapfind/numeric.hpp>
#include <leapfind/set.hpp>
#include <leapfind/unicode.hpp>

#include "arrow_export.hpp"
#include "search.hpp"
#include "without_gil.hpp"

namespace leapfind::python {
namespace {

using namespace nb::literals;  // NOLINT(google-build-using-namespace)

// A sample, a plan to force and a profile.
using Planning = std::tuple<nb::object, std::string, std::optional<Profile>>;

// Calls `make` with the options filled in.
template <class PublicOptions, class Make>
auto with_planning(PublicOptions options, const Planning& planning, const Make& make) {
  const TextView sample(std::get<0>(planning));
  options.sample = sample.bytes();
  options.kernel = std::get<1>(planning);
  options.profile = std::get<2>(planning);
  return make(options);
}

Py_ssize_t or_minus_one(size_t offset) { return static_cast<Py_ssize_t>(offset); }
std::string bytes_from(nb::handle text) { return std::string(TextView(text).bytes()); }

template <class Set, class Patterns, class PublicOptions>
Search set_of(const Patterns& patterns, Takes takes, const PublicOptions& options) {
  const WithoutGil unlocked;
  return {Set(patterns, options), takes};
}

// What a set takes once it has this pattern too.
Takes also_taking(Takes takes, nb::handle pattern) {
  if (takes != Takes::either && takes != takes_for(pattern))
    throw nb::type_error("the patterns mix str with bytes");
  return takes_for(pattern);
}

Search unicode_search(const nb::tuple& patterns, int kind, bool ignore_case, bool canonical,
                      bool whole_words, const Planning& planning) {
  std::vector<std::string> literals;
  Takes takes = Takes::either;
  for (const nb::handle pattern : patterns) {
    takes = also_taking(takes, pattern);
    literals.push_back(bytes_from(pattern));
  }
  return with_planning(
      UnicodeSetOptions{static_cast<MatchKind>(kind), ignore_case, canonical, whole_words},
      planning, [&](const UnicodeSetOptions& options) {
        return set_of<UnicodeSetSearcher>(literals, takes, options);
      });
}

Search set_search(const nb::tuple& patterns, int kind, bool ignore_case, size_t mismatches,
                  bool whole_words, bool both_strands, const Planning& planning) {
  std::vector<Motif> motifs;
  std::vector<std::string> literals;
  Takes takes = Takes::either;
  const bool any_motif = std::any_of(patterns.begin(), patterns.end(),
                                     [](nb::handle it) { return nb::isinstance<Motif>(it); });
  for (const nb::handle pattern : patterns) {
    if (any_motif && nb::isinstance<Motif>(pattern)) {
      motifs.push_back(nb::cast<Motif>(pattern));
      continue;
    }
    takes = also_taking(takes, pattern);
    if (any_motif) motifs.push_back(Motif::literal(bytes_from(pattern)));
    if (!any_motif) literals.push_back(bytes_from(pattern));
  }
  return with_planning(SetOptions{.kind = static_cast<MatchKind>(kind),
                                  .ignore_case = ignore_case,
                                  .mismatches = mismatches,
                                  .whole_words = whole_words,
                                  .both_strands = both_strands},
                       planning, [&](const SetOptions& options) {
                         return any_motif ? set_of<SetSearcher>(motifs, takes, options)
                                          : set_of<SetSearcher>(literals, takes, options);
                       });
}

void define_search(nb::module_& module) {
  nb::class_<Search> search(module, "Search", "What all searchers share.");
  search.def(nb::init<const Search&>())
      .def(
          "find",
          [](const Search& own, nb::handle text, nb::handle start) {
            return or_minus_one(own.find(text, start).offset);
          },
          "text"_a, "start"_a.none() = nb::none(),
          "The offset of the first match from `start` on, or -1.")
      .def(
          "rfind", [](const Search& own, nb::handle text) { return or_minus_one(own.rfind(text)); },
          "text"_a, "The offset of the last match, which may overlap another, or -1.")
      .def("count", &Search::count, "text"_a, "overlap"_a = false, "The number of matches.")
      .def("find_all", &Search::find_all, "text"_a, "overlap"_a = false,
           "The offset of each match, as an array of int64.")
      .def("_find_match",
           [](const Search& own, nb::handle text, nb::handle start) {
             const Match match = own.find(text, start);
             return std::tuple(or_minus_one(match.offset), match.length, match.pattern);
           })
      .def("_find_matches", &Search::find_matches)
      .def("_count_each", &Search::count_each)
      .def("_explain", [](const Search& own, nb::handle text) {
        const TextView view(text);
        const WithoutGil unlocked;
        const Explanation explanation = own.handle().explain(view.bytes().substr(0, 16 << 20));
        return std::tuple(explanation.plan, explanation.reason, explanation.details);
      });
  define_columns(search);

  module
      .def(
          "find",
          [](nb::handle text, nb::handle pattern, nb::handle start) {
            return or_minus_one(find_once(text, pattern, start));
          },
          "text"_a, "pattern"_a, "start"_a.none() = nb::none(),
          "The offset of the first match from `start` on, or -1.")
      .def(
          "rfind",
          [](nb::handle text, nb::handle pattern) {
            return or_minus_one(rfind_once(text, pattern));
          },
          "text"_a, "pattern"_a, "The offset of the last match, or -1.")
      .def(
          "count",
          [](nb::handle text, nb::handle pattern, bool overlap) {
            return search_for(pattern).count(text, overlap);
          },
          "text"_a, "pattern"_a, "overlap"_a = false, "The number of matches.")
      .def(
          "find_all",
          [](nb::handle text, nb::handle pattern, bool overlap) {
            return search_for(pattern).find_all(text, overlap);
          },
          "text"_a, "pattern"_a, "overlap"_a = false,
          "The offset of each match, as an array of int64.");
}

void define_kinds(nb::module_& module) {
  nb::class_<Motif>(module, "Motif")
      .def("__init__",
           [](Motif* own, size_t syntax, nb::handle text) {
             constexpr std::array readers = {Motif::literal, Motif::hex, Motif::iupac,
                                             Motif::classes};
             ::new (own) Motif(readers.at(syntax)(TextView(text).bytes()));
           })
      .def("reverse_complement", &Motif::reverse_complement)
      .def("__len__", &Motif::size)
      .def("mismatches", [](const Motif& own, nb::handle window, bool ignore_case) {
        return own.mismatches(TextView(window).bytes(), ignore_case).size();
      });
  module
      .def("exact_search",
           [](nb::handle pattern, bool ignore_case, bool whole_words, const Planning& planning) {
             return with_planning(
                 Options{.ignore_case = ignore_case, .whole_words = whole_words}, planning,
                 [&](const Options& options) { return search_for(pattern, options); });
           })
      .def("motif_search",
           [](const Motif& motif, size_t mismatches, bool ignore_case, bool whole_words,
              const Planning& planning) {
             return with_planning(MotifOptions{.mismatches = mismatches,
                                               .ignore_case = ignore_case,
                                               .whole_words = whole_words},
                                  planning, [&](const MotifOptions& options) {
                                    return Search(MotifSearcher(motif, options), Takes::either);
                                  });
           })
      .def("set_search", set_search)
      .def("unicode_search", unicode_search)
      .def("numeric_search", [](nb::handle symbols, bool ignore_case, const Condition& condition,
                                const Planning& planning) {
        return with_planning(NumericOptions(), planning, [&](const NumericOptions& options) {
          return Search(
              NumericSearcher(Alphabet(bytes_from(symbols), ignore_case), condition, options),
              Takes::either);
        });
      });
  nb::class_<Condition> condition(module, "Condition");
  condition.def_static("remainder", Condition::remainder)
      .def_static("between", [](nb::handle low, nb::handle high) {
        return Condition::between(bytes_from(low), bytes_from(high));
      });
  for (const auto& [name, make] : {std::pair("less", &Condition::less),
                                   {"less_equal", &Condition::less_equal},
                                   {"greater", &Condition::greater},
                                   {"greater_equal", &Condition::greater_equal},
                                   {"equal", &Condition::equal},
                                   {"not_equal", &Condition::not_equal}})
    condition.def_static(name, [make = make](nb::handle value) { return make(bytes_from(value)); });
}

Profile tune(const std::vector<std::filesystem::path>& files, const std::vector<nb::object>& texts,
             double budget, const std::vector<std::string>& kernels,
             const std::vector<nb::object>& patterns, const std::vector<size_t>& call_sizes,
             const std::optional<std::filesystem::path>& output) {
  autotune::TuneOptions options{
      .budget_seconds = budget, .kernels = kernels, .call_sizes = call_sizes};
  for (const nb::object& text : texts)
    options.samples.push_back(
        {"text " + std::to_string(options.samples.size() + 1), bytes_from(text)});
  for (const nb::object& pattern : patterns) options.patterns.push_back(bytes_from(pattern));
  WithoutGil unlocked;
  for (const std::filesystem::path& file : files)
    options.samples.push_back(autotune::read_sample(file));
  const auto destination =
      autotune::writable_profile_file(output ? *output : autotune::default_profile_path());
  options.progress = [&](double /*done*/, std::string_view /*stage*/) { unlocked.check_signals(); };
  return Profile::load(autotune::save_profile(autotune::tune(options).profile, destination).file);
}

void define_profiles(nb::module_& module) {
  const nb::exception<ProfileError> error(module, "ProfileError");
  nb::class_<Profile>(module, "Profile", "The plans that `tune` chose for this CPU.")
      .def(nb::init<>(), "No profile: the built-in plans apply.")
      .def_static("load", &Profile::load, "path"_a, "Reads a file, or this CPU's file in a folder.")
      .def_static(
          "active", [] { return Profile::active(); }, "The one that searchers use by default.")
      .def_prop_ro("empty", &Profile::empty, "Whether the built-in plans apply.")
      .def_prop_ro("description", &Profile::description,
                   "The file that was read, or why none was.");
  module.def("tune", tune, "files"_a, "texts"_a, "budget"_a, "kernels"_a, "patterns"_a,
             "call_sizes"_a, "output"_a.none());
}

}  // namespace
}  // namespace leapfind::python

NB_MODULE(_core, module) {
  // A searcher that outlives the interpreter's clean-up is no fault of its user's.
  nanobind::set_leak_warnings(false);
  leapfind::python::define_arrow_types(module);
  leapfind::python::define_search(module);
  leapfind::python::define_stream(module);
  leapfind::python::define_files(module);
  leapfind::python::define_kinds(module);
  leapfind::python::define_profiles(module);
  module.attr("version") = leapfind::version();
  module.attr("unicode_version") = leapfind::unicode_version();
}
