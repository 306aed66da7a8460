#include <leapfind/motif.hpp>

#include "api/motif_engine.hpp"
#include "motif/motif_problem.hpp"
#include "motif/syntax.hpp"

namespace leapfind {
namespace detail {
namespace {

Positions read_positions(void (*read)(std::string_view, const PositionSink&),
                         std::string_view text) {
  Positions positions;
  read(text, [&](const ByteSet& set, size_t count) {
    if (count > max_motif_length - positions.size()) return false;
    positions.insert(positions.end(), count, set.words);
    return true;
  });
  return positions;
}

}  // namespace

Positions positions_of(const Motif& motif, bool ignore_case) {
  Positions positions = Access::positions(motif);
  for (ByteSet::Words& words : positions)
    words = ignore_case ? ByteSet{words}.with_both_cases().words : words;
  return positions;
}

std::optional<std::string> literal_of(const Positions& positions, bool ignore_case) {
  std::string bytes;
  for (const ByteSet::Words& words : positions) {
    const ByteSet one = ByteSet::of(ByteSet{words}.lowest());
    if (words != (ignore_case ? one.with_both_cases() : one).words) return {};
    bytes += static_cast<char>(one.lowest());
  }
  return bytes;
}

std::shared_ptr<const Engine> motif_engine(const Positions& positions, const MotifOptions& options,
                                           bool always_overlap) {
  const auto options_for = [&](const Problem& problem) {
    return planning_options(problem, options);
  };
  const bool forced =
      !options.kernel.empty() && parse_plan(options.kernel).kernel->kind == &motif_kind;
  if (positions.empty()) {
    return make_engine<OwningExactProblem>(
        [](const Problem& problem) { return planning_options(problem, Options()); }, "", false);
  }
  for (const bool ignore_case : {false, true}) {
    const auto literal =
        options.mismatches == 0 && !forced ? literal_of(positions, ignore_case) : std::nullopt;
    if (literal)
      return make_engine<OwningExactProblem>(options_for, *literal, ignore_case, always_overlap);
  }
  return make_engine<MotifProblem>(options_for, positions, options.mismatches, always_overlap);
}

}  // namespace detail

using detail::ByteSet;

Motif Motif::literal(std::string_view bytes) {
  if (bytes.size() > max_motif_length) {
    throw std::invalid_argument("a motif may have at most " + std::to_string(max_motif_length) +
                                " positions (got " + std::to_string(bytes.size()) + ")");
  }
  Positions positions;
  for (const char byte : bytes)
    positions.push_back(ByteSet::of(static_cast<detail::Byte>(byte)).words);
  return Motif(std::move(positions));
}

Motif Motif::hex(std::string_view text) {
  return Motif(detail::read_positions(detail::read_hex, text));
}
Motif Motif::classes(std::string_view text) {
  return Motif(detail::read_positions(detail::read_classes, text));
}

Motif Motif::iupac(std::string_view codes) {
  Motif motif(detail::read_positions(detail::read_iupac, codes));
  motif.u_is_t_ = true;
  return motif;
}

Motif Motif::reverse_complement() const {
  // A set of most bytes is defined by those that it leaves out.
  const auto named_by = [](const ByteSet& set) { return set.size() > 128 ? ~set : set; };
  ByteSet named;
  for (const auto& words : positions_) named |= named_by({words}).with_both_cases();
  const bool rna = named.has('U') && !named.has('T');
  Motif other = *this;
  std::ranges::transform(positions_, other.positions_.rbegin(), [&](const auto& words) {
    ByteSet complement;
    named_by({words}).for_each([&](detail::Byte code) {
      const detail::Byte partner = detail::complement_of(code);
      const bool is_t = (partner | detail::case_bit) == 't';
      if (is_t && (rna || u_is_t_))
        complement.add(static_cast<detail::Byte>(partner + ('U' - 'T')));
      if (!is_t || !rna) complement.add(partner);
    });
    return (ByteSet{words}.size() > 128 ? ~complement : complement).words;
  });
  return other;
}

MotifSearcher::MotifSearcher(const Motif& motif, const MotifOptions& options)
    : PreparedSearch(
          detail::motif_engine(detail::positions_of(motif, options.ignore_case), options, false)),
      motif_(std::make_shared<const Motif>(
          detail::Access::motif(detail::positions_of(motif, options.ignore_case)))) {}

std::size_t MotifSearcher::mismatches(std::string_view text, std::size_t offset) const noexcept {
  if (offset > text.size() || motif_->size() > text.size() - offset) return npos;
  std::size_t count = 0;
  for (const auto& words : detail::Access::positions(*motif_))
    count += ByteSet{words}.has(static_cast<detail::Byte>(text[offset++])) ? 0U : 1U;
  return count;
}

Explanation MotifSearcher::explain(std::string_view text) const {
  return detail::Access::engine(*this).explain(detail::Text(text));
}

}  // namespace leapfind
