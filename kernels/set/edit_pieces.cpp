#include "set/edit_pieces.hpp"

#include "edit/edit_problem.hpp"
#include "set/inner_cursor.hpp"

namespace leapfind::detail {
namespace {

// A longer piece is no rarer.
constexpr size_t longest_edit_piece = 32;

// A piece, and two words' worth of its pattern's positions.
struct EditPiece {
  static constexpr size_t word = sizeof(uint64_t);

  EditPiece(const EditProblem& problem, uint32_t index, const ExactPieces::Piece& piece)
      : member(index), position(static_cast<std::uint16_t>(piece.position)) {
    // The piece itself is known to agree, so the words lie beside it where they can.
    const size_t m = problem.size();
    const size_t after = piece.position + piece.pattern.size;
    const bool on_both_sides = piece.position >= word && after + word <= m;
    const size_t on_one_side =
        std::min(piece.position > m - after ? minus_or_zero(piece.position, 2 * word) : after,
                 minus_or_zero(m, 2 * word));
    firsts = {static_cast<std::uint16_t>(on_both_sides ? piece.position - word : on_one_side),
              static_cast<std::uint16_t>(on_both_sides ? after : on_one_side + word)};
    for (size_t i = 0; i < 2 * word && firsts[i / word] + i % word < m; ++i) {
      const ByteSet allowed{problem.positions()[firsts[i / word] + i % word]};
      const auto mask = static_cast<Byte>(~ByteClass(allowed).differing_bits());
      masks[i / word] |= uint64_t{mask} << 8 * (i % word);
      values[i / word] |= uint64_t{allowed.lowest()} << 8 * (i % word);
    }
  }

  // `start` is where a match would begin if it had no insertion or deletion. What no edit touches
  // agrees with the text within k bytes of its place. An edit touches one position, and two pairs
  // of neighbours.
  bool may_match(Text text, size_t start, size_t k) const {
    const size_t from = start + firsts[0] - k;
    if (from > text.size || start + firsts[1] + k + word > text.size) return true;
    constexpr uint64_t high = in_every_byte(0x80);
    uint64_t lone = 0;
    uint64_t pairs = 0;
    for (size_t half = 0; half < 2; ++half) {
      uint64_t never_alone = high;
      uint64_t never_in_pairs = high;
      for (size_t shift = 0; shift <= 2 * k; ++shift) {
        const uint64_t difference =
            (load<uint64_t>(text.data + (start + firsts[half] + shift - k)) ^ values[half]) &
            masks[half];
        const uint64_t unequal = ((difference & ~high) + ~high) | difference;
        never_alone &= unequal;
        never_in_pairs &= unequal | unequal >> 8;
      }
      lone += never_alone >> 7;
      pairs += never_in_pairs >> 7;
    }
    const auto sum_of = [](uint64_t counts) { return counts * in_every_byte(1) >> 56; };
    return sum_of(lone) <= k && sum_of(pairs) <= 2 * k;
  }

  std::array<uint64_t, 2> values{};
  std::array<uint64_t, 2> masks{};  // the bits in which all the bytes that a position allows agree
  uint32_t member;
  std::uint16_t position;
  std::array<std::uint16_t, 2> firsts{};  // each word's first position
};

class PiecedEdits final : public MemberGroup {
 public:
  PiecedEdits(const Members& all, std::vector<uint32_t> members, std::vector<EditPiece> pieces,
              LiteralSearch search)
      : members_(std::move(members)),
        pieces_(std::move(pieces)),
        edits_(all[0]->as<EditProblem>().edits()),
        furthest_(std::ranges::max(pieces_, {}, &EditPiece::position).position + edits_),
        search_(std::move(search)) {
    problems_.reserve(all.size());
    for (const auto& member : all) problems_.push_back(&member->as<EditProblem>());
  }

  std::span<const uint32_t> members() const override { return members_; }
  std::string describe() const override {
    return "by an exact set of their pieces: " + std::to_string(members_.size());
  }
  OwnedPrefilter make_prefilter(const ShortSearchOptions& options) const override {
    return within(furthest_, search_.problem->make_prefilter(options));
  }

  bool gather(const Scan& scan, BlockMatches& matches) const override {
    if (!gather_by_pieces(scan, matches)) {
      for (const uint32_t member : members_) decide(member, scan, matches.begin(), npos, matches);
    }
    return true;
  }

