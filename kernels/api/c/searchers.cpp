// The C interface to exact and numeric search, and to streams.

#include "api/c/handles.hpp"

namespace leapfind::c_interface {
namespace {

// Of fixed size, so that running out of memory can be reported too.
thread_local std::array<char, 512> last_error;

bool is_set(unsigned flags, unsigned only) {
  check_flags(flags, only);
  return flags != 0;
}

void* pointer_to(const void* text, size_t offset) {
  return offset == npos ? nullptr : const_cast<char*>(static_cast<const char*>(text)) + offset;
}

size_t list(const leapfind_set& set, std::string_view bytes, Overlap overlap,
            leapfind_on_matches on_matches, void* context) {
  const detail::Engine& engine = set.engine();
  if (on_matches == nullptr) return engine.count_all(bytes, overlap);
  const detail::Text text(bytes);
  const size_t end = engine.starts(text);
  detail::Cursor cursor(0, overlap);
  size_t total = 0;
  engine.each_batch(text, end, cursor, 0, [&](const detail::MatchBatch& matches) {
    total += matches.size();
    return on_matches(matches.offsets.data(), matches.size(), context) == 0;
  });
  return total;
}

template <class Make>
leapfind_status create_numeric(const void* symbols, size_t base, unsigned flags,
                               leapfind_numeric** numeric, const Make& condition) {
  return create(numeric, [&] {
    return NumericSearcher(
        Alphabet(checked_view(symbols, base), is_set(flags, LEAPFIND_IGNORE_CASE)), condition());
  });
}

}  // namespace

leapfind_status fail(leapfind_status status, const char* why) noexcept {
  std::snprintf(last_error.data(), last_error.size(), "%s", why);
  return status;
}

}  // namespace leapfind::c_interface

// NOLINTBEGIN(google-build-using-namespace): C has no namespace to be in
using namespace leapfind;
using namespace leapfind::c_interface;
// NOLINTEND(google-build-using-namespace)

const char* leapfind_status_message(leapfind_status status) {
  constexpr std::array messages = {"success",     "invalid argument", "out of memory",
                                   "bad profile", "other error",      "bad input"};
  return messages[status < messages.size() ? status : LEAPFIND_OTHER_ERROR];
}

const char* leapfind_last_error() { return last_error.data(); }
const char* leapfind_version() { return LEAPFIND_VERSION; }

void* leapfind_memmem(const void* text, size_t text_size, const void* pattern,
                      size_t pattern_size) {
  return pointer_to(text, find(view(text, text_size), view(pattern, pattern_size)));
}

void* leapfind_memrmem(const void* text, size_t text_size, const void* pattern,
                       size_t pattern_size) {
  return pointer_to(text, rfind(view(text, text_size), view(pattern, pattern_size)));
}

leapfind_status leapfind_profile_load(const char* path, leapfind_profile** profile) {
  return create(profile, [&] { return Profile::load(given(path)); });
}

void leapfind_profile_free(leapfind_profile* profile) { delete profile; }

leapfind_status leapfind_profile_activate() {
  return guarded([] { Profile::active(); });
}

leapfind_status leapfind_searcher_new(const void* pattern, size_t size, unsigned flags,
                                      leapfind_searcher** searcher) {
  return leapfind_searcher_new_with(pattern, size, flags, nullptr, 0, nullptr, nullptr, searcher);
}

leapfind_status leapfind_searcher_new_with(const void* pattern, size_t size, unsigned flags,
                                           const void* sample, size_t sample_size, const char* plan,
                                           const leapfind_profile* profile,
                                           leapfind_searcher** searcher) {
  return create(searcher, [&] {
    check_flags(flags, LEAPFIND_IGNORE_CASE | LEAPFIND_WHOLE_WORDS);
    Options options{(flags & LEAPFIND_IGNORE_CASE) != 0, checked_view(sample, sample_size)};
    options.whole_words = (flags & LEAPFIND_WHOLE_WORDS) != 0;
    if (plan != nullptr) options.kernel = plan;
    if (profile != nullptr) options.profile = profile->profile;
    return Searcher(checked_view(pattern, size), options);
  });
}

