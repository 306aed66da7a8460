#include "files/decode/encoded_search.hpp"

#include "api/access.hpp"
#include "api/set_engine.hpp"
#include "core/messages.hpp"
#include "engine/whole_words.hpp"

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

// The patterns' spellings, in the order of their indices.
struct Literals {
  std::vector<std::string> patterns;
  std::vector<std::uint32_t> indices;
};

Literals literals_of(const detail::Problem& problem) {
  std::vector<std::pair<size_t, std::string>> all;
  problem.each_pattern(
      [&](size_t index, std::string_view bytes) { all.emplace_back(index, bytes); });
  std::ranges::sort(all);
  Literals literals;
  for (auto& [index, bytes] : all) {
    literals.patterns.push_back(std::move(bytes));
    literals.indices.push_back(static_cast<std::uint32_t>(index));
  }
  return literals;
}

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
bool folds_as_ascii(const std::vector<std::string>& patterns, const Encoding& encoding) {
  bool plain = encoding.encode("a").find('a') != npos;
  for (const std::string& pattern : patterns) {
    each_character(pattern, [&](std::string_view character) {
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

MatchSearch with_literals(const detail::Engine& like, const std::vector<std::string>& patterns,
                          std::span<const std::uint32_t> indices, const detail::WordRule* words) {
  std::string bytes;
  std::vector<std::uint32_t> ends;
  for (const std::string& pattern : patterns) {
    if (bytes.append(pattern).size() > max_set_bytes)
      throw std::invalid_argument("once converted, the patterns have over 256 MiB");
    ends.push_back(static_cast<std::uint32_t>(bytes.size()));
  }
  return with_other_patterns(like, {bytes, ends, indices}, {}, words);
}

}  // namespace

EncodedSearch search_in(std::shared_ptr<const Encoding> encoding, const MatchSearch& search,
                        const FileOptions& options) {
  const Encoding& own = *encoding;
  const detail::Engine& engine = detail::Access::engine(search);
  const detail::Outline outline = engine.problem().outline();
  const detail::WordRule* const utf8_words = engine.problem().rules().words;
  EncodedSearch result{std::move(encoding), nullptr, search, /*decodes=*/!own.is_utf8()};
  if (own.is_utf8()) return result;
  if (outline.form != detail::Outline::Form::literal || options.format != FileFormat::plain ||
      options.select != Select::matches) {
    result.kept_ascii = ascii_to_keep(engine.problem(), outline, own);
    return result;
  }

  const auto [patterns, indices] = literals_of(engine.problem());
  std::vector<std::string> converted;
  converted.reserve(patterns.size());
  for (const std::string& pattern : patterns) converted.push_back(own.encode(pattern));
  const bool folds_right = !outline.folds_case || folds_as_ascii(patterns, own);
  result.checks_starts = !options.wide && (own.unit() > 1 || own.hides_characters());
  // Each match at a start inside a character costs time, so there may only be few of them.
  const bool many_at_one_start = outline.kind == MatchKind::overlapping && patterns.size() > 16;
  result.decodes = !options.wide && (options.ignore_space || !folds_right ||
                                     (utf8_words != nullptr && own.hides_characters()) ||
                                     (result.checks_starts && many_at_one_start));
  if (result.decodes) {
    result.checks_starts = false;
    // A pattern is to match what its bytes decode to, as a backslash does a yen sign in Shift JIS.
    for (std::string& pattern : converted) pattern = own.decode(pattern);
    if (converted != patterns)
      result.search = with_literals(engine, converted, indices, utf8_words);
    return result;
  }

  if (utf8_words != nullptr) result.words = std::make_shared<const EncodedWords>(own);
  if (folds_right) {
    result.search = with_literals(engine, converted, indices, result.words.get());
  } else {
    std::vector<detail::Positions> motifs;
    motifs.reserve(patterns.size());
    for (size_t i = 0; i < patterns.size(); ++i) {
      const detail::Positions motif = caseless_motif(patterns[i], own);
      if (indices[i] == motifs.size()) motifs.emplace_back(motif.size());
      for (size_t at = 0; at < motif.size(); ++at)
        motifs.back()[at] = (detail::ByteSet{motifs.back()[at]} |= {motif[at]}).words;
    }
    result.search = with_other_patterns(engine, {}, motifs, result.words.get());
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
