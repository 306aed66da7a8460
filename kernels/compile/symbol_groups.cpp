#include "compile/symbol_groups.hpp"

#include "edit/edit_problem.hpp"
#include "set/general_set.hpp"

namespace leapfind::detail {
namespace {

// A match has at most m + k symbols, and there are fewer edits than positions.
constexpr size_t most_match_symbols = 2 * max_edit_pattern_length;

// The offset of the first byte beyond ASCII in [begin, end), or `end`.
size_t ascii_end(const Text& text, size_t begin, size_t end) {
  constexpr size_t step = 32;
  for (; begin + step <= end; begin += step) {
    uint64_t all = 0;
    for (size_t i = 0; i < step; i += 8) all |= load<uint64_t>(text.data + begin + i);
    if ((all & in_every_byte(0x80)) != 0) break;
  }
  while (begin + 8 <= end && (load<uint64_t>(text.data + begin) & in_every_byte(0x80)) == 0)
    begin += 8;
  while (begin < end && text.data[begin] < 0x80) ++begin;
  return begin;
}

// ASCII stands for itself, so the prefilter for the symbols serves as far as the text is ASCII.
class AsciiPrefilter final : public Prefilter {
 public:
  AsciiPrefilter(OwnedPrefilter for_symbols, size_t longest)
      : Prefilter(for_symbols->cost()), for_symbols_(std::move(for_symbols)), longest_(longest) {}

  size_t first_possible(const Text& text, size_t begin, size_t end) const noexcept override {
    const size_t limit = std::min(text.size, end + longest_);
    if (const size_t plain = ascii_end(text, begin, limit); plain < limit)
      end = std::max(begin, minus_or_zero(plain, longest_));
    return begin < end ? for_symbols_->first_possible(text, begin, end) : begin;
  }

 private:
  OwnedPrefilter for_symbols_;
  size_t longest_;
};

class SymbolGroup : public EngineGroup {
 public:
  SymbolGroup(GroupParts parts, SymbolCoder coder, const Placement& placement)
      : EngineGroup(std::move(parts)), coder_(std::move(coder)), placement_(placement) {}

  MatchShape shape() const final {
    MatchShape shape = engine().shape();
    if (!coder_.counts_characters()) return shape;
    shape.longest *= 4;
    // The three bytes before an offset tell whether a character starts there.
    shape.behind = 4 * shape.behind + 3;
    return shape;
  }

  OwnedPrefilter make_prefilter(const ShortSearchOptions& options) const override {
    OwnedPrefilter own = EngineGroup::make_prefilter(options);
    if (own == nullptr || !coder_.counts_characters()) return own;
    return std::make_unique<const AsciiPrefilter>(std::move(own), engine().shape().longest);
  }

  size_t differences(size_t own, Text bytes) const noexcept final {
    std::array<Byte, most_match_symbols> symbols;
    size_t offset = 0;
    const size_t count = coder_.convert(bytes, bytes.size, offset, bytes.size, symbols);
    return offset < bytes.size ? npos : EngineGroup::differences(own, {symbols.data(), count});
  }
  std::string cigar(size_t own, Text bytes) const final {
    return EngineGroup::cigar(own, Text(coder_.symbols_of(bytes.view())));
  }

 protected:
  // The whole units of a row that lie within the window.
  struct RowWindow {
    PlacedRow row;
    RowUnits units;
    size_t begin;
    size_t end;
  };

  RowWindow window_around(const Scan& scan, size_t offset) const {
    const PlacedRow row = PlacedRow::around(scan, offset);
    const RowUnits units(scan.text, row, coder_.counts_characters());
    return {row, units, units.boundary_from(row.offset_of(placement_.min_start)),
            units.boundary_until(row.offset_of(placement_.max_end))};
  }

  SymbolCoder coder_;
  Placement placement_;
};

// The symbols of some successive rows' windows, end to end.
class ConvertedRows final : public RowFinder {
 public:
  // Besides its starts, a stretch needs 2k symbols before them and m + k + 1 after them.
  static constexpr size_t capacity = 4 * max_edit_pattern_length + 512;

  struct Stretch {
    uint32_t begin;  // among the symbols
    uint32_t end;
    size_t first_byte;
    size_t row_end;
  };
  // A symbol within a stretch, from which the bytes of the later ones can be counted.
  struct Milestone {
    size_t symbol;
    size_t byte;
  };

  const Stretch& stretch_around(size_t symbol) const {
    return *std::ranges::upper_bound(stretches.data(), stretches.data() + count - 1, symbol, {},
                                     &Stretch::end);
  }
  Row row_around(size_t symbol) override {
    const Stretch& stretch = stretch_around(symbol);
    return {stretch.begin, stretch.end};
  }

