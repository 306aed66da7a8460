// For a build without hwloc. The tuner measures the caches in any case.

#ifdef __APPLE__
#include <pthread/qos.h>
#endif

#include <leapfind/parallel.hpp>

#include "platform/topology.hpp"

namespace leapfind::autotune {

// macOS cannot pin a thread, but it runs one of the highest class on the performance cores.
struct Topology::State {
#ifdef __APPLE__
  State() { pthread_set_qos_class_self_np(QOS_CLASS_USER_INTERACTIVE, 0); }
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() { pthread_set_qos_class_self_np(before, 0); }

  qos_class_t before = qos_class_self();
#endif
};

Topology::Topology() = default;
Topology::~Topology() = default;

Machine Topology::describe() const {
  Machine machine;
  machine.cores = available_threads();
  return machine;
}

void Topology::pin_to_one_kind() { state_ = std::make_unique<State>(); }

}  // namespace leapfind::autotune
