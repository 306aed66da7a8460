// A prepared search of any kind, on Python's texts. Offsets are as `bytes.find` and `str.find` have
// them.
#pragma once

#include "api/access.hpp"
#include "text.hpp"

namespace leapfind::python {

class Search {
 public:
  Search(const PreparedSearch& search, Takes takes) : search_(search), takes_(takes) {}

  const detail::Engine& engine() const { return detail::Access::engine(search_); }
  Takes takes() const { return takes_; }

  // `start` is null for 0.
  detail::Match find(nb::handle text, nb::handle start) const;
  size_t rfind(nb::handle text) const;
  size_t count(nb::handle text, bool overlap) const;
  // The offsets and, `with_extents`, the lengths and the patterns, each as an `array`.
  nb::tuple find_all(nb::handle text, bool overlap, bool with_extents) const;
  std::vector<size_t> count_each(nb::handle text, size_t patterns) const;

 private:
  struct Checked : TextView {
    Checked(const Search& search, nb::handle text);
  };

  detail::Match first_in(std::string_view bytes, size_t from) const;
  detail::Match find_from_character(nb::handle text, size_t start) const;
  template <class Visit>
  void each_batch(const TextView& text, bool overlap, const Visit& visit) const;

  PreparedSearch search_;
  Takes takes_;
};

Takes takes_for(nb::handle pattern);

// These prepare a search only if the text's first or last part has no match.
size_t find_once(nb::handle text, nb::handle pattern, nb::handle start);
size_t rfind_once(nb::handle text, nb::handle pattern);
Search search_for(nb::handle pattern, const Options& options = {});

void define_columns(nb::module_& module, nb::class_<Search>& search);

}  // namespace leapfind::python
