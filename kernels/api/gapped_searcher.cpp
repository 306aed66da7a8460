#include <leapfind/gapped.hpp>

#include "compile/options.hpp"
#include "compile/set_engine.hpp"

namespace leapfind {
namespace {

// A set of one is searched as that one alone.
std::shared_ptr<const detail::Engine> gapped_engine(const GappedMotif& motif,
                                                    const GappedOptions& given) {
  const SetOptions options{.ignore_case = given.ignore_case,
                           .sample = given.sample,
                           .kernel = given.kernel,
                           .profile = given.profile};
  return detail::set_engine({}, {}, options, detail::rules_of(options).with(motif.syntax()),
                            {&motif, 1});
}

}  // namespace

GappedSearcher::GappedSearcher(const GappedMotif& motif, const GappedOptions& options)
    : MatchSearch(gapped_engine(motif, options)) {}

}  // namespace leapfind
