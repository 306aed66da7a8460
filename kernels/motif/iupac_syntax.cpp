// The IUPAC nucleotide codes (Cornish-Bowden, 1985).

#include <algorithm>

#include <leapfind/motif.hpp>

#include "motif/printed_sequence.hpp"
#include "motif/syntax.hpp"

namespace leapfind::detail {
namespace {

// A code's index has a bit for each base that it stands for: A, C, G and T.
constexpr std::string_view iupac_codes = "-ACMGRSVTWYHKDBN";

// 0 for what is no code.
size_t bases_of(Byte code) {
  if (!is_letter(code)) return 0;
  const auto capital = static_cast<char>(code & ~case_bit);
  const size_t index = iupac_codes.find(capital == 'U' ? 'T' : capital);
  return index == std::string_view::npos ? 0 : index;
}

class IupacReader : SyntaxReader {
 public:
  IupacReader(std::string_view text, const TokenSink& sink)
      : SyntaxReader("nucleotide code", text, sink) {}

  void read() {
    const PrintedSequence printed(text_);
    std::vector<std::pair<size_t, Repeat>> places;
    for (at_ = printed.begin; at_ < printed.end && places.size() <= max_motif_length;) {
      const size_t blank = blank_length(rest());
      const size_t place = std::exchange(at_, at_ + std::max<size_t>(blank, 1));
      if (blank == 0) places.emplace_back(place, read_braces());
    }
    if (printed.reversed) std::ranges::reverse(places);
    for (const auto& [place, repeat] : places) read_code(at_ = place, repeat);
  }

 private:
  void read_code(size_t place, Repeat repeat) {
    // Inosine pairs with any base.
    const auto code = static_cast<Byte>(text_[place]);
    const size_t allowed = bases_of((code | case_bit) == 'i' ? 'N' : code);
    if (allowed == 0) refuse(place, "the codes are A C G T U R Y S W K M B D H V N I");
    ByteSet set;
    for (size_t bases = allowed; bases != 0; bases = (bases - 1) & allowed)
      set.add(static_cast<Byte>(iupac_codes[bases]));
    if (set.has('T')) set.add('U');
    if (set.has('N')) set.add('I');
    emit(set.with_both_cases(), repeat, place);
  }
};

}  // namespace

void read_iupac(std::string_view text, const TokenSink& sink) { IupacReader(text, sink).read(); }

Byte complement_of(Byte code) {
  const size_t bases = bases_of(code);
  if (bases == 0) return code;
  const size_t mirrored = (bases & 1) << 3 | (bases & 2) << 1 | (bases & 4) >> 1 | bases >> 3;
  return static_cast<Byte>(iupac_codes[mirrored] | (code & case_bit));
}

}  // namespace leapfind::detail
