#include "files/decode/wide_strings.hpp"

#include <algorithm>

namespace leapfind::files {
namespace {

using detail::Text;
using std::size_t;

class WideWords final : public detail::WordRule {
 public:
  WideWords(std::shared_ptr<const WordRule> rule, const Encoding* encoding)
      : rule_(std::move(rule)),
        encoding_(encoding),
        unit_(encoding != nullptr ? encoding->unit() : 1) {}

  bool word_character_before(Text text, size_t offset) const override {
    return unit_at(text, offset) < 0x80 ? is_letter_or_digit(unit_before(text, offset))
                                        : rule_->word_character_before(text, offset);
  }
  bool word_character_at(Text text, size_t offset) const override {
    return unit_before(text, offset) < 0x80 ? is_letter_or_digit(unit_at(text, offset))
                                            : rule_->word_character_at(text, offset);
  }

 private:
  static bool is_letter_or_digit(char32_t code) {
    return code < 0x80 &&
           (detail::is_letter(static_cast<detail::Byte>(code)) || (code >= '0' && code <= '9'));
  }
  // These give 0 outside the text.
  char32_t unit_at(Text text, size_t offset) const {
    if (offset + unit_ > text.size) return 0;
    return encoding_ != nullptr ? encoding_->unit_at(text.data + offset) : text.data[offset];
  }
  char32_t unit_before(Text text, size_t offset) const {
    return offset < unit_ ? 0 : unit_at(text, offset - unit_);
  }

  std::shared_ptr<const WordRule> rule_;
  const Encoding* encoding_;
  size_t unit_;
};

class AlignmentScan {
 public:
  AlignmentScan(const detail::Engine& engine, const Encoding& encoding)
      : engine_(engine), encoding_(encoding) {}

  void operator()(const detail::PieceText& piece, detail::Cursor& cursor,
                  const std::function<bool(const detail::Match&)>& go_on) {
    const size_t unit = encoding_.unit();
    const size_t reach = engine_.reach() * unit;
    // The decoded text of so many starts stays in the core's cache.
    const size_t step = std::max(16 * detail::kib, reach);
    for (size_t begin = cursor.next; begin < piece.end; begin += step) {
      const size_t end = std::min(piece.end, begin + step);
      const size_t from = detail::minus_or_zero(begin, engine_.shape().before() + unit);
      matches_.clear();
      for (size_t first = from; first < from + unit; ++first) {
        decode(piece.text.view().substr(0, end + reach), first);
        add_matches(begin, end);
      }
      std::ranges::stable_sort(matches_, {}, &detail::Match::offset);
      if (!std::ranges::all_of(matches_, go_on)) return;
    }
  }

 private:
  void decode(std::string_view bytes, size_t at) {
    // Two bytes give up to three, and a whole `Character` is copied each time.
    utf8_.resize(2 * detail::minus_or_zero(bytes.size(), at) + sizeof(Character::utf8));
    origins_.resize(utf8_.size());
    size_t size = 0;
    while (at + encoding_.unit() <= bytes.size()) {
      const Character character = encoding_.character_at(bytes.substr(at));
      if (character.size == 0) break;
      std::ranges::copy(character.utf8, &utf8_[size]);
      std::fill_n(&origins_[size], 4, at);
      size += character.utf8_size;
      at += character.size;
    }
    utf8_.resize(size);
    origins_[size] = at;
  }

  void add_matches(size_t begin, size_t end) {
    const Text text(utf8_.data(), utf8_.size());
    detail::Cursor cursor(0, Overlap::yes);
    engine_.each_batch(text, engine_.starts(text), cursor, 0, [&](const detail::MatchBatch& found) {
      for (size_t i = 0; i < found.size(); ++i) {
        const size_t offset = origins_[found[i].offset];
        const auto length = static_cast<std::uint32_t>(origins_[found[i].end()] - offset);
        if (offset >= begin && offset < end)
          matches_.push_back({offset, {length, found[i].extent.pattern}});
      }
      return true;
    });
  }

  const detail::Engine& engine_;
  const Encoding& encoding_;
  std::vector<detail::Byte> utf8_;
  std::vector<size_t> origins_;  // in the piece, of the character that has each byte of `utf8_`
  std::vector<detail::Match> matches_;
};

}  // namespace

std::shared_ptr<const detail::WordRule> wide_words(std::shared_ptr<const detail::WordRule> rule,
                                                   const Encoding* encoding) {
  return std::make_shared<const WideWords>(std::move(rule), encoding);
}

detail::MatchSource at_each_alignment(const detail::Engine& engine, const Encoding& encoding) {
  return AlignmentScan(engine, encoding);
}

}  // namespace leapfind::files
