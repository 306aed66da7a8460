// The machine as the system describes it.
#pragma once

#include <memory>

#include <leapfind/profile_record.hpp>

namespace leapfind::autotune {

// Whatever hwloc cannot tell stays empty, and a build without hwloc knows only the number of cores.
// Nothing here fails.
class Topology {
 public:
  Topology();
  Topology(const Topology&) = delete;
  Topology& operator=(const Topology&) = delete;
  ~Topology();

  Machine describe() const;

  // On a hybrid CPU, keeps this thread on the fastest kind of core for the object's lifetime.
  void pin_to_one_kind();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace leapfind::autotune