  std::array<Byte, capacity> symbols;
  std::array<Stretch, 64> stretches;
  std::array<Milestone, 32> milestones;
  size_t size = 0;
  size_t count = 0;
  size_t milestone_count = 0;
  // The starts to decide, among the symbols.
  size_t first_start = 0;
  size_t end_of_starts = 0;
};

// Searches the text itself where that is ASCII, and elsewhere its symbols.
class ConvertingGroup final : public SymbolGroup {
 public:
  ConvertingGroup(GroupParts parts, SymbolCoder coder, const Placement& placement,
                  PieceFilter filter)
      : SymbolGroup(std::move(parts), std::move(coder), placement), filter_(std::move(filter)) {}

 private:
  // Setting a search up costs about as much as converting this many bytes.
  static constexpr size_t fewest_starts = 4 * kib;
  static constexpr size_t most_starts = 16 * kib;
  // The bytes that can be converted in the time that it takes to find a piece and to start a search
  // around it. Rows, and characters of three or four bytes, are slower to convert.
  static size_t bytes_worth_a_piece(const Scan& scan, size_t at) {
    const std::string_view ahead = scan.text.view().substr(at, 64);
    const auto long_leads =
        std::ranges::count_if(ahead, [](char byte) { return static_cast<Byte>(byte) >= 0xE0; });
    return scan.cursor.rows != nullptr || long_leads > 2 ? 256 : kib;
  }

  void search(const Scan& scan, size_t at, size_t end, BlockMatches& matches) const override {
    // Where pieces lie close together, this much of the text beyond one is converted too.
    size_t beyond = 1;
    while (at < (end = std::min(end, matches.end()))) {
      const size_t plain = placement_.is_anywhere() ? ascii_starts_end(scan.text, at, end) : at;
      if (plain == end || plain >= at + fewest_starts) {
        EngineGroup::search(scan, at, plain, matches);
        at = plain;
        continue;
      }
      size_t stop = std::min(end, at + most_starts);
      if (filter_.engine != nullptr) {
        const size_t piece = next_piece(scan, at, end);
        if (piece == npos) return;
        const size_t earliest = minus_or_zero(piece, filter_.longest_match);
        const size_t nearby = bytes_worth_a_piece(scan, at);
        beyond = earliest > at + nearby ? std::max<size_t>(1, beyond / 4)
                                        : std::min(most_starts, 2 * beyond + nearby / 8);
        stop = std::min(end, piece + beyond);
        at = std::max(at, earliest);
      }
      while (at < std::min(stop, matches.end())) at = search_symbols(scan, at, stop, matches);
    }
  }

  // The end of the starts from `at` on that only ASCII decides, which may be too early.
  size_t ascii_starts_end(Text text, size_t at, size_t end) const {
    const MatchShape& own = engine().shape();
    const size_t limit = std::min(text.size, end + own.longest);
    const size_t checked = ascii_end(text, minus_or_zero(at, own.behind), limit);
    return checked == limit ? end : minus_or_zero(checked, own.longest);
  }

  LEAPFIND_NOINLINE size_t next_piece(const Scan& scan, size_t at, size_t end) const {
    const Engine& pieces = *filter_.engine;
    Cursor cursor(at);
    cursor.size_hint = std::max(scan.cursor.size_hint, scan.text.size);
    return pieces
        .first(scan.text, std::min(pieces.starts(scan.text), end + filter_.longest_match), cursor)
        .offset;
  }

  // Converts what the starts from `at` on need, as far as there is room. Returns the next start.
  size_t convert(const Scan& scan, size_t at, size_t end, ConvertedRows& rows) const {
    const MatchShape& own = engine().shape();
    const size_t room_for_starts = ConvertedRows::capacity - own.longest;
    while (at < end && rows.count < rows.stretches.size() &&
           rows.size + own.behind < room_for_starts) {
      const RowWindow window = window_around(scan, at);
      const size_t first = window.units.boundary_from(std::clamp(at, window.begin, window.row.end));
      if (first >= window.end) {
        at = std::max(window.row.end, at + 1);
        continue;
      }
      if (first >= end) return end;
      size_t byte = window.units.back(first, own.behind, window.begin);
      ConvertedRows::Stretch& stretch = rows.stretches[rows.count++];
      stretch = {static_cast<uint32_t>(rows.size), 0, byte, window.row.end};
      const auto append = [&](size_t stop, size_t most) {
        rows.size += coder_.convert(scan.text, window.row.end, byte, stop,
                                    std::span(rows.symbols).subspan(rows.size, most));
      };
      append(first, own.behind);
      if (rows.count == 1) rows.first_start = rows.size;
      constexpr size_t between_milestones = 512;
      const size_t stop = std::min(end, window.end);
      for (; byte + between_milestones < stop && rows.size + between_milestones < room_for_starts &&
             rows.milestone_count < rows.milestones.size();
           rows.milestones[rows.milestone_count++] = {rows.size, byte})
        append(byte + between_milestones, room_for_starts - rows.size);
      append(stop, room_for_starts - rows.size);
      rows.end_of_starts = rows.size;
      at = byte;
      append(window.end, own.longest);
      stretch.end = static_cast<uint32_t>(rows.size);
      if (at < window.end) break;
      at = window.row.end;
    }
    return at;
  }

