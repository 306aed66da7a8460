// The module's own `find`, `rfind`, `count` and `find_all`, whose arguments are those of
// `bytes.find`.

#include "search.hpp"
#include "without_gil.hpp"

namespace leapfind::python {
namespace {

using namespace nb::literals;  // NOLINT(google-build-using-namespace)

// A number stands for one byte.
nb::object pattern_from(nb::handle given) {
  if (PyObject_CheckBuffer(given.ptr()) != 0 || PyIndex_Check(given.ptr()) == 0)
    return nb::borrow(given);
  const Py_ssize_t value = PyNumber_AsSsize_t(given.ptr(), nullptr);
  if (value == -1 && PyErr_Occurred() != nullptr) throw nb::python_error();
  if (value < 0 || value > 255) throw nb::value_error("a byte must be from 0 to 255");
  const auto byte = static_cast<char>(value);
  return nb::bytes(&byte, 1);
}

struct Call {
  Call(nb::handle text, nb::handle given_pattern, nb::handle start, nb::handle end)
      : pattern(pattern_from(given_pattern)) {
    if (PyUnicode_Check(pattern.ptr()) && StrSearch::suits(text)) {
      slice = slice_within(length_of_str(text.ptr()), start, end);
    } else {
      sought.emplace(pattern);
      slice = view.emplace(text).slice_of(start, end);
      check_kind(text, takes_for(pattern));
    }
    // One-shot searches follow the user's profile only once something has read it.
    Profile::active();
  }

  nb::object pattern;
  // Both are empty if the text is searched in its own storage. Otherwise its offsets count bytes.
  std::optional<TextView> sought;
  std::optional<TextView> view;
  std::optional<Slice> slice;
};

// These two prepare a search only if the text's first or last part has no match.
size_t find_once(nb::handle text, nb::handle pattern, nb::handle start, nb::handle end) {
  Call call(text, pattern, start, end);
  if (!call.slice) return npos;
  if (!call.view) return StrSearch(text, pattern, *call.slice).find();
  call.view->narrow_to(*call.slice);
  const std::string_view sought = call.sought->bytes();
  const std::string_view near = call.view->bytes().substr(0, 8 * WithoutGil::short_text);
  const size_t offset = leapfind::find(near, sought);
  if (offset != npos) return call.slice->start + offset;
  if (near.size() == call.view->bytes().size()) return npos;
  const size_t from = call.slice->start + near.size() - std::min(near.size(), sought.size());
  return search_for(call.pattern).find(text, nb::int_(from), end).offset;
}

size_t rfind_once(nb::handle text, nb::handle pattern, nb::handle start, nb::handle end) {
  Call call(text, pattern, start, end);
  if (!call.slice) return npos;
  if (!call.view) return StrSearch(text, pattern, *call.slice).rfind();
  call.view->narrow_to(*call.slice);
  const std::string_view bytes = call.view->bytes();
  const size_t begin = bytes.size() - std::min(bytes.size(), 2 * WithoutGil::short_text);
  const size_t offset = leapfind::rfind(bytes.substr(begin), call.sought->bytes());
  if (offset != npos) return call.slice->start + begin + offset;
  return begin == 0 ? npos : search_for(call.pattern).rfind(text, *call.slice);
}

size_t count_once(nb::handle text, nb::handle pattern, nb::handle overlap, nb::handle start,
                  nb::handle end) {
  const bool overlaps = as_flag(overlap);
  const Call call(text, pattern, start, end);
  return call.slice ? search_for(call.pattern).count(text, overlaps, *call.slice) : 0;
}

nb::object find_all_once(nb::handle text, nb::handle pattern, nb::handle overlap, nb::handle start,
                         nb::handle end) {
  const bool overlaps = as_flag(overlap);
  const Call call(text, pattern, start, end);
  std::vector<std::int64_t> none;
  return call.slice ? search_for(call.pattern).find_all(text, overlaps, *call.slice)
                    : as_array(none);
}

template <size_t (*search)(nb::handle, nb::handle, nb::handle, nb::handle)>
Py_ssize_t offset_or_minus_one(nb::handle text, nb::handle pattern, nb::handle start,
                               nb::handle end) {
  return or_minus_one(search(text, pattern, start, end));
}

}  // namespace

void define_one_shot(nb::module_& module) {
  module
      .def("find", offset_or_minus_one<find_once>, "text"_a, "pattern"_a,
           "start"_a.none() = nb::none(), "end"_a.none() = nb::none(),
           "The offset of the first match in `text[start:end]`, or -1.")
      .def("rfind", offset_or_minus_one<rfind_once>, "text"_a, "pattern"_a,
           "start"_a.none() = nb::none(), "end"_a.none() = nb::none(),
           "The offset of the last match in `text[start:end]`, or -1.")
      .def("count", count_once, "text"_a, "pattern"_a, "overlap"_a = false, nb::kw_only(),
           "start"_a.none() = nb::none(), "end"_a.none() = nb::none(), "The number of matches.")
      .def("find_all", find_all_once, "text"_a, "pattern"_a, "overlap"_a = false, nb::kw_only(),
           "start"_a.none() = nb::none(), "end"_a.none() = nb::none(),
           "The offset of each match, as an array of int64.");
}

}  // namespace leapfind::python