void leapfind_searcher_free(leapfind_searcher* searcher) { delete searcher; }

size_t leapfind_searcher_find(const leapfind_searcher* searcher, const void* text, size_t size,
                              size_t from) {
  return searcher->engine().first_offset(view(text, size), from);
}

size_t leapfind_searcher_rfind(const leapfind_searcher* searcher, const void* text, size_t size) {
  return searcher->engine().last_offset(view(text, size));
}

size_t leapfind_searcher_find_all(const leapfind_searcher* searcher, const void* text, size_t size,
                                  unsigned flags, leapfind_on_matches on_matches, void* context) {
  return list(*searcher, view(text, size), overlap_in(flags), on_matches, context);
}

leapfind_status leapfind_searcher_explain(const leapfind_searcher* searcher, const void* text,
                                          size_t size, char* buffer, size_t capacity) {
  return leapfind_set_explain(searcher, text, size, buffer, capacity);
}

leapfind_status leapfind_numeric_new_compare(const void* symbols, size_t base, unsigned flags,
                                             leapfind_relation relation, const void* value,
                                             size_t width, leapfind_numeric** numeric) {
  return create_numeric(symbols, base, flags, numeric, [&] {
    constexpr std::array conditions = {Condition::less,    Condition::less_equal,
                                       Condition::greater, Condition::greater_equal,
                                       Condition::equal,   Condition::not_equal};
    if (static_cast<size_t>(relation) >= conditions.size())
      throw std::invalid_argument("unknown relation");
    return conditions[relation](checked_view(value, width));
  });
}

leapfind_status leapfind_numeric_new_between(const void* symbols, size_t base, unsigned flags,
                                             const void* low, const void* high, size_t width,
                                             leapfind_numeric** numeric) {
  return create_numeric(symbols, base, flags, numeric, [&] {
    return Condition::between(checked_view(low, width), checked_view(high, width));
  });
}

leapfind_status leapfind_numeric_new_remainder(const void* symbols, size_t base, unsigned flags,
                                               uint64_t divisor, uint64_t rest, size_t width,
                                               leapfind_numeric** numeric) {
  return create_numeric(symbols, base, flags, numeric,
                        [&] { return Condition::remainder(divisor, rest, width); });
}

void leapfind_numeric_free(leapfind_numeric* numeric) { delete numeric; }

size_t leapfind_numeric_find(const leapfind_numeric* numeric, const void* text, size_t size,
                             size_t from) {
  return numeric->engine().first_offset(view(text, size), from);
}

size_t leapfind_numeric_rfind(const leapfind_numeric* numeric, const void* text, size_t size) {
  return numeric->engine().last_offset(view(text, size));
}

size_t leapfind_numeric_find_all(const leapfind_numeric* numeric, const void* text, size_t size,
                                 leapfind_on_matches on_matches, void* context) {
  return list(*numeric, view(text, size), Overlap::yes, on_matches, context);
}

const leapfind_set* leapfind_searcher_as_set(const leapfind_searcher* searcher) { return searcher; }
const leapfind_set* leapfind_numeric_as_set(const leapfind_numeric* numeric) { return numeric; }

leapfind_status leapfind_stream_new(const leapfind_searcher* searcher, unsigned flags,
                                    leapfind_stream** stream) {
  return create(stream, [&] {
    return Stream(given(searcher)->search,
                  is_set(flags, LEAPFIND_OVERLAP) ? Overlap::yes : Overlap::no);
  });
}

leapfind_status leapfind_stream_new_numeric(const leapfind_numeric* numeric,
                                            leapfind_stream** stream) {
  return leapfind_stream_new_set(numeric, stream);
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
