#include "unicode/folded_set.hpp"

#include "core/messages.hpp"
#include "unicode/text_folder.hpp"
#include "unicode/unicode_problem.hpp"

namespace leapfind::detail {
namespace {

// A member of the group. It has no tables of its own, so that a long list is quick to prepare.
class FoldedPattern final : public UnicodeMember {
 public:
  FoldedPattern(std::shared_ptr<const Repertoire> repertoire, std::string_view utf8,
                std::u32string codes)
      : UnicodeMember(*repertoire, utf8, codes),
        shared_(std::move(repertoire)),
        codes_(std::move(codes)) {}

  size_t length_at(Text text, size_t start, size_t& work) const override {
    size_t end = start;
    size_t count = 0;
    for (;; ++work) {
      const Character* const character = shared_->character_at(text, end);
      const bool is_dropped = character != nullptr && character->room[0].code == dropped_accent;
      if (count >= codes_.size() && !is_dropped) break;
      if (character == nullptr) return 0;
      count += is_dropped ? 0 : character->count;
      end += character->size;
    }
    bool equal = count == codes_.size() && !shared_->is_mark_at(text, start) &&
                 !shared_->is_mark_at(text, end);
    size_t index = 0;
    shared_->each_code(text, start, end,
                       [&](char32_t code) { equal = equal && code == codes_[index++]; });
    return equal ? end - start : 0;
  }

 private:
  std::shared_ptr<const Repertoire> shared_;
  std::u32string codes_;
};

// Passes the characters that folding may change.
class ChangePrefilter final : public Prefilter {
 public:
  ChangePrefilter(const TextFolder& folder, const VectorCosts& costs)
      : Prefilter(4 * (costs.shuffle + 2 * costs.operation) + costs.mask), folder_(folder) {}

  size_t first_possible(const Text& text, size_t begin, size_t end) const noexcept override {
    return folder_.first_change(text, begin, end);
  }

 private:
  const TextFolder& folder_;
};

class FoldedGroup final : public MemberGroup {
 public:
  struct Lengths {
    size_t folded = 0;    // of the longest normal form
    size_t original = 0;  // of the longest match
  };

  FoldedGroup(std::shared_ptr<const Repertoire> repertoire, const Target& target,
              std::vector<uint32_t> members, Lengths longest, LiteralSearch forms)
      : repertoire_(std::move(repertoire)),
        folder_(*repertoire_, target),
        members_(std::move(members)),
        longest_(longest),
        forms_(std::move(forms)) {
    const Dictionary& dictionary = forms_.problem->dictionary();
    if (dictionary.overlapping()) return;
    shorter_.resize(members_.size());
    for (size_t entry = 0; entry < dictionary.size(); ++entry) {
      if (dictionary.prefix_of(entry) != no_entry)
        shorter_[dictionary.winner_with(entry).pattern] =
            dictionary.winner_with(dictionary.prefix_of(entry));
    }
  }

  std::span<const uint32_t> members() const override { return members_; }
  std::string describe() const override {
    return "by an exact set on the folded text: " + std::to_string(members_.size());
  }

  // A match has a character that changes, or else is the normal form itself.
  OwnedPrefilter make_prefilter(const ShortSearchOptions& options) const override {
    std::vector<OwnedPrefilter> parts;
    parts.push_back(within(longest_.original, std::make_unique<const ChangePrefilter>(
                                                  folder_, options.costs.of(options.target))));
    parts.push_back(forms_.problem->make_prefilter(options));
    return any_of(std::move(parts));
  }

  bool gather(const Scan& scan, BlockMatches& matches) const override {
    // A match has at most four bytes for each byte of the normal form, and four more to look ahead.
    static_assert(BlockMatches::most_starts + 4 * (FoldedText::longest_pattern + 1) <=
                  FoldedText::longest_original);
    static_assert(BlockMatches::most_starts +
                      (4 + 2 * most_accents) * (max_unaccented_pattern_length + 1) <=
                  FoldedText::longest_original);
    FoldedText folded;
    Cursor cursor;
    cursor.any_order = true;
    // The exact set's planner should know that these pieces are of a longer text.
    cursor.size_hint = std::max(scan.cursor.size_hint, scan.text.size);
    for (size_t begin = matches.begin(); begin < matches.end();) {
      folder_.fold(scan.text, begin, std::min(scan.text.size, matches.end() + longest_.original),
                   folded);
      const size_t starts = folded.text().size - (folded.is_complete() ? 0 : longest_.folded);
      FoldedText::Reader reader(folded);
      cursor.seek(0);
      if (!search(scan.text, folded, starts, reader, cursor, matches) || folded.is_complete())
        break;
      begin = reader.original_from(starts);
    }
    return true;
  }

