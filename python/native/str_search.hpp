// Exact search of a `str` in its own storage, which has 1, 2 or 4 bytes for each character.
#pragma once

#include <vector>

#include "text.hpp"

namespace leapfind::python {

class StrSearch {
 public:
  // Whether `text` is a `str` whose storage is not already its UTF-8.
  static bool suits(nb::handle text) {
    return PyUnicode_Check(text.ptr()) && !PyUnicode_IS_ASCII(ready_str(text.ptr()));
  }

  // Both are a `str`, and outlive this object.
  StrSearch(nb::handle text, nb::handle pattern, Slice slice);

  size_t find() const;
  size_t rfind() const;
  size_t count(bool overlap) const;
  std::vector<std::int64_t> find_all(bool overlap) const;

 private:
  // Calls `search` with the slice and the pattern, as views of the text's units. Returns `none` if
  // the pattern has a character that no such unit can hold.
  template <class Search>
  size_t with_units(size_t none, const Search& search) const;
  template <class Visit>
  void each_offset(bool overlap, const Visit& visit) const;

  PyObject* text_;
  PyObject* pattern_;
  Slice slice_;
};

}  // namespace leapfind::python
