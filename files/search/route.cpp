#include "files/search/route.hpp"

#include "compile/access.hpp"
#include "files/decode/decode_stage.hpp"
#include "files/decode/line_end.hpp"
#include "files/search/join_stage.hpp"
#include "files/search/reporter.hpp"
#include "files/source/sources.hpp"
#include "files/unpack/unpack_stages.hpp"

namespace leapfind::files {
namespace {

using detail::mib;
using std::size_t;

// A compressed member is unpacked into one block. pzstd writes frames of 8 MiB, and of 32 at its
// highest usual level.
constexpr size_t largest_member = 32 * mib;
constexpr size_t all_members = 128 * mib;

// In the file's own bytes.
std::string line_end_of(const FileJob& job) {
  const bool goes_by_lines = job.options.surroundings || job.options.select != Select::matches;
  // Wide strings lie in a file that is not itself in their encoding.
  const Encoding* const encoding = job.options.wide ? nullptr : job.search.encoding.get();
  if (goes_by_lines && !job.records) return line_end_in(job.file, encoding);
  return encoding != nullptr ? encoding->encode("\n") : "\n";
}

// What is asked of the search itself.
FileOptions for_the_search(const FileJob& job) {
  FileOptions options = job.options;
  if (needs_every_match(job)) options.wanted = Wanted::all;
  if (holds_results_back(options)) options.overlap = Overlap::yes;
  return options;
}

// A byte-order mark is no text. This gives the bytes that it takes at the start of the text that is
// searched, if the search could match there without naming it.
size_t mark_size_of(const FileJob& job) {
  if (!job.outline.may_match_unnamed_bytes() || job.records || job.options.encoding == "raw")
    return 0;
  const std::string_view start = job.file.seen().substr(0, 4);
  const bool has_mark = job.search.decodes
                            ? job.search.encoding->decode(start).starts_with(utf8_mark)
                            : start.starts_with(utf8_mark);
  return has_mark ? utf8_mark.size() : 0;
}

Route::Source source_for(const FileJob& job, bool decodes) {
  if (!job.file.size() || decodes) return Route::Source::stream;
  if (job.records) return Route::Source::chunks;
  const Encoding* const encoding = job.search.text_encoding();
  return encoding != nullptr && encoding->hides_characters() ? Route::Source::stream
                                                             : Route::Source::ranges;
}

void set_sizes(const FileJob& job, Route& route) {
  const detail::Engine& engine = detail::Access::engine(job.search.search);
  const Encoding* const encoding = job.search.text_encoding();
  const size_t shown =
      job.options.surroundings ? shown_around * (encoding != nullptr ? encoding->unit() : 1) : 0;
  // A line that begins before this margin is past every window, wherever it does begin.
  const size_t to_line_start =
      route.selects() && !job.records ? job.outline.window_bound.value_or(0) : 0;
  const size_t reach = job.search.reach();
  route.margins = {reach, std::max(shown, engine.shape().before()) + to_line_start,
                   route.passes_bytes() ? 1 : shown};
  route.buffer =
      std::max(engine.limits().file_buffer / (route.decodes ? 4 : 1), reach + to_line_start);
  const size_t buffers_a_thread = route.source == Route::Source::ranges ? 1 : 3;
  route.threads = std::clamp<size_t>(all_buffers / (route.buffer + reach) / buffers_a_thread, 1,
                                     job.options.threads);
  route.thread_cost = engine.limits().thread_cost;
}

void set_threads_in_order(const FileJob& job, Route& route) {
  // A thread that waits for a pipe cannot be told that the search has ended. So a pipe gets
  // threads only if all of it is wanted, and if it takes more work than reading and searching.
  const bool has_stages = job.file.is_unpacked() || route.decodes || job.records;
  const bool alone = job.file.may_wait() && (!has_stages || job.options.wanted == Wanted::first ||
                                             job.options.end != UINT64_MAX);
  // The stages in order leave work for few threads.
  route.threads = alone ? 1 : std::min<size_t>(route.threads, 16);
  // These chains take at least four times as long for each byte as a plain search does.
  route.thread_cost = route.thread_cost / 4 + 1;
  route.unpacks_ahead = job.file.is_unpacked() && route.threads > 1;
  // Looking for a member's end in a pipe would hold back what has arrived.
  route.unpacks_members = route.unpacks_ahead && !job.file.may_wait() && !job.search.decodes;
}

}  // namespace

Route route_for(const FileJob& job) {
  Route route{for_the_search(job)};
  route.decodes = job.search.decodes || (job.options.ignore_space && !job.records);
  route.source = source_for(job, route.decodes);
  // Lines can be counted only forwards.
  route.backward = route.source == Route::Source::ranges && route.options.wanted == Wanted::last &&
                   !job.options.surroundings;
  route.own_line_end = line_end_of(job);
  route.line_end =
      job.search.decodes ? job.search.encoding->decode(route.own_line_end) : route.own_line_end;
  route.mark_size = mark_size_of(job);
  set_sizes(job, route);
  if (route.source != Route::Source::ranges) set_threads_in_order(job, route);
  return route;
}

const RecordStage* add_stages(Chain& chain, const FileJob& job, const Route& route,
                              MappedFile* mapped) {
  const FileOptions& options = route.options;
  const detail::Engine& engine = detail::Access::engine(job.search.search);
  const Encoding* const decoded = job.search.decodes ? job.search.encoding.get() : nullptr;
  if (route.source == Route::Source::chunks) {
    chain.add<ChunkSource>(job.file, mapped);
  } else {
    chain.add<StreamSource>(
        job.file, route.margins,
        decoded != nullptr ? std::bind_front(&Encoding::whole_characters, decoded)
                           : StreamSource::WholeLength(),
        route.unpacks_ahead ? route.thread_cost : UINT64_MAX,
        route.unpacks_members ? std::min(largest_member, all_members / route.threads) : 0);
  }
  if (route.unpacks_members) {
    chain.add<UnpackStage>();
    chain.add<PositionStage>();
  }
  if (route.decodes) {
    const bool maps_offsets =
        !job.records && (options.wanted != Wanted::count || has_range(options));
    chain.add<DecodeStage>(
        DecodeStage::Settings{decoded, options.ignore_space && !job.records, route.line_end[0],
                              maps_offsets, job.search.kept_ascii},
        route.margins);
  }
  if (job.records)
    return &chain.add<RecordStage>(job.file.name(), options, *job.records, route.margins,
                                   engine.limits().prefetch);
  const bool within_lines = (route.selects() || !job.outline.spans_lines) &&
                            route.line_end.find('\n') != npos && !options.wide;
  chain.add<JoinStage>(
      JoinStage::Settings{job.search.text_encoding(), job.file.may_wait() ? route.line_end : "",
                          engine.shape().context != 0, within_lines},
      route.margins);
  return nullptr;
}

}  // namespace leapfind::files
