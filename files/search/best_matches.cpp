#include "files/search/best_matches.hpp"

#include <fmt/format.h>

#include <leapfind/utf8.hpp>

namespace leapfind::files {

BestMatches::BestMatches(const detail::Problem& problem, const detail::Outline& outline,
                         const FileOptions& options, const std::string& name, FileSink give)
    : problem_(problem),
      options_(options),
      name_(name),
      give_(std::move(give)),
      strands_(problem.rules().two_strands ? 2 : 1),
      drops_overlaps_(options.overlap == Overlap::no && !outline.has_edits &&
                      outline.form != detail::Outline::Form::numeric) {}

void BestMatches::start_afresh(std::size_t differences) {
  fewest_ = differences;
  tied_ = overflowed_ = false;
  overlaps_ = {};
  kept_.clear();
  bytes_.clear();
  surroundings_.clear();
}

void BestMatches::take(const FileMatch& match) {
  close_before(match.record_index);
  const std::size_t differences = match.differences();
  if (differences > fewest_) return;
  if (differences < fewest_) {
    start_afresh(differences);
    record_ = match.record_index;
    record_name_ = match.record.value_or("");
  }
  tied_ = tied_ || (!kept_.empty() && kept_[0].pattern / strands_ != match.pattern / strands_);
  const bool one_is_enough = options_.select != Select::matches || options_.wanted == Wanted::first;
  if (tied_ || (one_is_enough && !kept_.empty())) return;
  const detail::Extent extent{static_cast<std::uint32_t>(match.length),
                              static_cast<std::uint32_t>(match.pattern)};
  if (drops_overlaps_ && !overlaps_.keep({match.offset, extent}, strands_ == 2)) return;
  // A closer match may yet come, and so this is no error until the record ends.
  overflowed_ = kept_.size() == max_best_matches || bytes_.size() > max_selected_length;
  if (overflowed_) return;
  kept_.push_back({match.offset, match.pattern, match.length});
  bytes_ += match.bytes;
  if (match.surroundings != nullptr) surroundings_.push_back(*match.surroundings);
}

void BestMatches::close_before(std::uint64_t record) {
  if (kept_.empty() || record <= record_) return;
  if (overflowed_ && !tied_)
    throw InputError(
        name_,
        fmt::format("the record {} has more equally close matches than {} can hold; leave that out",
                    quote(record_name_), options_.name_option("best", "")));
  tied_records_ += tied_ ? 1 : 0;
  for (std::size_t i = 0, at = 0; i < kept_.size() && !tied_; at += kept_[i++].length) {
    const auto [offset, pattern, length] = kept_[i];
    give_({offset, length, pattern, record_name_, std::string_view(bytes_).substr(at, length),
           surroundings_.empty() ? nullptr : &surroundings_[i], record_, &problem_});
  }
  start_afresh(npos);
}

}  // namespace leapfind::files
