#include "files/warnings/rivals.hpp"

#include <fmt/format.h>

#include <leapfind/utf8.hpp>

namespace leapfind::files {

using detail::ByteSet;
using std::size_t;

Rivals::Rivals(const detail::Problem& problem, const detail::Outline& outline)
    : problem_(problem),
      motifs_(outline.motifs),
      mismatches_(outline.mismatches),
      strands_(problem.rules().two_strands ? 2 : 1) {
  if (motifs_ > 0) return;
  // A set of literals visits equal ones in a row.
  std::string_view latest;
  size_t latest_index = 0;
  problem.each_pattern([&](size_t index, std::string_view bytes) {
    if (index % strands_ != 0 || duplicates_) return;
    if (bytes == latest) duplicates_.emplace(latest_index, index);
    latest = bytes;
    latest_index = index;
  });
}

void Rivals::make_sketches() const {
  sketches_.resize(motifs_);
  for (size_t index = 0; index < motifs_; ++index) {
    const detail::Positions motif = problem_.motif(index);
    Sketch& sketch = sketches_[index];
    sketch.length = motif.size();
    for (size_t at = 0; at < std::min<size_t>(motif.size(), 32); ++at)
      ByteSet{motif[at]}.for_each(
          [&](detail::Byte byte) { sketch.allows[byte >> 1 & 7] |= 1U << at; });
  }
}

// Where two motifs allow no byte in common, one of them has a mismatch. Each can bear k of those.
bool Rivals::can_both_match(size_t one, size_t other) const {
  const Sketch& first = sketches_[one];
  const Sketch& second = sketches_[other];
  // A gapped motif has no positions to compare.
  if (first.length == 0 || second.length == 0) return false;
  // Without mismatches, it is as expected that the longer of two patterns wins.
  if (mismatches_ == 0 && first.length != second.length) return false;
  const size_t shared = std::min(first.length, second.length);
  std::uint32_t agreeing = 0;
  for (size_t value = 0; value < first.allows.size(); ++value)
    agreeing |= first.allows[value] & second.allows[value];
  if (std::min<size_t>(shared, 32) - detail::count_bits(agreeing) > 2 * mismatches_) return false;

  const detail::Positions motif = problem_.motif(one);
  const detail::Positions rival = problem_.motif(other);
  size_t differing = 0;
  for (size_t at = 0; at < shared; ++at)
    differing += (ByteSet{motif[at]} & ByteSet{rival[at]}).empty() ? 1U : 0U;
  return differing <= 2 * mismatches_;
}

std::optional<Rivals::Pair> Rivals::among_motifs(const std::vector<bool>& reported) const {
  // This many pairs take some hundredths of a second, and are all those of 4096 motifs.
  size_t pairs_left = size_t{1} << 23;
  for (size_t one = 0; one < reported.size() && pairs_left > 0; ++one) {
    if (!reported[one]) continue;
    std::call_once(sketched_, &Rivals::make_sketches, this);
    for (size_t other = one % strands_; other < motifs_ && pairs_left > 0; other += strands_) {
      if (other <= one && reported[other]) continue;
      --pairs_left;
      if (can_both_match(one, other)) return std::minmax(one, other);
    }
  }
  return {};
}

std::string Rivals::describe(size_t index) const {
  std::string text = std::to_string(index / strands_);
  problem_.each_pattern([&](size_t visited, std::string_view bytes) {
    if (visited == index / strands_ * strands_) text += fmt::format(" ({})", quote(bytes));
  });
  return text;
}

void Rivals::check(Evidence& evidence) const {
  const std::optional<Pair> pair =
      motifs_ > 0 ? among_motifs(evidence.findings.reported) : duplicates_;
  if (!pair || !evidence.found) return;
  evidence.warn(
      Cause::rival_patterns,
      fmt::format(
          "the patterns {} and {} can match at one place, where only one is reported; "
          "use {} to see both{}",
          describe(pair->first), describe(pair->second), evidence.option("kind", "overlapping"),
          evidence.has_records ? ", or " + evidence.option("best") + " for the closest" : ""));
}

}  // namespace leapfind::files
