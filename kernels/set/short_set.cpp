// The short search for a small set.

#include "exact/short_alternatives.hpp"
#include "set/set_problem.hpp"

namespace leapfind::detail {
namespace {

// The bytes of an entry that are probed.
constexpr size_t probed_length = 32;
using ProbedBytes = std::array<Byte, probed_length>;

size_t scan_small_set(const EntryPoints& entries, Scan& scan, size_t begin, size_t end) noexcept {
  const auto& short_search = entries.short_tables.get<ShortAlternatives::ShortSearchData>();
  const Dictionary& dictionary = short_search.problem->as<SetProblem>().dictionary();
  ShortAlternatives alternatives(short_search);
  std::array<ProbedBytes, ShortAlternatives::most> folds;
  for (size_t entry = 0; entry < dictionary.size(); ++entry) {
    const ExactPattern start{dictionary.bytes_of(entry),
                             std::min(dictionary.length_of(entry), probed_length),
                             dictionary.caseless() ? folds[entry].data() : nullptr};
    for (size_t i = 0; start.caseless() && i < start.size; ++i)
      folds[entry][i] = is_letter(start.bytes[i]) ? case_bit : 0;
    alternatives.add(start, ShortProbes::rarest(start.bytes, start.size, *short_search.settings));
  }
  return alternatives.scan(scan, begin, end, [&](size_t start, size_t& work) {
    // Of the entries that occur at one start, the last is the longest.
    for (size_t entry = dictionary.size(); entry-- > 0;) {
      if (dictionary.occurs_at(entry, scan.text, start, work))
        return dictionary.report(entry, start, scan);
    }
    return start + 1;
  });
}

}  // namespace

void SetProblem::set_short_search(const ShortSearchOptions& options, EntryPoints& entries) const {
  const size_t count = dictionary_.size();
  if (count > 0 && count <= ShortAlternatives::most)
    ShortAlternatives::open({this, &options.settings, &options.target}, count, scan_small_set,
                            entries);
}

}  // namespace leapfind::detail
