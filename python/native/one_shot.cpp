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
  Call(nb::handle given_text, nb::handle given_pattern, nb::handle start, nb::handle end)
      : pattern(pattern_from(given_pattern)),
        sought(pattern),
        view(given_text),
        slice(view.slice_of(start, end)) {
    check_kind(given_text, takes_for(pattern));
    // One-shot searches follow the user's profile only once something has read it.
    Profile::active();
  }

  nb::object pattern;
  TextView sought;
  TextView view;
  std::optional<Slice> slice;
};

// These two prepare a search only if the text's first or last part has no match.
size_t find_once(nb::handle text, nb::handle pattern, nb::handle start, nb::handle end) {
  Call call(text, pattern, start, end);
  if (!call.slice) return npos;
  TextView& view = call.view;
  size_t from = call.slice->start;
  if (view.counts_bytes() || view.is_whole(*call.slice)) {
    view.narrow_to(*call.slice);
    const std::string_view near = view.bytes().substr(0, 8 * WithoutGil::short_text);
    const size_t offset = leapfind::find(near, call.sought.bytes());
    if (offset != npos) return from + view.length_of(0, offset);
    if (near.size() == view.bytes().size()) return npos;
    if (view.counts_bytes())
      from += near.size() - std::min(near.size(), call.sought.bytes().size());
  }
  return search_for(call.pattern).find(text, nb::int_(from), end).offset;
}

size_t rfind_once(nb::handle text, nb::handle pattern, nb::handle start, nb::handle end) {
  Call call(text, pattern, start, end);
  if (!call.slice) return npos;
  const auto [first, last] = *call.slice;
  TextView& view = call.view;
  if (view.counts_bytes() || view.is_whole(*call.slice)) {
    view.narrow_to(*call.slice);
    const size_t size = view.bytes().size();
    const size_t begin = size - std::min(size, 2 * WithoutGil::short_text);
    const size_t offset = leapfind::rfind(view.bytes().substr(begin), call.sought.bytes());
    if (offset != npos) return last - view.length_of(begin + offset, size);
    return begin == 0 ? npos : search_for(call.pattern).rfind(text, *call.slice);
  }
  // Encoding all of the slice would make a loop over the matches quadratic, so the parts grow.
  const Search search = search_for(call.pattern);
  for (size_t size = 64 + call.sought.length();; size *= 2) {
    const size_t begin = last - std::min(last - first, size);
    const size_t offset = search.rfind(text, {begin, last});
    if (offset != npos || begin == first) return offset;
  }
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
