#include "like/segment_reader.hpp"

#include "core/messages.hpp"
#include "core/simple_folding.hpp"
#include "plan/built_in_costs.hpp"

namespace leapfind::detail {
namespace {

Folding folding_of(const LikeOptions& options, RowType type) {
  if (!options.ignore_case) return Folding::none;
  return options.ascii_only || type == RowType::binary ? Folding::ascii : Folding::simple;
}

size_t length_of_first(std::string_view text) {
  return *bytes_of(text) < 0x80 ? 1 : std::max<size_t>(1, utf8_length(text));
}

bool starts_with_escape(std::string_view text, std::string_view escape) {
  return !escape.empty() && text[0] == escape[0] && text.starts_with(escape);
}

}  // namespace

void check_like(std::string_view pattern, const LikeOptions& options) {
  const std::string_view escape = options.escape;
  if (pattern.size() > max_like_length)
    throw std::length_error("a LIKE pattern may have at most " + std::to_string(max_like_length) +
                            " bytes (got " + std::to_string(pattern.size()) + ")");
  if (!escape.empty() && escape.size() > length_of_first(escape))
    throw std::invalid_argument("the escape has to be one character, or none (got " +
                                quote(escape) + ")");
  bool is_open = false;
  for (; !escape.empty() && pattern.ends_with(escape); pattern.remove_suffix(escape.size()))
    is_open = !is_open;
  if (is_open)
    throw std::invalid_argument("the LIKE pattern ends in its escape " + quote(escape) +
                                "; write that twice for itself");
}

void refuse_strings() {
  throw std::invalid_argument("the LIKE pattern is not UTF-8, so it takes only binary values");
}

SegmentReader::SegmentReader(std::string_view pattern, const LikeOptions& options, RowType type,
                             Byte* room)
    : rest_(pattern),
      escape_(options.escape),
      folding_(folding_of(options, type)),
      is_utf8_(type == RowType::string),
      bytes_(room),
      folds_(room + pattern.size()),
      spelt_(room + 2 * pattern.size()) {}

void SegmentReader::Stretches::extend(const Segment& segment, uint32_t bytes) {
  // A longer run would be no rarer, and a candidate is compared with all of it.
  constexpr uint32_t longest_run = 32;
  const auto at = static_cast<uint32_t>(segment.masked_.size) - bytes;
  if (latest.begin + latest.size != at) latest = {at, 0, segment.characters_};
  if (latest.size + bytes > longest_run) return;
  latest.size += bytes;
  ++latest.characters;
  if (latest.size > longest.size) longest = latest;
}

void SegmentReader::add_bytes(std::string_view character, Segment& segment) {
  const bool folds = folding_ != Folding::none;
  Byte* const spelt = spelt_ + segment.masked_.size;
  Byte* const masks = folds_ + segment.masked_.size;
  Byte* const bytes = bytes_ + segment.masked_.size;
  segment.masked_.size += character.size();
  LEAPFIND_UNROLL(1)
  for (size_t i = 0; i < character.size(); ++i) {
    Byte byte = bytes_of(character)[i];
    // Without this, g++ makes a long vector loop for what is nearly always one byte.
    LEAPFIND_OPAQUE(byte);
    const Byte fold = folds && is_letter(byte) ? case_bit : 0;
    spelt[i] = byte;
    masks[i] = fold;
    bytes[i] = byte | fold;
  }
}

bool SegmentReader::add_cases(std::string_view character, Segment& segment) {
  const size_t at = segment.masked_.size;
  // UTF-8 sorts by code point, so the shortest case comes first.
  const SimpleCases cases(code_of(character));
  const size_t length = store_utf8(*cases.begin(), spelt_ + at);
  if (length == character.size()) std::copy_n(bytes_of(character), length, spelt_ + at);
  std::fill_n(folds_ + at, length, 0);
  bool has_long = false;
  for (const char32_t code : cases) {
    std::array<Byte, 4> other{};
    if (store_utf8(code, other.data()) > length) {
      segment.long_cases_.add({other[0], other[1]});
      has_long = true;
      continue;
    }
    for (size_t i = 0; i < length; ++i)
      folds_[at + i] |= static_cast<Byte>(other[i] ^ spelt_[at + i]);
  }
  for (size_t i = 0; i < length; ++i) bytes_[at + i] = spelt_[at + i] | folds_[at + i];
  segment.masked_.size += length;
  segment.needs_characters_ = segment.needs_characters_ || cases.end() - cases.begin() > 1;
  return !has_long;
}

void SegmentReader::choose_run(Segment& segment, Stretch any, Stretch without_long_cases) {
  // Four characters filter well, and spare each row the search for long cases.
  const bool avoids_long_cases =
      without_long_cases.characters >= 4 || without_long_cases.size == any.size;
  const Stretch run = avoids_long_cases ? without_long_cases : any;
  if (run.size == 0) return;
  const ExactPattern& masked = segment.masked_;
  const Byte* const bytes = masked.bytes + run.begin;
  const CallSettings& settings = built_in_costs().calls;
  segment.run_ = {{bytes, run.size, masked.caseless() ? masked.folds + run.begin : nullptr},
                  ShortProbes::rarest(bytes, run.size, settings),
                  settings.prefetch};
  segment.filter_ = short_filter(segment.run_, best_target());
  segment.bytes_before_run_ = run.begin;
  segment.characters_before_run_ = run.characters_before;
  segment.run_has_long_cases_ = !avoids_long_cases;
}

Segment SegmentReader::next() {
  Segment segment;
  segment.folding_ = folding_;
  Stretches any;
  Stretches without_long_cases;
  bool has_masks = folding_ != Folding::none;
  has_more_ = false;
  while (!rest_.empty()) {
    const bool is_escaped = starts_with_escape(rest_, escape_);
    if (is_escaped) rest_.remove_prefix(escape_.size());
    if (!is_escaped && rest_[0] == '%') {
      rest_.remove_prefix(1);
      if ((has_more_ = is_first_ || segment.characters_ > 0)) break;
      continue;
    }
    const std::string_view character = rest_.substr(0, is_utf8_ ? length_of_first(rest_) : 1);
    rest_.remove_prefix(character.size());
    const size_t at = segment.masked_.size;
    const Byte first = *bytes_of(character);
    const bool is_any = !is_escaped && first == '_';
    bool has_one_length = !is_any;
    if (is_any) {
      bytes_[at] = folds_[at] = spelt_[at] = 0xFF;
      ++segment.masked_.size;
      has_masks = segment.needs_characters_ = true;
    } else if (folding_ == Folding::simple && (first >= 0x80 || has_wide_case(first))) {
      has_one_length = add_cases(character, segment);
    } else {
      add_bytes(character, segment);
    }
    const auto added = static_cast<uint32_t>(segment.masked_.size - at);
    if (!is_any) any.extend(segment, added);
    if (has_one_length) without_long_cases.extend(segment, added);
    if (has_one_length && segment.fixed_prefix_ == at) segment.fixed_prefix_ += added;
    segment.fixed_suffix_ = has_one_length ? segment.fixed_suffix_ + added : 0;
    ++segment.characters_;
  }
  const size_t size = segment.masked_.size;
  segment.masked_ = {std::exchange(bytes_, bytes_ + size), size, has_masks ? folds_ : nullptr};
  folds_ += size;
  segment.spelt_ = std::exchange(spelt_, spelt_ + size);
  if (!std::exchange(is_first_, false) && has_more_)
    choose_run(segment, any.longest, without_long_cases.longest);
  return segment;
}

}  // namespace leapfind::detail
