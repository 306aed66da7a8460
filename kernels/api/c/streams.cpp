// The C interface to streams.

#include "api/c/callbacks.hpp"

// NOLINTBEGIN(google-build-using-namespace): C has no namespace to be in
using namespace leapfind;
using namespace leapfind::c_interface;
// NOLINTEND(google-build-using-namespace)

leapfind_status leapfind_stream_new(const leapfind_searcher* searcher, unsigned flags,
                                    leapfind_stream** stream) {
  return create(stream, [&] {
    return Stream(given(searcher)->search,
                  is_set(flags, LEAPFIND_OVERLAP) ? Overlap::yes : Overlap::no);
  });
}

void leapfind_stream_free(leapfind_stream* stream) { delete stream; }

uint64_t leapfind_stream_feed(leapfind_stream* stream, const void* chunk, size_t size,
                              leapfind_on_matches on_matches, void* context) {
  if (on_matches == nullptr) return stream->stream.feed(view(chunk, size));
  bool wanted = true;
  const auto pass_on = [&](std::span<const uint64_t> offsets) {
    wanted = wanted && on_matches(offsets.data(), offsets.size(), context) == 0;
  };
  // A function made from a reference does not allocate.
  return stream->stream.feed_batches(view(chunk, size), std::cref(pass_on));
}

void leapfind_stream_reset(leapfind_stream* stream) { stream->stream.reset(); }

leapfind_status leapfind_stream_new_set(const leapfind_set* set, leapfind_stream** stream) {
  return create(stream, [&] { return Stream(given(set)->search); });
}

uint64_t leapfind_stream_feed_set(leapfind_stream* stream, const void* chunk, size_t size,
                                  leapfind_on_set_matches on_matches, void* context) {
  Batcher batcher(on_matches, context);
  const uint64_t found = stream->stream.feed(view(chunk, size), batcher);
  batcher.flush();
  return found;
}

uint64_t leapfind_stream_finish(leapfind_stream* stream, leapfind_on_set_matches on_matches,
                                void* context) {
  Batcher batcher(on_matches, context);
  const uint64_t found = stream->stream.finish(std::ref(batcher));
  batcher.flush();
  return found;
}
