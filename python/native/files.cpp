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
    has_records = match.record.has_value();
    // Arrow's strings have to be UTF-8, and the command prints a name in the same way.
    if (match.record) names += printable(*match.record);
    name_ends.push_back(std::ssize(names));
    if (is_inexact) differences.push_back(static_cast<std::int64_t>(match.differences()));
    if (!has_strands) return;
    listed.push_back(patterns.back() / 2);
    strands += match.pattern % 2 == 0 ? '+' : '-';
    strand_ends.push_back(std::ssize(strands));
  }

  bool has_strands = false;
  bool is_inexact = false;
  bool has_records = false;
  std::vector<std::int64_t> offsets{};
  std::vector<std::int64_t> lengths{};
  std::vector<std::int64_t> patterns{};
  std::vector<std::int64_t> name_ends{0};
  std::string names{};
  std::vector<unsigned char> all_null{};
  std::vector<std::int64_t> differences{};
  std::vector<std::int64_t> listed{};
  std::vector<std::int64_t> strand_ends{0};
  std::string strands{};
};

Table table_of(const std::shared_ptr<FoundMatches>& found) {
  const std::int64_t rows = std::ssize(found->offsets);
  const bool has_records = found->has_records;
  found->all_null.resize(has_records ? 0 : found->offsets.size() / 8 + 1);
  Table table{{{{"U",
                 rows,
                 has_records ? 0 : rows,
                 {has_records ? nullptr : found->all_null.data(), found->name_ends.data(),
                  found->names.data()},
                 found,
                 "record"}}}};
  const auto add_numbers = [&](std::vector<std::int64_t>& values, const char* name) {
    values.reserve(1);  // some readers want a buffer for no rows too
    table.columns.push_back({{"l", rows, 0, {nullptr, values.data()}, found, name}});
  };
  add_numbers(found->offsets, "offset");
  add_numbers(found->lengths, "length");
  add_numbers(found->patterns, "pattern");
  if (found->has_strands) {
    add_numbers(found->listed, "listed");
    table.columns.push_back({{"U",
                              rows,
                              0,
                              {nullptr, found->strand_ends.data(), found->strands.data()},
                              found,
                              "strand"}});
  }
  if (found->is_inexact) add_numbers(found->differences, "differences");
  return table;
}

std::string as_in_python(std::string_view option, std::string_view value) {
  if (option == "select") return "select_file";
  if (option == "replace") return "replace_file";
  if (option == "alphabet") return "the alphabet";
  if (option == "iupac") return "Motif.iupac";
  return value.empty() ? std::string(option).append("=True")
                       : std::string(option).append("='").append(value).append("'");
}

nb::tuple details_of(const InputError& error) {
  // Windows has codes of its own, which are no `errno`.
  const bool is_errno = error.code.category() == std::generic_category();
  return nb::make_tuple(error.what(), is_errno ? error.code.value() : 0,
                        is_errno ? 0 : error.code.value(), error.position);
}

// Gives the table, the count, the selected bytes, the warnings, and what is known of an error or
// else None.
nb::tuple search_file(const Search& search, const nb::bytes& path, nb::handle given,
                      bool has_strands, bool is_inexact) {
  const auto flag = [&](const char* name) {
    return static_cast<bool>(nb::bool_(given.attr(name)));
  };
  FileOptions options{.format = static_cast<FileFormat>(nb::cast<int>(given.attr("format"))),
                      .decompress = flag("decompress"),
                      .encoding = nb::cast<std::string>(given.attr("encoding")),
                      .threads = nb::cast<size_t>(given.attr("threads")),
                      .overlap = overlap_if(flag("overlap")),
                      .wanted = flag("only_count") ? Wanted::count : Wanted::all,
                      .ignore_space = flag("ignore_space"),
                      .wide = flag("wide"),
                      .name_option = as_in_python,
                      .best = flag("best"),
                      .select = static_cast<Select>(nb::cast<int>(given.attr("select"))),
                      .case_sensitive = flag("case_sensitive"),
                      .each_alone = flag("each_alone"),
                      .which = flag("which"),
                      .every_pattern = flag("every_pattern"),
                      .line_numbers = flag("line_numbers")};
  if (const nb::object texts = given.attr("replace"); !texts.is_none())
    options.replace = replacements_from(texts);
  const std::string name(path.c_str(), path.size());
  const auto found = std::make_shared<FoundMatches>(FoundMatches{has_strands, is_inexact});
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
          if (options.select == Select::matches && !options.replace) return found->add(match);
          if (options.line_numbers) (selected += std::to_string(match.line)) += ':';
          selected += match.bytes;
        },
        [&](std::uint64_t /*passed*/) { unlocked.check_signals(); });
  } catch (const InputError& error) {
    result.matches = error.matches;
    failure = details_of(error);
  }
  nb::list warnings;
  for (const Warning& warning : result.warnings)
    warnings.append(nb::make_tuple(static_cast<int>(warning.cause), printable(warning.message)));
  return nb::make_tuple(table_of(found), result.matches,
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
                                       printable(pattern.name), pattern.line));
    } catch (const InputError& error) {
      return nb::make_tuple(patterns, details_of(error));
    }
    return nb::make_tuple(patterns, nb::none());
  });
}

}  // namespace leapfind::python
