#include "search.hpp"

#include <algorithm>

#include <leapfind/parallel.hpp>

#include "without_gil.hpp"

namespace leapfind::python {
namespace {

constexpr size_t short_text = WithoutGil::short_text;
constexpr Match no_match{npos, 0, 0};

Match in_characters(const TextView& text, const Match& match) {
  if (match.offset == npos) return match;
  return {text.length_of(0, match.offset),
          text.length_of(match.offset, match.offset + match.length), match.pattern};
}

}  // namespace

nb::object as_array(std::vector<std::int64_t>& numbers) {
  // Repeating an array takes a fifth of the time of calling its type. This one is never freed.
  static const nb::handle zero =
      nb::module_::import_("array").attr("array")("q", nb::make_tuple(0)).release();
  nb::object array = nb::steal(PySequence_Repeat(zero.ptr(), std::ssize(numbers)));
  Py_buffer buffer;
  if (!array || PyObject_GetBuffer(array.ptr(), &buffer, PyBUF_WRITABLE) != 0)
    throw nb::python_error();
  std::ranges::copy(numbers, static_cast<std::int64_t*>(buffer.buf));
  PyBuffer_Release(&buffer);
  return array;
}

void MatchArrays::add(const Match& match) {
  offsets.push_back(static_cast<std::int64_t>(match.offset));
  lengths.push_back(static_cast<std::int64_t>(match.length));
  patterns.push_back(static_cast<std::int64_t>(match.pattern));
}

nb::tuple MatchArrays::as_tuple() {
  return nb::make_tuple(as_array(offsets), as_array(lengths), as_array(patterns));
}

Search::Checked::Checked(const Search& search, nb::handle text, Slice slice) : TextView(text) {
  check_kind(text, search.takes_);
  if (search.reach_ == 0) ignore_contents();
  narrow_to(slice);
}

// A long text is searched in pieces, between which Python can raise `KeyboardInterrupt`.
template <class Whole, class InPieces>
auto Search::run(size_t size, const Whole& whole, const InPieces& in_pieces) const {
  if (size <= short_text) return whole();
  WithoutGil unlocked;
  if (size <= uninterrupted_text_) return whole();
  return in_pieces(
      ParallelSearcher(search_, {.threads = 1, .on_progress = [&] { unlocked.check_signals(); }}));
}

Match Search::first_in(std::string_view bytes, size_t from) const {
  // A near match is found without giving the lock up.
  const size_t near = from + short_text;
  const Match match = search_.find(bytes.substr(0, near + reach_), from).value_or(no_match);
  if (match.offset < near || near + reach_ >= bytes.size()) return match;
  return run(
             bytes.size() - from, [&] { return search_.find(bytes, near); },
             [&](const ParallelSearcher& pieces) { return pieces.find_match(bytes, near); })
      .value_or(no_match);
}

// Finding the start in the UTF-8 would make a loop over the matches quadratic, so growing parts are
// encoded instead.
Match Search::find_among_characters(nb::handle text, Slice slice) const {
  for (size_t start = slice.start, size = 64 + reach_;;
       start += size, size = std::min(2 * size, reach_ + WithoutGil::uninterrupted_text)) {
    // A part begins early, since whole words and edits depend on what comes before a match.
    const size_t early = std::min(start, reach_);
    const size_t end = std::min(slice.end, start + size + reach_);
    const nb::object part = substring_of(text, {start - early, end});
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    const TextView view(part);
    const size_t from = TextView(substring_of(part, {0, early})).bytes().size();
    const Match match = in_characters(view, first_in(view.bytes(), from));
    if (match.offset != npos && (match.offset < early + size || end == slice.end))
      return {start - early + match.offset, match.length, match.pattern};
    if (end == slice.end) return no_match;
  }
}

Match Search::find(nb::handle text, nb::handle start, nb::handle end) const {
  if (searches_storage_of(text)) {
    const std::optional<Slice> slice = slice_within(length_of_str(text.ptr()), start, end);
    const size_t offset = slice ? StrSearch(text, exact_str_, *slice).find() : npos;
    return offset == npos ? no_match : Match{offset, length_of_str(exact_str_.ptr()), 0};
  }
  const Checked view(*this, text);
  const std::optional<Slice> slice = view.slice_of(start, end);
  if (!slice) return no_match;
  if (view.counts_bytes()) return first_in(view.bytes().substr(0, slice->end), slice->start);
  if (view.is_whole(*slice)) return in_characters(view, first_in(view.bytes(), 0));
  if (!has_windows) return find_among_characters(text, *slice);
  const size_t from = TextView(substring_of(text, {0, slice->start})).bytes().size();
  return in_characters(view, first_in(view.bytes(), from));
}

size_t Search::rfind(nb::handle text, Slice slice) const {
  if (searches_storage_of(text)) return StrSearch(text, exact_str_, slice).rfind();
  const Checked view(*this, text, slice);
  const std::string_view bytes = view.bytes();
  const size_t offset = run(
      bytes.size(), [&] { return search_.rfind(bytes).value_or(no_match).offset; },
      [&](const ParallelSearcher& pieces) { return pieces.rfind(bytes); });
  return offset == npos ? npos : slice.start + view.length() - view.length_of(offset, bytes.size());
}

size_t Search::count(nb::handle text, bool overlap, Slice slice) const {
  if (searches_storage_of(text)) return StrSearch(text, exact_str_, slice).count(overlap);
  const Checked view(*this, text, slice);
  const std::string_view bytes = view.bytes();
  return run(
      bytes.size(), [&] { return search_.count(bytes, overlap_if(overlap)); },
      [&](const ParallelSearcher& pieces) { return pieces.count(bytes, overlap_if(overlap)); });
}

template <class Visit>
void Search::each_match(std::string_view bytes, bool overlap, const Visit& visit) const {
  run(
      bytes.size(),
      [&] {
        for (const Match match : search_.find_all(bytes, overlap_if(overlap))) visit(match);
      },
      [&](const ParallelSearcher& pieces) {
        pieces.find_matches(bytes, overlap_if(overlap), visit);
      });
}

nb::object Search::find_all(nb::handle text, bool overlap, Slice slice) const {
  std::vector<std::int64_t> offsets;
  if (searches_storage_of(text)) {
    offsets = StrSearch(text, exact_str_, slice).find_all(overlap);
    return as_array(offsets);
  }
  const Checked view(*this, text, slice);
  const std::string_view bytes = view.bytes();
  run(
      bytes.size(),
      [&] {
        for (const Match match : search_.find_all(bytes, overlap_if(overlap)))
          offsets.push_back(static_cast<std::int64_t>(match.offset));
      },
      [&](const ParallelSearcher& pieces) {
        pieces.find_all(bytes, overlap_if(overlap), [&](auto more) {
          offsets.insert(offsets.end(), more.begin(), more.end());
        });
      });
  view.to_characters(offsets);
  for (std::int64_t& offset : offsets) offset += static_cast<std::int64_t>(slice.start);
  return as_array(offsets);
}

nb::tuple Search::find_matches(nb::handle text, bool overlap) const {
  const Checked view(*this, text);
  MatchArrays arrays;
  each_match(view.bytes(), overlap, [&](const Match& match) {
    arrays.add(
        {match.offset, view.length_of(match.offset, match.offset + match.length), match.pattern});
  });
  view.to_characters(arrays.offsets);
  return arrays.as_tuple();
}

std::vector<size_t> Search::count_each(nb::handle text, size_t patterns,
                                       bool keeps_overlaps) const {
  std::vector<size_t> counts(patterns);
  std::vector<size_t> free_from(patterns);
  each_match(Checked(*this, text).bytes(), false, [&](const Match& match) {
    if (match.offset < free_from.at(match.pattern)) return;
    ++counts[match.pattern];
    if (!keeps_overlaps) free_from[match.pattern] = match.offset + match.length;
  });
  return counts;
}

void Search::which(nb::handle text, PatternIds& ids) const {
  const Checked view(*this, text);
  if (view.bytes().size() <= short_text) return search_.which(view.bytes(), ids);
  WithoutGil unlocked;
  search_.which(view.bytes(), ids, [&] { unlocked.check_signals(); });
}

nb::bytes Search::replace(nb::handle text, nb::handle replacements) const {
  const Checked view(*this, text);
  const Replacements texts = replacements_from(replacements);
  const std::string replaced = [&] {
    WithoutGil unlocked(view.bytes().size() > short_text);
    return search_.replace(view.bytes(), texts, [&] { unlocked.check_signals(); });
  }();
  return nb::bytes(replaced.data(), replaced.size());
}

Replacements replacements_from(nb::handle given) {
  if (!nb::isinstance<nb::tuple>(given)) return TextView(given).bytes();
  std::vector<std::string> texts;
  for (const nb::handle text : given) texts.emplace_back(TextView(text).bytes());
  return texts;
}

Search search_for(nb::handle pattern, const Options& options) {
  // A plan or a profile that is asked for is one for the pattern's UTF-8.
  const bool is_plain_str = PyUnicode_Check(pattern.ptr()) && !options.ignore_case &&
                            !options.whole_words && options.kernel.empty() && !options.profile;
  return {Searcher(TextView(pattern).bytes(), options), takes_for(pattern),
          is_plain_str ? nb::borrow(pattern) : nb::object(), WithoutGil::uninterrupted_text};
}

}  // namespace leapfind::python
