#include "unicode/text_folder.hpp"

#include <algorithm>

#include "core/messages.hpp"

namespace leapfind::detail {

TextFolder::TextFolder(const Repertoire& repertoire, const Target& target)
    : repertoire_(repertoire),
      replacements_(replacements_for(repertoire)),
      filter_(first_pairs()),
      loop_(pair_loop(target)) {}

std::vector<TextFolder::Replacement> TextFolder::replacements_for(const Repertoire& repertoire) {
  std::vector<Replacement> replacements;
  for (const Character& character : repertoire.characters()) {
    const auto own = std::bit_cast<std::array<Byte, 4>>(character.utf8);
    const Text before(own.data(), character.size);
    Replacement& replacement = replacements.emplace_back();
    repertoire.each_code(before, 0, before.size, [&](char32_t code) {
      replacement.size += static_cast<Byte>(store_utf8(code, &replacement.bytes[replacement.size]));
    });
    const Text after(replacement.bytes.data(), replacement.size);
    replacement.needed = before.size > 1 && (character.combining || after.view() != before.view());
  }
  return replacements;
}

std::vector<std::uint16_t> TextFolder::first_pairs() const {
  std::vector<std::uint16_t> pairs;
  for (size_t i = 0; i < replacements_.size(); ++i) {
    if (replacements_[i].needed)
      pairs.push_back(static_cast<std::uint16_t>(repertoire_.characters()[i].utf8));
  }
  return pairs;
}

class TextFolder::Writer {
 public:
  Writer(const TextFolder& folder, Text text, size_t begin, FoldedText& folded)
      : folder_(folder), text_(text), folded_(folded), read_(begin) {
    folded.origin_ = begin;
    folded.changes_[0] = {};
  }

  size_t read() const { return read_; }
  size_t room() const {
    return changes_ == FoldedText::most_changes ? 0 : minus_or_zero(FoldedText::usual_size, size_);
  }

  void copy_until(size_t end) {
    constexpr size_t piece = 64;
    const size_t length = end - read_;
    if (end + piece <= text_.size) {
      // A fixed length is copied without a call, and mostly without a second round.
      size_t done = 0;
      do {
        std::memcpy(&folded_.bytes_[size_ + done], text_.data + read_ + done, piece);
      } while ((done += piece) < length);
    } else {
      std::memcpy(&folded_.bytes_[size_], text_.data + read_, length);
    }
    size_ += length;
    read_ = end;
  }

  // For a character that has passed the filter.
  void rewrite(size_t offset) {
    const Repertoire& repertoire = folder_.repertoire_;
    const Character* const character = repertoire.character_at(text_, offset);
    if (character == nullptr) return;
    const Replacement& replacement =
        folder_.replacements_[static_cast<size_t>(character - repertoire.characters().data())];
    if (!replacement.needed) return;
    copy_until(offset);
    const size_t begin = size_;
    read_ += character->size;
    if (repertoire.is_mark_at(text_, read_)) [[unlikely]] {
      sort_marks(offset);
    } else {
      std::memcpy(&folded_.bytes_[size_], replacement.bytes.data(), replacement.bytes.size());
      size_ += replacement.size;
      if (character->count == 1 && replacement.size == character->size) return;
    }
    // Accents that leave nothing belong to the byte before them, or else move the origin.
    folded_.changes_[size_ == 0 ? 0 : ++changes_] = {
        static_cast<std::uint16_t>(std::min(begin, minus_or_zero(size_, 1))),
        static_cast<std::uint16_t>(size_), static_cast<std::uint16_t>(read_ - folded_.origin_)};
  }

  void finish(bool complete) {
    folded_.size_ = size_;
    folded_.complete_ = complete;
    folded_.changes_[changes_ + 1].begin = UINT16_MAX;
  }

 private:
  // Rewrites the character at `offset` together with the marks after it. If they are too many for
  // any pattern, they become a byte that no pattern has.
  void sort_marks(size_t offset) {
    const Repertoire& repertoire = folder_.repertoire_;
    const auto is_dropped = [](const Character& one) { return one.room[0].code == dropped_accent; };
    size_t accents = is_dropped(*repertoire.character_at(text_, offset)) ? 1 : 0;
    for (size_t marks = 0; marks < FoldedText::longest_pattern; ++marks) {
      const Character* const mark = repertoire.character_at(text_, read_);
      if (mark == nullptr || !mark->combining) break;
      read_ += mark->size;
      accents += is_dropped(*mark) ? 1U : 0U;
    }
    size_t length = accents > most_accents ? npos : 0;
    repertoire.each_code(text_, offset, read_, [&](char32_t code) {
      if (length <= FoldedText::longest_pattern)
        length += store_utf8(code, &folded_.bytes_[size_ + length]);
    });
    if (length > FoldedText::longest_pattern) folded_.bytes_[size_] = 0xFF;
    size_ += length > FoldedText::longest_pattern ? 1 : length;
  }

  const TextFolder& folder_;
  const Text text_;
  FoldedText& folded_;
  size_t read_;
  size_t size_ = 0;
  size_t changes_ = 0;
};

size_t TextFolder::first_change(Text text, size_t begin, size_t end) const {
  for (; begin < end; begin += PairFilter::block) {
    uint64_t passed = 0;
    loop_(filter_, text, begin, {&passed, 1});
    if (passed != 0) return std::min(end, begin + lowest_bit(passed));
  }
  return end;
}

void TextFolder::fold(Text text, size_t begin, size_t end, FoldedText& folded) const {
  constexpr size_t block = PairFilter::block;
  Writer writer(*this, text, begin, folded);
  std::array<uint64_t, 16> passed;
  // What lies before a character has to fit too.
  const auto fits = [&](size_t offset) { return offset - writer.read() < writer.room(); };
  size_t stop = end;
  for (size_t base = begin; base < stop;) {
    const auto words =
        std::span(passed).first(std::min(passed.size(), (stop - base - 1) / block + 1));
    loop_(filter_, text, base, words);
    for (size_t word = 0; word < words.size(); ++word) {
      for (uint64_t bits = words[word]; bits != 0; bits &= bits - 1) {
        const size_t offset = base + word * block + lowest_bit(bits);
        if (offset >= writer.read() && offset < end && fits(offset)) writer.rewrite(offset);
      }
    }
    base += words.size() * block;
    // Characters that shrink leave room for more of the text, so the stop may move on.
    stop = std::min(end, writer.read() + writer.room());
  }
  if (stop > writer.read()) writer.copy_until(stop);
  writer.finish(writer.read() >= end);
}

}  // namespace leapfind::detail
