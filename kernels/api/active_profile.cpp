// `Profile::active`, which the one-shot searches follow once it has been called.

#include "api/access.hpp"
#include "engine/one_shot.hpp"

namespace leapfind {
namespace {

struct Active {
  Active() { one_shot.install(); }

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
  static const Active* const once = new Active();
  return once->profile;
}

}  // namespace leapfind
