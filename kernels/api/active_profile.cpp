// `Profile::active`, which the one-shot searches follow once it has been called.

#include "compile/access.hpp"
#include "engine/one_shot.hpp"

namespace leapfind {
namespace {

struct Active {
  std::shared_ptr<const detail::Tuning> owner = detail::default_tuning();
  // This pointer shares no ownership, so that making a searcher touches no count that threads
  // contend for.
  std::shared_ptr<const detail::Tuning> tuning{std::shared_ptr<void>(), owner.get()};
  Profile profile = detail::Access::profile(tuning);
  detail::OneShotSearch one_shot{tuning};
};

}  // namespace

const Profile& Profile::active() {
  // Never destroyed, so that a searcher may be made while the program exits.
  static constinit std::atomic<const Active*> once = nullptr;
  if (const Active* const known = once.load(std::memory_order_acquire)) return known->profile;
  const Active& active = detail::Lazy<Active>::made_once(once, [] { return Active(); });
  active.one_shot.install();
  return active.profile;
}

}  // namespace leapfind
