// Any searcher, on Python's texts. Offsets are as `bytes.find` and `str.find` have them.
#pragma once

#include <vector>

#include <leapfind/leapfind.hpp>

#include "str_search.hpp"
#include "text.hpp"
#include "without_gil.hpp"

namespace leapfind::python {

inline Overlap overlap_if(bool overlap) { return overlap ? Overlap::yes : Overlap::no; }

inline Py_ssize_t or_minus_one(size_t offset) { return static_cast<Py_ssize_t>(offset); }

// Python's `array` of int64.
nb::object as_array(std::vector<std::int64_t>& numbers);

struct MatchArrays {
  void add(const Match& match);
  // Three of Python's `array`.
  nb::tuple as_tuple();

  std::vector<std::int64_t> offsets;
  std::vector<std::int64_t> lengths;
  std::vector<std::int64_t> patterns;
};

class Search {
 public:
  // `exact_str` is the pattern, if it is a `str` for which a `StrSearch` may stand in. A search
  // that is known to be fast passes `uninterrupted_text` bytes without looking for Ctrl-C.
  Search(const MatchSearch& search, Takes takes, nb::object exact_str = {},
         size_t uninterrupted_text = 4 * WithoutGil::short_text)
      : search_(search),
        reach_(search.reach()),
        uninterrupted_text_(uninterrupted_text),
        takes_(takes),
        exact_str_(std::move(exact_str)) {}

  const MatchSearch& handle() const { return search_; }
  Takes takes() const { return takes_; }
  size_t uninterrupted_text() const { return uninterrupted_text_; }

  // Either of `start` and `end` may be null. With no match, the offset is `npos`.
  Match find(nb::handle text, nb::handle start, nb::handle end = {}) const;
  size_t rfind(nb::handle text, Slice slice = {}) const;
  size_t count(nb::handle text, bool overlap, Slice slice = {}) const;
  // An `array` of the offsets.
  nb::object find_all(nb::handle text, bool overlap, Slice slice = {}) const;
  nb::tuple find_matches(nb::handle text, bool overlap) const;
  std::vector<size_t> count_each(nb::handle text, size_t patterns, bool keeps_overlaps) const;
  void which(nb::handle text, PatternIds& ids) const;
  // Gives the UTF-8 of a `str`.
  nb::bytes replace(nb::handle text, nb::handle replacements) const;

  // If so, a part of a text cannot be searched in place of the whole.
  bool has_windows = false;

 private:
  struct Checked : TextView {
    Checked(const Search& search, nb::handle text, Slice slice = {});
  };

  bool searches_storage_of(nb::handle text) const { return exact_str_ && StrSearch::suits(text); }

  template <class Whole, class InPieces>
  auto run(size_t size, const Whole& whole, const InPieces& in_pieces) const;
  Match first_in(std::string_view bytes, size_t from) const;
  Match find_among_characters(nb::handle text, Slice slice) const;
  template <class Visit>
  void each_match(std::string_view bytes, bool overlap, const Visit& visit) const;

  MatchSearch search_;
  size_t reach_;
  size_t uninterrupted_text_;
  Takes takes_;
  nb::object exact_str_;
};

// Takes a text, or a tuple of them.
Replacements replacements_from(nb::handle given);

Search search_for(nb::handle pattern, const Options& options = {});

void define_one_shot(nb::module_& module);
void define_columns(nb::module_& module, nb::class_<Search>& search);
void define_compile(nb::module_& module);
void define_stream(nb::module_& module);
void define_files(nb::module_& module);

}  // namespace leapfind::python
