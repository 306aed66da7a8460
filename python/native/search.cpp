#include "search.hpp"

#include "without_gil.hpp"

namespace leapfind::python {
namespace {

using detail::Cursor;
using detail::Text;
constexpr size_t short_text = WithoutGil::short_text;

// A negative start counts from the end.
size_t start_in(const TextView& text, nb::handle start) {
  if (!start || start.is_none()) return 0;
  const Py_ssize_t value = PyNumber_AsSsize_t(start.ptr(), nullptr);
  if (value == -1 && PyErr_Occurred() != nullptr) throw nb::python_error();
  const auto bits = static_cast<size_t>(value);
  return value >= 0 ? bits : detail::minus_or_zero(text.length(), 0 - bits);
}

detail::Match in_characters(const TextView& text, detail::Match match) {
  if (!match.found()) return match;
  return {text.length_of(0, match.offset),
          {static_cast<std::uint32_t>(text.length_of(match.offset, match.end())),
           match.extent.pattern}};
}

nb::object as_array(std::vector<std::int64_t>& numbers) {
  nb::object array = nb::module_::import_("array").attr("array")("q");
  if (numbers.empty()) return array;
  array.attr("frombytes")(nb::steal(PyMemoryView_FromMemory(reinterpret_cast<char*>(numbers.data()),
                                                            8 * std::ssize(numbers), PyBUF_READ)));
  return array;
}

}  // namespace

Search::Checked::Checked(const Search& search, nb::handle text) : TextView(text) {
  check_kind(text, search.takes_);
  if (search.engine().shape().longest == 0) ignore_contents();
}

detail::Match Search::first_in(std::string_view bytes, size_t from) const {
  const detail::Engine& own = engine();
  const Text text(bytes);
  const size_t starts = own.starts(text);
  if (own.shape().uniform && from < starts) {
    const size_t near = std::min(starts, from + short_text);
    const size_t offset = own.opening.first(own, text.data, near + own.shape().longest - 1, from);
    if (offset != npos) return {offset, own.shape().extent()};
    from = near;
  }
  if (from >= starts) return {};
  Cursor cursor(from);
  detail::Match match;
  WithoutGil(starts - from > short_text).in_slices(starts - from, [&](size_t done, size_t size) {
    return !(match = own.first(text, from + done + size, cursor)).found();
  });
  return match;
}

// Finding the start in the UTF-8 would make a loop over the matches quadratic, so growing parts are
// encoded instead.
detail::Match Search::find_from_character(nb::handle text, size_t start) const {
  const auto length = static_cast<size_t>(PyUnicode_GET_LENGTH(text.ptr()));
  const size_t longest = engine().shape().longest;
  for (size_t size = 64 + longest;;
       start += size, size = std::min(2 * size, longest + detail::mib)) {
    const size_t end = std::min(length, start + size + longest);
    const nb::object part = nb::steal(PyUnicode_Substring(
        text.ptr(), static_cast<Py_ssize_t>(start), static_cast<Py_ssize_t>(end)));
    if (!part || PyErr_CheckSignals() != 0) throw nb::python_error();
    const TextView view(part);
    const detail::Match match = in_characters(view, first_in(view.bytes(), 0));
    if (match.found() && (match.offset < size || end == length))
      return {start + match.offset, match.extent};
    if (end == length) return {};
  }
}

detail::Match Search::find(nb::handle text, nb::handle start) const {
  const Checked view(*this, text);
  const size_t from = start_in(view, start);
  if (from > view.length()) return {};
  if (view.length() == view.bytes().size()) return first_in(view.bytes(), from);
  return from > 0 ? find_from_character(text, from)
                  : in_characters(view, first_in(view.bytes(), 0));
}

size_t Search::rfind(nb::handle text) const {
  const Checked view(*this, text);
  const size_t starts = engine().starts(Text(view.bytes()));
  size_t offset = npos;
  WithoutGil(starts > short_text).in_slices(starts, [&](size_t done, size_t size) {
    const size_t begin = starts - done - size;
    const Text rest(view.bytes().substr(begin));
    const size_t found = engine().opening.last(engine(), rest.data, rest.size, size);
    if (found != npos) offset = begin + found;
    return found == npos;
  });
  return offset == npos ? npos : view.length() - view.length_of(offset, view.bytes().size());
}

size_t Search::count(nb::handle text, bool overlap) const {
  const Checked view(*this, text);
  const detail::Engine& own = engine();
  const Text whole(view.bytes());
  const size_t starts = own.starts(whole);
  if (starts > 0 && starts <= short_text)
    return own.opening.count(own, whole.data, whole.size, overlap ? 1 : own.shape().longest);
  Cursor cursor(0, overlap ? Overlap::yes : Overlap::no);
  size_t total = 0;
  WithoutGil(starts > 0).in_slices(starts, [&](size_t done, size_t size) {
    total += own.count(whole, done + size, cursor);
    return true;
  });
  return total;
}

template <class Visit>
void Search::each_batch(const TextView& text, bool overlap, const Visit& visit) const {
  const Text whole(text.bytes());
  Cursor cursor(0, overlap ? Overlap::yes : Overlap::no);
  WithoutGil(whole.size > short_text)
      .in_slices(engine().starts(whole), [&](size_t done, size_t size) {
        engine().each_batch(whole, done + size, cursor, 0, [&](const detail::MatchBatch& matches) {
          for (size_t i = 0; i < matches.size(); ++i) visit(matches[i]);
          return true;
        });
        return true;
      });
}

nb::tuple Search::find_all(nb::handle text, bool overlap, bool with_extents) const {
  const Checked view(*this, text);
  std::vector<std::int64_t> offsets;
  std::vector<std::int64_t> lengths;
  std::vector<std::int64_t> patterns;
  size_t byte = 0;
  size_t character = 0;
  each_batch(view, overlap, [&](const detail::Match& match) {
    character += view.length_of(std::exchange(byte, match.offset), match.offset);
    offsets.push_back(static_cast<std::int64_t>(character));
    if (!with_extents) return;
    lengths.push_back(static_cast<std::int64_t>(view.length_of(match.offset, match.end())));
    patterns.push_back(match.extent.pattern);
  });
  if (!with_extents) return nb::make_tuple(as_array(offsets));
  return nb::make_tuple(as_array(offsets), as_array(lengths), as_array(patterns));
}

std::vector<size_t> Search::count_each(nb::handle text, size_t patterns) const {
  std::vector<size_t> counts(patterns);
  each_batch(Checked(*this, text), false,
             [&](const detail::Match& match) { ++counts.at(match.extent.pattern); });
  return counts;
}

Takes takes_for(nb::handle pattern) {
  return PyUnicode_Check(pattern.ptr()) ? Takes::str : Takes::bytes;
}

Search search_for(nb::handle pattern, const Options& options) {
  return {Searcher(TextView(pattern).bytes(), options), takes_for(pattern)};
}

size_t find_once(nb::handle text, nb::handle pattern, nb::handle start) {
  // One-shot searches follow the user's profile only once something has read it.
  Profile::active();
  const TextView view(text);
  const TextView sought(pattern);
  check_kind(text, takes_for(pattern));
  const size_t from = start_in(view, start);
  if (from > view.length()) return npos;
  if (from == 0 || view.length() == view.bytes().size()) {
    const std::string_view near = view.bytes().substr(from, 8 * short_text);
    const size_t offset = leapfind::find(near, sought.bytes());
    if (offset != npos) return view.length_of(0, from + offset);
    if (from + near.size() == view.bytes().size()) return npos;
    if (view.length() == view.bytes().size()) {
      const size_t decided = detail::minus_or_zero(near.size() + 1, sought.bytes().size());
      return search_for(pattern).find(text, nb::int_(from + decided)).offset;
    }
  }
  return search_for(pattern).find(text, start).offset;
}

size_t rfind_once(nb::handle text, nb::handle pattern) {
  Profile::active();
  const TextView view(text);
  check_kind(text, takes_for(pattern));
  const size_t begin = detail::minus_or_zero(view.bytes().size(), 2 * short_text);
  const size_t offset = leapfind::rfind(view.bytes().substr(begin), TextView(pattern).bytes());
  if (offset != npos) return view.length() - view.length_of(begin + offset, view.bytes().size());
  return begin == 0 ? npos : search_for(pattern).rfind(text);
}

}  // namespace leapfind::python
