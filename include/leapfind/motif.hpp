// Searches for a motif, which allows a set of bytes at each position, with up to k mismatches.
#pragma once

#include <leapfind/standard.hpp>

#include <leapfind/leapfind.hpp>

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace leapfind {

/// The most positions in a motif, and the most in one that is sought with mismatches.
inline constexpr std::size_t max_motif_length = 8192;
inline constexpr std::size_t max_inexact_motif_length = 1024;

/// How a pattern is written.
enum class Syntax { literal, hex, iupac, classes };

/// A set of bytes for each position. Bad syntax, and a motif over `max_motif_length`, throw
/// `std::invalid_argument`, which names the position in the text, counting from 1.
class LEAPFIND_API Motif {
 public:
  static Motif literal(std::string_view bytes);
  /// As in YARA, IDA and x64dbg: `48 8D ?5 ? ?? ~00 [4] (E8|E9)`.
  static Motif hex(std::string_view text);
  /// Nucleotide codes, such as `GGNRYCC`. Case is ignored, U is T, and I (inosine) is N. A code in
  /// the searched text matches only where every base that it stands for is allowed. The codes may
  /// be printed as for `plain_sequence`.
  static Motif iupac(std::string_view codes);
  /// Regular expressions of one length: `\d{4}-[01]\d.[^ ]`, with `\w`, `\s` and `\xNN` too.
  /// Classes are ASCII, and `.` is any byte.
  static Motif classes(std::string_view text);

  /// The motif of the other strand. Bytes that are no nucleotide codes stay as they are. A pairs
  /// with T or with U, whichever the motif has, and with both if it has neither.
  Motif reverse_complement() const;

  Syntax syntax() const noexcept { return syntax_; }
  std::size_t size() const noexcept { return positions_.size(); }
  /// The only bytes that it matches, or nothing if some position allows more than one.
  std::optional<std::string> bytes() const;
  /// The positions at which `window`, as far as it goes, has a byte that is not allowed.
  std::vector<std::size_t> mismatches(std::string_view window, bool ignore_case = false) const;

 private:
  friend detail::Access;
  using Positions = std::vector<std::array<std::uint64_t, 4>>;
  Motif(Positions positions, Syntax syntax)
      : positions_(std::move(positions)), syntax_(syntax), u_is_t_(syntax == Syntax::iupac) {}

  Positions positions_;
  Syntax syntax_;
  bool u_is_t_;
};

/// As `Motif::hex(text).bytes()`, for any number of bytes. Gaps give nothing, as wildcards do.
LEAPFIND_API std::optional<std::string> bytes_from_hex(std::string_view text);

/// A sequence without the blanks and the end marks with which it is printed: `5'-ACG TGA-3'` gives
/// `ACGTGA`. One that is written from its 3' end is turned round.
LEAPFIND_API std::string plain_sequence(std::string_view printed);

/// How to prepare a `MotifSearcher`. The last four are as in `Options`.
struct MotifOptions {
  /// A window matches if at most this many of its bytes lie outside their position's set.
  std::size_t mismatches = 0;
  /// A set that has an ASCII letter gets its other case too.
  bool ignore_case = false;
  SampleText sample{};
  std::string kernel{};
  std::optional<Profile> profile{};
  bool whole_words = false;
};

/// A motif, prepared once for any number of searches.
class LEAPFIND_API MotifSearcher : public PreparedSearch {
 public:
  /// Throws `std::invalid_argument` for a bad plan, or for mismatches in a motif that is over
  /// `max_inexact_motif_length`.
  explicit MotifSearcher(const Motif& motif, const MotifOptions& options = {});

  /// The number of mismatches in the window at `offset`, or `npos` if it does not fit the text.
  std::size_t mismatches(std::string_view text, std::size_t offset) const noexcept;
  template <ByteRange Range>
  std::size_t mismatches(const Range& text, std::size_t offset) const noexcept {
    return mismatches(as_text(text), offset);
  }

 private:
  std::shared_ptr<const Motif> motif_;  // with both cases, if case is ignored
};

}  // namespace leapfind
