// Searches files. The package raises the errors and the warnings that this returns.

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>

#include <leapfind/files.hpp>
#include <leapfind/utf8.hpp>

#include "arrow_export.hpp"
#include "search.hpp"
#include "without_gil.hpp"

namespace leapfind::python {
namespace {

// The matches of a file, in Arrow's layout.
struct FoundMatches {
  void add(const FileMatch& match) {
    offsets.push_back(static_cast<std::int64_t>(match.offset));
    lengths.push_back(static_cast<std::int64_t>(match.length));
    patterns.push_back(static_cast<std::int64_t>(match.pattern));
    // Arrow's strings have to be UTF-8, and the command prints a name in the same way.
    if (match.record) names += printable(*match.record);
    name_ends.push_back(std::ssize(names));
  }

  std::vector<std::int64_t> offsets;
  std::vector<std::int64_t> lengths;
  std::vector<std::int64_t> patterns;
  std::vector<std::int64_t> name_ends{0};
  std::string names;
  std::vector<unsigned char> all_null;
};

Table table_of(const std::shared_ptr<FoundMatches>& found, bool has_records) {
  const std::int64_t rows = std::ssize(found->offsets);
  found->all_null.resize(has_records ? 0 : found->offsets.size() / 8 + 1);
  const auto numbers = [&](std::vector<std::int64_t>& values, const char* name) {
    values.reserve(1);  // some readers want a buffer for no rows too
    return Column{"l", rows, 0, {nullptr, values.data()}, found, name};
  };
  const Column records{"U",
                       rows,
                       has_records ? 0 : rows,
                       {has_records ? nullptr : found->all_null.data(), found->name_ends.data(),
                        found->names.data()},
                       found,
                       "record"};
  return {{records, numbers(found->offsets, "offset"), numbers(found->lengths, "length"),
           numbers(found->patterns, "pattern")}};
}

std::string as_in_python(std::string_view option, std::string_view value) {
  if (option == "unicode") return "UnicodeSearcher";
  if (option == "select") return "select_file";
  if (option == "alphabet") return "the alphabet";
  if (option == "iupac") return "Motif.iupac";
  if (option == "hex") return std::string("bytes.fromhex('").append(value).append("')");
  return value.empty() ? std::string(option).append("=True")
                       : std::string(option).append("='").append(value).append("'");
}

nb::tuple details_of(const InputError& error) {
  return nb::make_tuple(error.what(), error.code.value(), error.position);
}

// Gives the table, the count, the selected bytes, the warnings, and what is known of an error or
// else None.
nb::tuple search_file(const Search& search, const nb::bytes& path, int format, bool decompress,
                      const std::string& encoding, size_t threads, bool overlap, bool ignore_space,
                      bool wide, bool best, int select, bool only_count) {
  const FileOptions options{.format = static_cast<FileFormat>(format),
                            .decompress = decompress,
                            .encoding = encoding,
                            .threads = threads,
                            .overlap = overlap_if(overlap),
                            .wanted = only_count ? Wanted::count : Wanted::all,
                            .ignore_space = ignore_space,
                            .wide = wide,
                            .name_option = as_in_python,
                            .best = best,
                            .select = static_cast<Select>(select)};
  const std::string name(path.c_str(), path.size());
  const auto found = std::make_shared<FoundMatches>();
  std::string selected;
  FileResult result;
  nb::object failure = nb::none();
  try {
    WithoutGil unlocked;
    const FileSearcher searcher(search.handle(), options);
    InputFile file(name);
    result = searcher.search(
        file,
        [&](const FileMatch& match) {
          options.select == Select::matches ? found->add(match)
                                            : static_cast<void>(selected += match.bytes);
        },
        [&](std::uint64_t /*passed*/) { unlocked.check_signals(); });
  } catch (const InputError& error) {
    result.matches = error.matches;
    failure = details_of(error);
  }
  nb::list warnings;
  for (const Warning& warning : result.warnings)
    warnings.append(nb::make_tuple(static_cast<int>(warning.cause), printable(warning.message)));
  return nb::make_tuple(table_of(found, options.format != FileFormat::plain), result.matches,
                        nb::bytes(selected.data(), selected.size()), warnings, failure);
}

}  // namespace

void define_files(nb::module_& module) {
  module.def("search_file", search_file);
  module.def("read_patterns", [](const nb::bytes& path, bool sequences) -> nb::object {
    const PatternSyntax syntax = sequences ? PatternSyntax::sequence : PatternSyntax::text;
    nb::list patterns;
    try {
      for (const ListedPattern& pattern : read_patterns({path.c_str(), path.size()}, syntax))
        patterns.append(nb::make_tuple(nb::bytes(pattern.text.data(), pattern.text.size()),
                                       printable(pattern.name)));
    } catch (const InputError& error) {
      return nb::make_tuple(patterns, details_of(error));
    }
    return nb::make_tuple(patterns, nb::none());
  });
}

}  // namespace leapfind::python
