#include "files/decode/encoded_search.hpp"

#include "compile/access.hpp"
#include "compile/rewrite.hpp"
#include "core/messages.hpp"
#include "engine/whole_words.hpp"
#include "files/decode/wide_strings.hpp"

namespace leapfind::files {
namespace {

using detail::Text;
using std::size_t;

// For an encoding in which the character before an offset can be told from its last bytes.
class EncodedWords final : public detail::WordRule {
 public:
  explicit EncodedWords(const Encoding& encoding) : encoding_(encoding) {}

  bool word_character_before(Text text, size_t offset) const override {
    for (const size_t size : {encoding_.unit() == 2 ? 4 : encoding_.unit(), encoding_.unit()}) {
      if (size > offset) continue;
      const Character last = encoding_.character_at(text.view().substr(offset - size, size));
      if (last.size == size) return is_in_word(last);
    }
    return false;
  }
  bool word_character_at(Text text, size_t offset) const override {
    return is_in_word(encoding_.character_at(text.view().substr(offset)));
  }

 private:
  static bool is_in_word(const Character& character) {
    const size_t length = utf8_length(character.view());
    return length != 0 &&
           detail::is_word_character(detail::code_of(character.view().substr(0, length)));
  }

  const Encoding& encoding_;
};

// Calls `visit` with each character of valid UTF-8.
template <class Visit>
void each_character(std::string_view utf8, const Visit& visit) {
  for (size_t length = utf8_length(utf8); length > 0; length = utf8_length(utf8)) {
    visit(utf8.substr(0, length));
    utf8.remove_prefix(length);
  }
}

// Whether to fold the converted bytes that look like ASCII letters is to fold the letters and no
// more. In UTF-16 it is not, if a pattern has U+4E41.
bool folds_as_ascii(const detail::PatternList& patterns, const Encoding& encoding) {
  bool plain = encoding.encode("a").find('a') != npos;
  for (size_t place = 0; place < patterns.size(); ++place) {
    each_character(patterns[place], [&](std::string_view character) {
      plain = plain && (character.size() == 1 ||
                        std::ranges::none_of(encoding.encode(character), detail::is_letter));
    });
  }
  return plain;
}

// The converted pattern, with both cases of each ASCII letter.
detail::Positions caseless_motif(std::string_view pattern, const Encoding& encoding) {
  detail::Positions positions;
  each_character(pattern, [&](std::string_view character) {
    std::string other(character);
    if (detail::is_letter(*detail::bytes_of(other))) other[0] ^= detail::case_bit;
    const std::string one = encoding.encode(character);
    other = encoding.encode(other);
    for (size_t i = 0; i < one.size(); ++i)
      positions.push_back(detail::ByteSet::of(std::string{one[i], other[i]}).words);
  });
  if (positions.size() > max_motif_length)
    throw std::invalid_argument(
        "a wide pattern whose case is ignored may have at most 8192 bytes, if it mixes ASCII "
        "letters with such characters");
  return positions;
}

// The shared bytes that have to decode as ASCII, because that is what the search names.
detail::ByteSet ascii_to_keep(const detail::Problem& problem, const detail::Outline& outline,
                              const Encoding& encoding) {
  if (encoding.shared_bytes().empty()) return {};
  std::string patterns;
  problem.each_pattern([&](size_t /*index*/, std::string_view bytes) { patterns += bytes; });
  detail::ByteSet kept;
  for (const auto& [ascii, national] : encoding.shared_bytes()) {
    const auto byte = static_cast<detail::Byte>(ascii);
    if (!outline.named_bytes.has(byte) && patterns.find(ascii) == npos) continue;
    if (patterns.find(national) != npos) {
      throw std::invalid_argument("in " + encoding.name() + ", " + quote({&ascii, 1}) + " and " +
                                  quote(national) +
                                  " are one byte; write the patterns with only one of them");
    }
    kept.add(byte);
  }
  return kept;
}

template <class Convert>
detail::OwnedPatternList converted_by(const detail::PatternList& patterns, const Convert& convert) {
  detail::OwnedPatternList converted;
  for (size_t place = 0; place < patterns.size(); ++place)
    converted.add(patterns.index_of(place), convert(patterns[place]));
  return converted;
}

// One motif for each pattern, which allows all its spellings.
std::vector<detail::Positions> caseless_motifs(const detail::PatternList& patterns,
                                               const Encoding& encoding) {
  std::vector<detail::Positions> motifs;
  for (size_t place = 0; place < patterns.size(); ++place) {
    const detail::Positions motif = caseless_motif(patterns[place], encoding);
    if (patterns.index_of(place) == motifs.size()) motifs.emplace_back(motif.size());
    for (size_t at = 0; at < motif.size(); ++at)
      motifs.back()[at] = (detail::ByteSet{motifs.back()[at]} |= {motif[at]}).words;
  }
  return motifs;
}

// For literals. It converts the patterns where that finds just what decoding the file would.
void convert_patterns(EncodedSearch& result, const FileOptions& options) {
  const Encoding& encoding = *result.encoding;
  const detail::Engine& engine = detail::Access::engine(result.search);
  const detail::Outline outline = engine.problem().outline();
  const detail::WordRule* const utf8_words = engine.problem().rules().words;
  const detail::OwnedPatternList owned(engine.problem());
  const detail::PatternList patterns = owned.view();
  const detail::OwnedPatternList converted =
      converted_by(patterns, std::bind_front(&Encoding::encode, &encoding));
  const bool folds_right = !outline.folds_case || folds_as_ascii(patterns, encoding);
  const bool has_inner_starts = encoding.unit() > 1 || encoding.hides_characters();
  // Each match at a start inside a character costs time, so there may only be few of them.
  const bool many_at_one_start = outline.kind == MatchKind::overlapping && patterns.size() > 16;
  result.decodes = !options.wide && (options.ignore_space || !folds_right ||
                                     (utf8_words != nullptr && encoding.hides_characters()) ||
                                     (has_inner_starts && many_at_one_start) ||
                                     encoding.has_second_spelling(patterns.bytes));
  if (result.decodes) {
    // A pattern is to match what its bytes decode to, as a backslash does a yen sign in Shift JIS.
    const detail::OwnedPatternList decoded =
        converted_by(converted.view(), std::bind_front(&Encoding::decode, &encoding));
    if (decoded.view().bytes != patterns.bytes)
      result.search = with_other_patterns(engine, decoded.view(), {}, utf8_words);
    return;
  }
  result.checks_starts = !options.wide && has_inner_starts;
  if (utf8_words != nullptr) result.words = std::make_shared<const EncodedWords>(encoding);
  if (utf8_words != nullptr && options.wide) result.words = wide_words(result.words, &encoding);
  result.search = folds_right
                      ? with_other_patterns(engine, converted.view(), {}, result.words.get())
                      : with_other_patterns(engine, {}, caseless_motifs(patterns, encoding),
                                            result.words.get());
}

}  // namespace

size_t EncodedSearch::reach() const {
  return detail::Access::engine(search).reach() * (tries_each_alignment ? encoding->unit() : 1);
}

size_t EncodedSearch::shortest() const {
  return tries_each_alignment ? encoding->unit() : detail::Access::engine(search).shape().shortest;
}

EncodedSearch search_in(std::shared_ptr<const Encoding> encoding, const MatchSearch& search,
                        const FileOptions& options, bool has_records) {
  const detail::Problem& problem = detail::Access::engine(search).problem();
  const detail::Outline outline = problem.outline();
  EncodedSearch result{std::move(encoding), nullptr, search};
  if (result.encoding->is_utf8()) return result;
  if (outline.form == detail::Outline::Form::literal && !has_records &&
      options.select == Select::matches) {
    convert_patterns(result, options);
  } else if (options.wide) {
    result.tries_each_alignment = true;
    // The rule for UTF-8 is never destroyed, so it needs no owner.
    result.words = wide_words({std::shared_ptr<void>(), problem.rules().words}, nullptr);
    result.search = detail::rewritten(search, {.words = result.words.get()});
  } else {
    result.decodes = true;
    result.kept_ascii = ascii_to_keep(problem, outline, *result.encoding);
  }
  return result;
}

detail::MatchSource at_characters(const detail::Engine& engine, const Encoding& encoding,
                                  std::atomic<bool>& met_misaligned) {
  return [&](const detail::PieceText& piece, detail::Cursor& cursor, const auto& go_on) {
    size_t boundary = 0;
    const auto starts_a_character = [&](size_t offset) {
      if (encoding.hides_characters()) {
        boundary +=
            encoding.whole_characters(piece.text.view().substr(boundary, offset - boundary));
        return boundary == offset;
      }
      const bool aligned = ((piece.base + offset) & (encoding.unit() - 1)) == 0;
      if (!aligned && !met_misaligned) met_misaligned = true;
      return aligned;
    };
    engine.each_batch(piece.text, piece.end, cursor, 0, [&](const detail::MatchBatch& matches) {
      for (size_t i = 0; i < matches.size(); ++i) {
        if (starts_a_character(matches.offsets[i]) && !go_on(matches[i])) return false;
      }
      return true;
    });
  };
}

}  // namespace leapfind::files
