#include "files/search/results.hpp"

#include "compile/access.hpp"

namespace leapfind::files {

Results::Results(const FileJob& job, const std::string& line_end) : job_(job) {
  const FileOptions& options = job.options;
  if (options.best)
    best_.emplace(detail::Access::engine(job.search.search).problem(), job.outline, options,
                  job.file.name(), std::bind_front(&Results::take_kept, this));
  if (RepeatFilter::is_needed(job)) repeats_.emplace(job);
  if (options.select == Select::matches) return;
  const FileSink selected = std::bind_front(&Results::give_selected, this);
  selector_ = job.records ? record_selector(options, job.file.name(), selected)
                          : line_selector(options, job.file.name(), line_end, selected);
}

void Results::take_kept(const FileMatch& match) {
  if (!selector_) return give(match);
  match.record ? selector_->note_matches(match.record_index, match.record_index + 1)
               : selector_->note_matches(match.offset, match.offset + match.length);
}

void Results::give_selected(FileMatch selected) {
  if (!job_.search.decodes || job_.options.wanted == Wanted::count) return give(selected);
  const std::string line = job_.search.encoding->decode(selected.bytes);
  selected.bytes = line;
  if (selected.offset == 0 && line.starts_with(utf8_mark))
    selected.bytes.remove_prefix(utf8_mark.size());
  give(selected);
}

void Results::end_block(const Block& block, std::string_view bytes, std::uint64_t decided) {
  if (best_)
    best_->close_before(block.first_record + detail::minus_or_zero(block.sequences.records(), 1));
  if (selector_) selector_->take(block, bytes, decided);
}

void Results::finish(bool complete) {
  if (complete && !is_done()) {
    if (best_) best_->close_before(UINT64_MAX);
    if (selector_) selector_->finish();
  }
  if (const std::optional<FileMatch> last = std::exchange(held_, {})) to_sink(*last);
}

void Results::give(const FileMatch& match) {
  if (is_done()) return;
  ++given_;
  if (!job_.sink || job_.options.wanted == Wanted::count) return;
  job_.options.wanted == Wanted::last ? hold(match) : to_sink(match);
}

void Results::hold(const FileMatch& match) {
  held_ = match;
  held_->bytes = held_bytes_ = match.bytes;
  if (match.record) held_->record = held_record_ = *match.record;
  if (match.surroundings != nullptr)
    held_->surroundings = &(held_surroundings_ = *match.surroundings);
}

void Results::to_sink(const FileMatch& match) {
  in_sink_ = true;
  job_.sink(match);
  in_sink_ = false;
}

}  // namespace leapfind::files
