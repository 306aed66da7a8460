// The probes are the positions whose members agree in nearly all their bits. Those are cut into
// k + 1 stretches, of which a match has one without a mismatch.

#include "exact/short_alternatives.hpp"
#include "motif/motif_problem.hpp"

namespace leapfind::detail {
namespace {

// Such positions among a motif's first few.
struct NarrowPositions {
  static constexpr size_t span = 64;

  explicit NarrowPositions(const MotifProblem& motif) {
    const auto constraints = motif.constraints();
    for (size_t i = 0; i < constraints.size() && constraints[i].position < span; ++i) {
      const uint32_t position = constraints[i].position;
      const ByteClass& allowed = motif.classes()[constraints[i].class_index];
      folds[position] = allowed.differing_bits();
      bytes[position] = allowed.members().lowest() | folds[position];
      // Two bits leave room for both cases of T and U.
      const unsigned but_one = folds[position] & (folds[position] - 1U);
      if ((but_one & (but_one - 1)) != 0) continue;
      typical[count] = motif.typical_bytes().data[i];
      positions[count++] = position;
    }
  }

  // By position, as in a `ExactPattern`.
  std::array<Byte, span> bytes;
  std::array<Byte, span> folds;
  // For each narrow one.
  std::array<Byte, span> typical;
  std::array<uint32_t, span> positions;
  size_t count = 0;
};

size_t scan_motif(const EntryPoints& entries, Scan& scan, size_t begin, size_t end) noexcept {
  const auto& short_search = entries.short_tables.get<ShortAlternatives::ShortSearchData>();
  const auto& motif = short_search.problem->as<MotifProblem>();
  const NarrowPositions narrow(motif);
  const size_t stretches = motif.mismatches() + 1;
  ShortAlternatives alternatives(short_search);
  for (size_t i = 0; i < stretches; ++i) {
    const size_t first = i * narrow.count / stretches;
    ShortProbes probes = ShortProbes::rarest(
        &narrow.typical[first], (i + 1) * narrow.count / stretches - first, *short_search.settings);
    for (uint32_t& probe : probes.positions) probe = narrow.positions[first + probe];
    alternatives.add({narrow.bytes.data(), motif.size(), narrow.folds.data()}, probes);
  }
  return alternatives.scan(scan, begin, end, [&](size_t start, size_t& work) {
    if (motif.length_at(scan.text, start, work) != 0) scan.output.add(start);
    return start + 1;
  });
}

}  // namespace

void MotifProblem::set_short_search(const ShortSearchOptions& options, EntryPoints& entries) const {
  const size_t stretches = mismatches() + 1;
  if (stretches <= ShortAlternatives::most && NarrowPositions(*this).count >= 2 * stretches)
    ShortAlternatives::open({this, &options.settings, &options.target}, stretches, scan_motif,
                            entries);
}

}  // namespace leapfind::detail
