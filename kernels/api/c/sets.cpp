// The C interface to motifs, sets and the Unicode search.

#include "api/c/handles.hpp"
#include "api/set_engine.hpp"
#include "api/unicode_engine.hpp"

namespace leapfind::c_interface {
namespace {

leapfind_options checked_options(const leapfind_options* given_options, unsigned own_flags) {
  const leapfind_options options = given_options != nullptr ? *given_options : leapfind_options{};
  check_flags(options.flags, LEAPFIND_IGNORE_CASE | LEAPFIND_WHOLE_WORDS | own_flags);
  return options;
}

template <class PublicOptions>
PublicOptions converted(const leapfind_options& from) {
  PublicOptions options;
  options.ignore_case = (from.flags & LEAPFIND_IGNORE_CASE) != 0;
  options.whole_words = (from.flags & LEAPFIND_WHOLE_WORDS) != 0;
  if constexpr (requires { options.mismatches; }) options.mismatches = from.mismatches;
  options.sample = checked_view(from.sample, from.sample_size);
  if (from.plan != nullptr) options.kernel = from.plan;
  if (from.profile != nullptr) options.profile = from.profile->profile;
  return options;
}

bool on_other_strand(const leapfind_options& options) {
  return (options.flags & LEAPFIND_REVERSE_COMPLEMENT) != 0;
}

Motif motif_from(std::string_view text, const leapfind_options& options) {
  constexpr std::array readers = {Motif::literal, Motif::hex, Motif::iupac, Motif::classes};
  if (static_cast<size_t>(options.syntax) >= readers.size())
    throw std::invalid_argument("unknown syntax");
  const Motif motif = readers[options.syntax](text);
  return on_other_strand(options) ? motif.reverse_complement() : motif;
}

MatchKind checked_kind(leapfind_match_kind kind) {
  if (static_cast<size_t>(kind) > LEAPFIND_OVERLAPPING)
    throw std::invalid_argument("unknown kind of match");
  return static_cast<MatchKind>(kind);
}

std::vector<std::string_view> checked_patterns(const char* const* patterns, const size_t* sizes,
                                               size_t count) {
  detail::check_set_limit(count, max_set_patterns, "patterns");
  std::vector<std::string_view> texts(count);
  for (size_t i = 0; i < count; ++i) texts[i] = checked_view(given(patterns)[i], given(sizes)[i]);
  return texts;
}

int store(const std::optional<Match>& found, leapfind_match* match) {
  if (found && match != nullptr) *match = {found->offset, found->length, found->pattern};
  return found ? 1 : 0;
}

// Gives matches to a callback in batches, until it wants no more.
class Batcher {
 public:
  Batcher(leapfind_on_set_matches on_matches, void* context)
      : on_matches_(on_matches), context_(context) {}

  void operator()(Match match) {
    batch_[size_++] = {match.offset, match.length, match.pattern};
    if (size_ == batch_.size()) flush();
  }
  // Returns how many matches the callback has had.
  size_t flush() {
    if (wanted() && size_ > 0) {
      given_ += size_;
      if (on_matches_(batch_.data(), size_, context_) != 0) on_matches_ = nullptr;
    }
    size_ = 0;
    return given_;
  }
  bool wanted() const { return on_matches_ != nullptr; }

 private:
  leapfind_on_set_matches on_matches_;
  void* context_;
  std::array<leapfind_match, 128> batch_;
  size_t size_ = 0;
  size_t given_ = 0;
};

}  // namespace
}  // namespace leapfind::c_interface

// NOLINTBEGIN(google-build-using-namespace): C has no namespace to be in
using namespace leapfind;
using namespace leapfind::c_interface;
// NOLINTEND(google-build-using-namespace)

leapfind_status leapfind_searcher_new_motif(const void* motif, size_t size,
                                            const leapfind_options* options,
                                            leapfind_searcher** searcher) {
  return guarded([&] {
    *given(searcher) = nullptr;
    const leapfind_options checked = checked_options(options, LEAPFIND_REVERSE_COMPLEMENT);
    const MotifSearcher prepared(motif_from(checked_view(motif, size), checked),
                                 converted<MotifOptions>(checked));
    *searcher = new leapfind_searcher{{prepared}, prepared};
  });
}

size_t leapfind_searcher_mismatches(const leapfind_searcher* searcher, const void* text,
                                    size_t size, size_t offset) {
  return searcher->motif ? searcher->motif->mismatches(view(text, size), offset) : npos;
}

leapfind_status leapfind_set_new(const char* const* patterns, const size_t* sizes, size_t count,
                                 leapfind_match_kind kind, const leapfind_options* options,
                                 leapfind_set** set) {
  return create(set, [&] {
    const leapfind_options checked =
        checked_options(options, LEAPFIND_REVERSE_COMPLEMENT | LEAPFIND_BOTH_STRANDS);
    auto set_options = converted<SetOptions>(checked);
    set_options.kind = checked_kind(kind);
    set_options.both_strands = (checked.flags & LEAPFIND_BOTH_STRANDS) != 0;
    const std::vector<std::string_view> texts = checked_patterns(patterns, sizes, count);
    if (checked.syntax == LEAPFIND_LITERAL && !on_other_strand(checked))
      return SetSearcher(texts, set_options);
    std::vector<Motif> motifs;
    motifs.reserve(count);
    for (const std::string_view text : texts) motifs.push_back(motif_from(text, checked));
    return SetSearcher(motifs, set_options);
  });
}

leapfind_status detail::unicode_set(const UnicodeData& data, const char* const* patterns,
                                    const size_t* sizes, size_t count, leapfind_match_kind kind,
                                    const leapfind_options* options, leapfind_set** set) {
  return create(set, [&] {
    const leapfind_options checked = checked_options(options, LEAPFIND_NOT_CANONICAL);
    if (checked.syntax != LEAPFIND_LITERAL || checked.mismatches != 0)
      throw std::invalid_argument("a Unicode search takes no syntax and no mismatches");
    auto own = converted<UnicodeSetOptions>(checked);
    own.canonical = (checked.flags & LEAPFIND_NOT_CANONICAL) == 0;
    own.kind = checked_kind(kind);
    const std::vector<std::string_view> texts = checked_patterns(patterns, sizes, count);
    return Access::search(
        unicode_engine(data, std::vector<std::string>(texts.begin(), texts.end()), own));
  });
}

void leapfind_set_free(leapfind_set* set) { delete set; }

int leapfind_set_find(const leapfind_set* set, const void* text, size_t size, size_t from,
                      leapfind_match* match) {
  return store(set->search.find(view(text, size), from), match);
}

int leapfind_set_rfind(const leapfind_set* set, const void* text, size_t size,
                       leapfind_match* match) {
  return store(set->search.rfind(view(text, size)), match);
}

size_t leapfind_set_find_all(const leapfind_set* set, const void* text, size_t size,
                             leapfind_on_set_matches on_matches, void* context) {
  if (on_matches == nullptr) return set->search.count(view(text, size));
  Batcher batcher(on_matches, context);
  for (const Match match : set->search.find_all(view(text, size))) {
    batcher(match);
    if (!batcher.wanted()) break;
  }
  return batcher.flush();
}

leapfind_status leapfind_set_explain(const leapfind_set* set, const void* text, size_t size,
                                     char* buffer, size_t capacity) {
  return guarded([&] {
    const Explanation explanation = given(set)->search.explain(checked_view(text, size));
    std::snprintf(given(buffer), capacity, "%s (%s)", explanation.plan.c_str(),
                  explanation.reason.c_str());
  });
}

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