 private:
  // Returns false once the block has ended.
  bool search(Text text, const FoldedText& folded, size_t starts, FoldedText::Reader& reader,
              Cursor& cursor, BlockMatches& matches) const {
    LiteralSearch::Found found;
    while (const size_t count = forms_.collect(folded.text(), starts, cursor, found)) {
      for (size_t i = 0; i < count; ++i) {
        reader.advance(found.offsets[i]);
        const size_t start = reader.original(found.offsets[i]);
        if (start == npos) continue;
        if (start >= matches.end()) return false;
        if (repertoire_->is_mark_at(text, start)) continue;
        for (Extent form = found.extents[i]; form.length != 0; form = shorter_[form.pattern]) {
          const size_t end = reader.original(found.offsets[i] + form.length);
          const bool added = end != npos && !repertoire_->is_mark_at(text, end) &&
                             matches.add(members_[form.pattern], start, end - start);
          if (added || shorter_.empty()) break;
        }
      }
    }
    return true;
  }

  std::shared_ptr<const Repertoire> repertoire_;
  TextFolder folder_;
  std::vector<uint32_t> members_;
  Lengths longest_;
  LiteralSearch forms_;
  // If only the longest form at each start is found: by form, the one to try if it is no match.
  std::vector<Extent> shorter_;
};

// Tells the marks that some character without a class decomposes into, as U+0F73 does into U+0F71.
class SplitMarks {
 public:
  explicit SplitMarks(Normalizer& normalizer) : normalizer_(normalizer) {}

  bool operator()(char32_t code) {
    const auto [known, added] = known_.try_emplace(code, false);
    if (added && normalizer_.character(code).combining)
      known->second = std::ranges::any_of(
          normalizer_.data().sources_of(code),
          [&](char32_t source) { return !normalizer_.character(source).combining; });
    return known->second;
  }

 private:
  Normalizer& normalizer_;
  std::unordered_map<char32_t, bool> known_;
};

}  // namespace

FoldedSet fold_set(Normalizer& normalizer, std::span<const std::string> patterns, MatchKind kind,
                   const Target& target, const PrepareLiterals& search_for) {
  FoldedSet set{Members(patterns.size()), nullptr};
  SplitMarks is_split_mark(normalizer);
  std::vector<uint32_t> grouped;
  std::vector<std::u32string> forms;
  std::u32string all_codes;
  std::string bytes;
  std::vector<uint32_t> ends;
  FoldedGroup::Lengths longest;
  for (uint32_t index = 0; index < patterns.size(); ++index) {
    std::u32string codes = normalizer.normal_form(patterns[index]);
    const std::string utf8 = utf8_of(codes);
    const size_t most =
        normalizer.ignores_accents() ? max_unaccented_pattern_length : FoldedText::longest_pattern;
    if (utf8.size() > most || std::ranges::any_of(codes, std::ref(is_split_mark))) {
      if (normalizer.ignores_accents())
        throw std::invalid_argument(
            "where accents are ignored, a pattern may have at most " + std::to_string(most) +
            " bytes once decomposed, and no Tibetan U+0F71 (got " + quote(patterns[index]) + ")");
      set.members[index] = std::make_shared<const UnicodeProblem>(normalizer, patterns[index]);
      continue;
    }
    if (bytes.size() + utf8.size() > max_set_bytes)
      throw std::length_error("once folded, the patterns have over 256 MiB");
    grouped.push_back(index);
    all_codes += codes;
    forms.push_back(std::move(codes));
    ends.push_back(static_cast<uint32_t>((bytes += utf8).size()));
    longest.folded = std::max(longest.folded, utf8.size());
  }
  if (grouped.empty()) return set;
  const auto repertoire = std::make_shared<const Repertoire>(normalizer, all_codes);
  for (size_t i = 0; i < grouped.size(); ++i) {
    auto& member = set.members[grouped[i]];
    member = std::make_shared<const FoldedPattern>(repertoire, patterns[grouped[i]],
                                                   std::move(forms[i]));
    longest.original = std::max(longest.original, member->shape().longest);
  }
  set.group = std::make_unique<const FoldedGroup>(
      repertoire, target, std::move(grouped), longest,
      search_for({bytes, ends}, kind == MatchKind::leftmost_longest ? kind : MatchKind::overlapping,
                 normalizer.ignores_case()));
  return set;
}

}  // namespace leapfind::detail
