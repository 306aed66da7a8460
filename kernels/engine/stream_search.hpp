// Searches a text that arrives in chunks, for any kind of problem.
#pragma once

#include "engine/window.hpp"

namespace leapfind::detail {

// A long chunk is searched where it lies. Short chunks and the seams go through a window.
class StreamSearch {
 public:
  // The engine outlives this object.
  StreamSearch(const Engine& engine, Overlap overlap) : engine_(engine), window_(engine, overlap) {}

  // Returns the number of matches at the starts that `chunk` settles, which are those that now have
  // `Engine::reach` bytes. Gives them to `sink`, unless that is null.
  uint64_t feed(std::string_view chunk, const MatchSink* sink);
  // The same for the starts that are left when the text has ended.
  uint64_t finish(const MatchSink* sink);

  uint64_t position() const { return window_.end(); }
  void reset() {
    window_.restart(0);
    window_.cursor().seek(0);
  }

 private:
  uint64_t append(std::string_view bytes, const MatchSink* sink);
  uint64_t search_seam(std::string_view bytes, const MatchSink* sink);
  uint64_t search(const Text& text, size_t end, uint64_t base, const MatchSink* sink);

  const Engine& engine_;
  Window window_;
  std::uintptr_t chunk_end_ = 0;
  size_t adjoining_ = 0;
};

}  // namespace leapfind::detail
