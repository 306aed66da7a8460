#include <leapfind/gapped.hpp>
#include <leapfind/set.hpp>

namespace leapfind {

GappedSearcher::GappedSearcher(const GappedMotif& motif, const GappedOptions& options)
    : MatchSearch(SetSearcher({motif}, {.kind = MatchKind::leftmost_longest,
                                        .ignore_case = options.ignore_case,
                                        .sample = options.sample,
                                        .kernel = options.kernel,
                                        .profile = options.profile})) {}

}  // namespace leapfind
