// The machine as hwloc describes it.
#pragma once

#include <memory>

#include <leapfind/profile_record.hpp>

struct hwloc_topology;
struct hwloc_bitmap_s;

namespace leapfind::autotune {

// Whatever hwloc cannot tell stays empty; nothing here fails.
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
  using Bitmap = std::unique_ptr<hwloc_bitmap_s, void (*)(hwloc_bitmap_s*)>;
  static Bitmap new_bitmap();

  hwloc_topology* topology_ = nullptr;
  Bitmap allowed_ = new_bitmap();
  Bitmap chosen_ = new_bitmap();
  std::string kind_;
  bool pinned_ = false;
};

}  // namespace leapfind::autotune
