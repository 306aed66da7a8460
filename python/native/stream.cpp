// Searches a text that arrives in chunks.

#include <leapfind/stream.hpp>
#include <leapfind/utf8.hpp>

#include "search.hpp"
#include "without_gil.hpp"

namespace leapfind::python {
namespace {

class ChunkSearch {
 public:
  ChunkSearch(const Search& search, nb::handle overlap)
      : stream_(search.handle(), overlap_if(as_flag(overlap))),
        reach_(search.handle().reach()),
        part_size_(search.uninterrupted_text()),
        takes_(search.takes()) {}

  nb::tuple feed(nb::handle chunk) {
    const TextView view(chunk);
    check_kind(chunk, takes_);
    takes_ = PyUnicode_Check(chunk.ptr()) ? Takes::str : Takes::bytes;
    return with_matches([&](const auto& on_match) {
      if (takes_ == Takes::str) recent_ += view.bytes();
      WithoutGil unlocked(view.bytes().size() > WithoutGil::short_text);
      std::string_view rest = view.bytes();
      do {
        const std::string_view part = rest.substr(0, part_size_);
        stream_.feed(part, on_match);
        rest.remove_prefix(part.size());
        unlocked.check_signals();
      } while (!rest.empty());
    });
  }

  nb::tuple finish() {
    nb::tuple matches = with_matches([&](const auto& on_match) { stream_.finish(on_match); });
    unusable_ = "the stream has been finished";
    return matches;
  }

 private:
  template <class Step>
  nb::tuple with_matches(const Step& step) {
    if (unusable_ != nullptr) throw nb::value_error(unusable_);
    unusable_ = "the stream is in use on another thread, or was interrupted";
    MatchArrays arrays;
    step([&](Match match) {
      if (takes_ != Takes::str || to_characters(match)) arrays.add(match);
    });
    // No later match starts before the last `reach_` bytes. Dropping the others costs O(m).
    if (recent_.size() > 2 * reach_) {
      const size_t dropped = recent_.size() - reach_;
      count_to(std::max(counted_, dropped));
      recent_.erase(0, dropped);
      recent_offset_ += dropped;
      counted_ -= dropped;
    }
    unusable_ = nullptr;
    return arrays.as_tuple();
  }

  void count_to(size_t index) {
    characters_ += characters_in(std::string_view(recent_).substr(0, index).substr(counted_));
    counted_ = index;
  }

  // Returns false for a match of the empty pattern inside a character.
  bool to_characters(Match& match) {
    count_to(match.offset - recent_offset_);
    const std::string_view rest = std::string_view(recent_).substr(counted_);
    match = {characters_, characters_in(rest.substr(0, match.length)), match.pattern};
    return reach_ > 0 || rest.empty() || characters_in(rest.substr(0, 1)) == 1;
  }

  Stream stream_;
  size_t reach_;
  size_t part_size_;
  Takes takes_;
  const char* unusable_ = nullptr;  // why, if it is

  // For chunks of `str`: the bytes in which a match may still start, and their offset in the
  // stream.
  std::string recent_;
  size_t recent_offset_ = 0;
  size_t counted_ = 0;     // an index into those bytes
  size_t characters_ = 0;  // in the stream before that index
};

}  // namespace

void define_stream(nb::module_& module) {
  nb::class_<ChunkSearch>(module, "Stream")
      .def(nb::init<const Search&, nb::handle>())
      .def("feed", &ChunkSearch::feed, nb::lock_self())
      .def("finish", &ChunkSearch::finish, nb::lock_self());
}

}  // namespace leapfind::python
