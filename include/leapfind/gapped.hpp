// Searches for a motif whose parts lie a varying distance apart.
#pragma once

#include <leapfind/standard.hpp>

#include <leapfind/leapfind.hpp>
#include <leapfind/motif.hpp>

namespace leapfind {

/// The most positions in a gapped motif, counting the longest form of each gap, every alternative,
/// and each mark around or between alternatives. A match has at most `max_motif_length` bytes.
inline constexpr std::size_t max_gapped_positions = 16384;

namespace detail {
struct Token;
}

/// A motif with bounded gaps, repeats and alternatives. Each syntax is that of `Motif`, and more.
/// Bad syntax, a gap with no upper bound, and a motif past a limit throw `std::invalid_argument`,
/// which names the position in the text, counting from 1.
class LEAPFIND_API GappedMotif {
 public:
  /// With jumps such as `[2-8]`, and alternatives of any length, nested too: `(48 85 C0|84 C0)`.
  static GappedMotif hex(std::string_view text);
  /// With `{15,19}` after a code.
  static GappedMotif iupac(std::string_view codes);
  /// With `{1,3}` or `?` after a position.
  static GappedMotif classes(std::string_view text);
  /// Any motif is one, so that a list can have both kinds.
  GappedMotif(const Motif& motif);

  GappedMotif reverse_complement() const;

  Syntax syntax() const noexcept { return syntax_; }
  /// The fewest and the most bytes that it matches.
  std::size_t shortest() const;
  std::size_t longest() const;
  /// The same as a `Motif`, or nothing if it has a gap or alternatives of several bytes.
  std::optional<Motif> fixed() const;

 private:
  friend detail::Access;
  GappedMotif(std::vector<detail::Token> tokens, Syntax syntax, bool u_is_t);

  std::shared_ptr<const std::vector<detail::Token>> tokens_;
  Syntax syntax_;
  bool u_is_t_;
};

/// How to prepare a `GappedSearcher`, as in `MotifOptions`.
struct GappedOptions {
  bool ignore_case = false;
  SampleText sample{};
  std::string kernel{};
  std::optional<Profile> profile{};
};

/// A gapped motif, prepared once for any number of searches. Each start has at most one match, the
/// shortest. Without overlap, the search goes on from its end. A `SetSearcher` takes several.
class LEAPFIND_API GappedSearcher : public MatchSearch {
 public:
  /// Throws `std::invalid_argument` for a bad plan, or a motif that matches the empty string.
  explicit GappedSearcher(const GappedMotif& motif, const GappedOptions& options = {});
};

}  // namespace leapfind
