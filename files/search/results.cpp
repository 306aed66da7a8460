#include "files/search/results.hpp"

#include "compile/access.hpp"

namespace leapfind::files {

Results::Results(const FileJob& job, const std::string& line_end) : job_(job) {
  const FileOptions& options = job.options;
  if (options.best)
    best_.emplace(detail::Access::engine(job.search.search).problem(), job.outline, options,
                  job.file.name(), std::bind_front(&Results::take_kept, this));
  if (RepeatFilter::is_needed(job)) repeats_.emplace(job);
  const detail::MatchRules& rules = detail::Access::engine(job.given).problem().rules();
  if (options.which || (options.every_pattern && job.records))
    tally_.emplace(job.outline.patterns, rules.two_strands && !options.which ? 2 : 1);
  if (options.replace) {
    auto replacer = std::make_unique<Replacer>(job, [this](const FileMatch& piece) {
      if (job_.sink) to_sink(piece);
    });
    replacer_ = replacer.get();
    selector_ = std::move(replacer);
  }
  if (options.select == Select::matches) return;
  const FileSink selected = std::bind_front(&Results::give_selected, this);
  selector_ = job.records ? record_selector(options, job.file.name(), selected)
                          : line_selector(options, job.file.name(), line_end,
                                          test_for_every_pattern(), selected);
}

// The search has only shown that the line has some pattern.
LineTest Results::test_for_every_pattern() const {
  if (!job_.options.every_pattern) return {};
  const std::size_t strands = detail::Access::engine(job_.given).shape().two_strands ? 2 : 1;
  return
      [this, strands, ids = PatternIds(job_.given)](std::string_view line, bool is_first) mutable {
        const std::string decoded = job_.search.decodes ? job_.search.encoding->decode(line) : "";
        if (job_.search.decodes) line = decoded;
        if (is_first && job_.options.encoding != "raw" && job_.outline.may_match_unnamed_bytes() &&
            line.starts_with(utf8_mark))
          line.remove_prefix(utf8_mark.size());
        for (const char end : {'\n', '\r'}) line.remove_suffix(line.ends_with(end) ? 1 : 0);
        job_.given.which(line, ids);
        std::size_t missing = 0;
        for (const std::size_t index : ids) missing += index / strands == missing ? 1 : 0;
        return missing == job_.outline.patterns / strands;
      };
}

void Results::take_kept(const FileMatch& match) {
  if (replacer_ != nullptr) {
    given_ += replacer_->note(match) ? 1U : 0U;
    return;
  }
  if (job_.options.which) {
    if (tally_->add(match)) give(match);
    return;
  }
  if (tally_ && !(tally_->add(match) && tally_->has_all())) return;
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
  if (complete && !has_the_first()) {
    if (best_) best_->close_before(UINT64_MAX);
    if (selector_) selector_->finish();
  }
  if (const std::optional<FileMatch> last = std::exchange(held_, {})) to_sink(*last);
}

void Results::give(const FileMatch& match) {
  if (has_the_first()) return;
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
