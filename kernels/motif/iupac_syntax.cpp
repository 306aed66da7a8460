// The IUPAC nucleotide codes (Cornish-Bowden, 1985).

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
  IupacReader(std::string_view text, const PositionSink& sink)
      : SyntaxReader("nucleotide code", text, sink) {}

  void read() {
    while (!at_end()) {
      // Primers are often written in threes.
      if (take(" ") || take("\t") || take("\r") || take("\n")) continue;
      const size_t allowed = bases_of(static_cast<Byte>(text_[at_]));
      if (allowed == 0) refuse(at_, "the codes are A C G T U R Y S W K M B D H V N");
      ByteSet set;
      for (size_t bases = allowed; bases != 0; bases = (bases - 1) & allowed)
        set.add(static_cast<Byte>(iupac_codes[bases]));
      if (set.has('T')) set.add('U');
      emit(set.with_both_cases(), 1, at_);
      ++at_;
    }
  }
};

}  // namespace

void read_iupac(std::string_view text, const PositionSink& sink) { IupacReader(text, sink).read(); }

Byte complement_of(Byte code) {
  const size_t bases = bases_of(code);
  if (bases == 0) return code;
  const size_t mirrored = (bases & 1) << 3 | (bases & 2) << 1 | (bases & 4) >> 1 | bases >> 3;
  return static_cast<Byte>(iupac_codes[mirrored] | (code & case_bit));
}

}  // namespace leapfind::detail