 private:
  // Gives up once it has cost as much as the recurrence would on every byte, for every member.
  bool gather_by_pieces(const Scan& scan, BlockMatches& matches) const {
    const size_t budget = members_.size() * (matches.end() - matches.begin() + furthest_ + 64);
    const FoundPatterns* const found_patterns = scan.cursor.found;
    size_t work = 0;
    InnerCursor cursor(this, scan, matches.begin(), matches);
    LiteralSearch::Found found;
    while (const size_t count =
               search_.collect(scan.text, matches.end() + furthest_, cursor, found)) {
      // The pieces of a large set lie outside the caches. Here their misses overlap.
      for (size_t i = 0; i < count; ++i) prefetch_object(&pieces_[found.extents[i].pattern]);
      for (size_t i = 0; i < count; ++i) {
        const EditPiece& piece = pieces_[found.extents[i].pattern];
        const size_t offset = found.offsets[i];
        if ((work += 2) > budget) return false;
        if (!piece.may_match(scan.text, offset - piece.position, edits_) ||
            (found_patterns != nullptr && found_patterns->has(piece.member)))
          continue;
        work += problems_[piece.member]->shape().longest + 4 * edits_;
        decide(piece.member, scan, minus_or_zero(offset, piece.position + edits_),
               minus_or_zero(offset + edits_ + 1, piece.position), matches);
      }
    }
    return true;
  }

  // Adds a member's matches that start in [begin, end), as far as those lie in the block.
  LEAPFIND_NOINLINE void decide(size_t member, const Scan& scan, size_t begin, size_t end,
                                BlockMatches& matches) const {
    const EditProblem& problem = *problems_[member];
    end = std::min({end, matches.end(), scan.text.starts(problem.shape().shortest)});
    Cursor cursor(std::max(begin, matches.begin()));
    cursor.rows = scan.cursor.rows;
    MatchBuffer<16> found;
    while (cursor.next < end) {
      Scan inner{scan.text, cursor, MatchWriter(found.offsets, found.extents.data())};
      cursor.scratch.enter(this, cursor.next);
      cursor.scratch.leave(cursor.next = scan_every_end(problem, inner, cursor.next, end));
      for (size_t i = 0; i < inner.output.found(); ++i)
        matches.add(member, found.offsets[i], found.extents[i].length);
    }
  }

  std::vector<const EditProblem*> problems_;  // of all the set's members
  std::vector<uint32_t> members_;
  std::vector<EditPiece> pieces_;
  size_t edits_;
  size_t furthest_;  // that a piece lies from its match's start
  LiteralSearch search_;
};

double chance_of_pieces(const ExactPieces& pieces, const TextModel& text) {
  double sum = 0;
  for (size_t index = 0; index < pieces.size(); ++index) {
    const ExactPattern& piece = pieces[index].pattern;
    double chance = 1;
    for (size_t i = 0; i < std::min(piece.size, longest_edit_piece); ++i)
      chance *= text.bytes.match_chance(piece, i);
    sum += chance;
  }
  return sum;
}

}  // namespace

std::unique_ptr<const MemberGroup> group_by_pieces(const Members& members,
                                                   const GroupingRules& rules,
                                                   const PrepareLiterals& search_for) {
  if (members.size() < rules.fewest_for_exact_set) return nullptr;
  const TextModel text = text_suggested_by(members);
  std::vector<uint32_t> chosen;
  std::vector<EditPiece> pieces;
  OwnedPatternList literals;
  bool caseless = false;
  for (uint32_t index = 0; index < members.size(); ++index) {
    const auto& problem = members[index]->as<EditProblem>();
    const ExactPieces& own = problem.pieces();
    // A piece that is found costs as much as the member's own pass over this many bytes, in the
    // `edit_sets` suite. In a short pattern, too few other positions are left to turn it down
    // quickly. But the passes of very many members are slow too, since their tables leave the
    // caches.
    const double bytes_for_a_piece =
        problem.size() > 4 * problem.edits() || members.size() > 8 * kib ? 100 : 2000;
    if (own.size() == 0 || chance_of_pieces(own, text) * bytes_for_a_piece > 1) continue;
    chosen.push_back(index);
    for (size_t i = 0; i < own.size(); ++i) {
      const ExactPattern& piece = own[i].pattern;
      literals.add(static_cast<uint32_t>(pieces.size()),
                   Text(piece.bytes, std::min(piece.size, longest_edit_piece)).view());
      pieces.emplace_back(problem, index, own[i]);
      caseless = caseless || piece.caseless();
    }
  }
  if (chosen.size() < rules.fewest_for_exact_set) return nullptr;
  return std::make_unique<const PiecedEdits>(
      members, std::move(chosen), std::move(pieces),
      search_for(literals.view(), MatchKind::overlapping, caseless));
}

}  // namespace leapfind::detail
