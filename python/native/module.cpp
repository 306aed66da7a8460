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

#include "arguments.hpp"
#include "arrow_export.hpp"
#include "search.hpp"
#include "without_gil.hpp"

namespace leapfind::python {
namespace {

using namespace nb::literals;  // NOLINT(google-build-using-namespace)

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
      .def(
          "count",
          [](const Search& own, nb::handle text, nb::handle overlap) {
            return own.count(text, as_flag(overlap));
          },
          "text"_a, "overlap"_a = false, "The number of matches.")
      .def(
          "find_all",
          [](const Search& own, nb::handle text, nb::handle overlap) {
            return own.find_all(text, as_flag(overlap));
          },
          "text"_a, "overlap"_a = false, "The offset of each match, as an array of int64.")
      .def("_find_match",
           [](const Search& own, nb::handle text, nb::handle start) {
             const Match match = own.find(text, start);
             return std::tuple(or_minus_one(match.offset), match.length, match.pattern);
           })
      .def("_find_matches",
           [](const Search& own, nb::handle text, nb::handle overlap) {
             return own.find_matches(text, as_flag(overlap));
           })
      .def("_replace", &Search::replace)
      .def("_count_each", &Search::count_each)
      .def("_explain", [](const Search& own, nb::handle text) {
        const TextView view(text);
        const WithoutGil unlocked;
        const Explanation explanation = own.handle().explain(view.bytes().substr(0, 16 << 20));
        return std::tuple(explanation.plan, explanation.reason, explanation.details);
      });
  define_columns(module, search);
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
      .def("mismatches", [](const Motif& own, nb::handle window, nb::handle ignore_case) {
        return own.mismatches(TextView(window).bytes(), as_flag(ignore_case)).size();
      });
  nb::class_<GappedMotif>(module, "GappedMotif")
      .def("__init__", [](GappedMotif* own, size_t syntax, nb::handle text) {
        constexpr std::array readers = {GappedMotif::hex, GappedMotif::iupac, GappedMotif::classes};
        ::new (own) GappedMotif(readers.at(syntax - 1)(TextView(text).bytes()));
      });
  module
      .def("plain_sequence",
           [](std::string_view printed) {
             const std::string sequence = plain_sequence(printed);
             return nb::bytes(sequence.data(), sequence.size());
           })
      .def("exact_search",
           [](nb::handle pattern, nb::handle ignore_case, nb::handle whole_words,
              const Planning& planning) {
             return with_planning(
                 Options{.ignore_case = as_flag(ignore_case), .whole_words = as_flag(whole_words)},
                 planning, [&](const Options& options) { return search_for(pattern, options); });
           })
      .def("has_case_beyond_ascii",
           [](nb::handle text) { return has_case_beyond_ascii(TextView(text).bytes()); })
      .def("numeric_search", [](nb::handle symbols, nb::handle ignore_case,
                                const Condition& condition, const Planning& planning) {
        return with_planning(NumericOptions(), planning, [&](const NumericOptions& options) {
          return Search(NumericSearcher(Alphabet(bytes_from(symbols), as_flag(ignore_case)),
                                        condition, options),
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
             const Search* search, std::optional<double> budget,
             const std::vector<std::string>& kernels,
             const std::vector<std::optional<size_t>>& call_sizes,
             const std::optional<std::filesystem::path>& output) {
  autotune::TuneOptions options{.budget_seconds = budget, .kernels = kernels};
  if (search != nullptr) options.searcher = search->handle();
  for (const std::optional<size_t>& size : call_sizes)
    options.call_sizes.push_back(size.value_or(autotune::each_line));
  for (const nb::object& text : texts)
    options.samples.push_back(
        {"text " + std::to_string(options.samples.size() + 1), bytes_from(text)});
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
  module.def("tune", tune, "files"_a, "texts"_a, "search"_a.none(), "budget"_a.none(), "kernels"_a,
             "call_sizes"_a, "output"_a.none());
}

}  // namespace
}  // namespace leapfind::python

NB_MODULE(_core, module) {
  // A searcher that outlives the interpreter's clean-up is no fault of its user's.
  nanobind::set_leak_warnings(false);
  // The first call imports a module, during which another thread could wait for it with the lock.
  std::vector<std::int64_t> no_numbers;
  leapfind::python::as_array(no_numbers);
  leapfind::python::define_arrow_types(module);
  leapfind::python::define_search(module);
  leapfind::python::define_one_shot(module);
  leapfind::python::define_stream(module);
  leapfind::python::define_files(module);
  leapfind::python::define_kinds(module);
  leapfind::python::define_compile(module);
  leapfind::python::define_profiles(module);
  module.def("as_flag", leapfind::python::as_flag, nanobind::arg().none());
  module.def("refuse_collection", leapfind::python::refuse_collection);
  module.attr("version") = leapfind::version();
  module.attr("unicode_version") = leapfind::unicode_version();
}