  // Not inlined, so that the symbols are off the stack while another engine searches.
  LEAPFIND_NOINLINE size_t search_symbols(const Scan& scan, size_t at, size_t end,
                                          BlockMatches& matches) const {
    ConvertedRows rows;
    const size_t next = convert(scan, at, end, rows);
    Cursor cursor(rows.first_start);
    cursor.rows = rows.count > 1 ? &rows : nullptr;
    cursor.size_hint = scan.cursor.size_hint;
    // The latest place whose symbol and byte are both known.
    size_t symbol = 0;
    size_t byte = 0;
    std::span milestones = std::span(rows.milestones).first(rows.milestone_count);
    each_match(
        {rows.symbols.data(), rows.size}, rows.end_of_starts, cursor, [&](const Match& match) {
          const ConvertedRows::Stretch& stretch = rows.stretch_around(match.offset);
          if (match.end() > stretch.end) return true;
          for (; !milestones.empty() && milestones[0].symbol <= match.offset;
               milestones = milestones.subspan(1))
            std::tie(symbol, byte) = std::pair(milestones[0].symbol, milestones[0].byte);
          if (symbol <= stretch.begin)
            std::tie(symbol, byte) = std::pair(stretch.begin, stretch.first_byte);
          const RowUnits units(scan.text, {stretch.first_byte, stretch.row_end, 0},
                               coder_.counts_characters());
          byte = units.forward(byte, match.offset - symbol);
          symbol = match.offset;
          if (byte >= matches.end()) return false;
          add(scan, match.extent.pattern, byte, units.forward(byte, match.extent.length), matches);
          return true;
        });
    return next;
  }

  PieceFilter filter_;
};

// Aligns each pattern with one end of each row, since the engine would give a closer match nearby
// in place of the one at the anchor.
class AnchoredEdits final : public SymbolGroup {
 public:
  AnchoredEdits(GroupParts parts, SymbolCoder coder, const Placement& placement)
      : SymbolGroup(std::move(parts), std::move(coder), placement),
        edit_problems_(members_of(engine().problem())) {}

 private:
  void search(const Scan& scan, size_t begin, size_t end, BlockMatches& matches) const override {
    for (size_t at = begin; at < std::min(end, matches.end());) {
      const RowWindow window = window_around(scan, at);
      const bool may_start = placement_.at_start() ? window.row.begin == at &&
                                                         window.row.position_of(window.begin) == 0
                                                   : window.row.end < end + shape().longest;
      if (may_start && at < window.end && window.begin < window.end)
        align(scan, window, begin, matches);
      at = std::max(window.row.end, at + 1);
    }
  }

  LEAPFIND_NOINLINE void align(const Scan& scan, const RowWindow& window, size_t begin,
                               BlockMatches& matches) const {
    const bool from_end = !placement_.at_start();
    std::array<Byte, most_match_symbols> room;
    const size_t most = engine().shape().longest;
    const size_t first =
        from_end ? window.units.back(window.end, most, window.begin) : window.begin;
    size_t last = first;
    const Text symbols(room.data(), coder_.convert(scan.text, window.row.end, last, window.end,
                                                   std::span(room).first(most)));
    if (placement_.at_end() && last != window.row.end) return;
    for (size_t own = 0; own < edit_problems_.size(); ++own) {
      const auto add_affix = [&](size_t length) {
        const size_t inner = window.units.forward(first, from_end ? symbols.size - length : length);
        const size_t start = from_end ? inner : first;
        if (start >= begin && start < matches.end())
          add(scan, own, start, from_end ? last : inner, matches);
      };
      const auto& problem = edit_problems_[own]->as<EditProblem>();
      size_t best_length = 0;
      size_t best_distance = npos;
      problem.each_close_affix(symbols, from_end, [&](size_t length, size_t distance) {
        if (placement_.anchor == Anchor::both && length != symbols.size) return;
        if (problem.every_end() && !from_end) return add_affix(length);
        if (distance <= best_distance)
          std::tie(best_length, best_distance) = std::pair(length, distance);
      });
      if (best_length > 0) add_affix(best_length);
    }
  }

  std::vector<const Problem*> edit_problems_;
};

}  // namespace

std::unique_ptr<const EngineGroup> symbol_group(GroupParts parts, SymbolCoder coder,
                                                const Placement& placement, PieceFilter filter) {
  if (placement.anchor != Anchor::none)
    return std::make_unique<const AnchoredEdits>(std::move(parts), std::move(coder), placement);
  return std::make_unique<const ConvertingGroup>(std::move(parts), std::move(coder), placement,
                                                 std::move(filter));
}

}  // namespace leapfind::detail
