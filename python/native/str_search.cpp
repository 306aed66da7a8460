#include "str_search.hpp"

#include <leapfind/leapfind.hpp>

#include "without_gil.hpp"

namespace leapfind::python {
namespace {

template <class Unit>
std::basic_string_view<Unit> storage_of(PyObject* text) {
  return {static_cast<const Unit*>(PyUnicode_DATA(text)), length_of_str(text)};
}

// Calls `go_on(begin, end)` with ranges that cover the starts of `pattern` in `text`, until it
// returns false. The first range is short, and holds the lock. Python can raise `KeyboardInterrupt`
// between the others.
template <class View, class Visit>
void each_piece(View text, View pattern, const Visit& go_on) {
  if (pattern.size() > text.size()) return;
  const size_t starts = text.size() - pattern.size() + 1;
  size_t begin = std::min(starts, WithoutGil::short_text);
  if (!go_on(size_t{0}, begin) || begin == starts) return;
  WithoutGil unlocked;
  const size_t piece = std::max(4 * WithoutGil::uninterrupted_text, pattern.size());
  for (; begin < starts && go_on(begin, std::min(starts, begin + piece)); begin += piece)
    unlocked.check_signals();
}

Searcher searcher_for(std::string_view pattern) { return Searcher(pattern); }
template <WideUnit Unit>
WideSearcher<Unit> searcher_for(std::basic_string_view<Unit> pattern) {
  return WideSearcher(pattern);
}

}  // namespace

StrSearch::StrSearch(nb::handle text, nb::handle pattern, Slice slice)
    : text_(ready_str(text.ptr())), pattern_(ready_str(pattern.ptr())), slice_(slice) {}

template <class Search>
size_t StrSearch::with_units(size_t none, const Search& search) const {
  const auto kind = PyUnicode_KIND(text_);
  const auto pattern_kind = PyUnicode_KIND(pattern_);
  // Python stores every string in the narrowest units that hold it.
  if (pattern_kind > kind) return none;
  const auto as = [&]<class Unit>(Unit /*tag*/) {
    const auto text = storage_of<Unit>(text_).substr(0, slice_.end).substr(slice_.start);
    if (pattern_kind == kind) return search(text, storage_of<Unit>(pattern_));
    std::basic_string<Unit> widened(length_of_str(pattern_), 0);
    for (size_t i = 0; i < widened.size(); ++i)
      widened[i] = static_cast<Unit>(
          PyUnicode_READ(pattern_kind, PyUnicode_DATA(pattern_), static_cast<Py_ssize_t>(i)));
    return search(text, std::basic_string_view<Unit>(widened));
  };
  if (kind == PyUnicode_1BYTE_KIND) return as(char{});
  return kind == PyUnicode_2BYTE_KIND ? as(char16_t{}) : as(char32_t{});
}

size_t StrSearch::find() const {
  return with_units(npos, [&](auto text, auto pattern) {
    size_t found = npos;
    each_piece(text, pattern, [&](size_t begin, size_t end) {
      const size_t offset =
          leapfind::find(text.substr(begin, end - begin + pattern.size() - 1), pattern);
      if (offset != npos) found = slice_.start + begin + offset;
      return offset == npos;
    });
    return found;
  });
}

size_t StrSearch::rfind() const {
  return with_units(npos, [&](auto text, auto pattern) {
    size_t found = npos;
    each_piece(text, pattern, [&](size_t near, size_t far) {
      const size_t begin = text.size() - pattern.size() + 1 - far;
      const size_t offset =
          leapfind::rfind(text.substr(begin, far - near + pattern.size() - 1), pattern);
      if (offset != npos) found = slice_.start + begin + offset;
      return offset == npos;
    });
    return found;
  });
}

template <class Visit>
void StrSearch::each_offset(bool overlap, const Visit& visit) const {
  with_units(0, [&](auto text, auto pattern) {
    const auto searcher = searcher_for(pattern);
    size_t next = 0;
    each_piece(text, pattern, [&](size_t begin, size_t end) {
      begin = std::max(begin, next);
      if (begin >= end) return true;
      for (const size_t offset :
           searcher.find_all(text.substr(begin, end - begin + pattern.size() - 1),
                             overlap ? Overlap::yes : Overlap::no)) {
        visit(slice_.start + begin + offset);
        next = begin + offset + (overlap ? 1 : pattern.size());
      }
      return true;
    });
    return size_t{0};
  });
}

size_t StrSearch::count(bool overlap) const {
  size_t total = 0;
  each_offset(overlap, [&](size_t /*offset*/) { ++total; });
  return total;
}

std::vector<std::int64_t> StrSearch::find_all(bool overlap) const {
  std::vector<std::int64_t> offsets;
  each_offset(overlap,
              [&](size_t offset) { offsets.push_back(static_cast<std::int64_t>(offset)); });
  return offsets;
}

}  // namespace leapfind::python
