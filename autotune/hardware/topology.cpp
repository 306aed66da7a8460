#include "hardware/topology.hpp"

#include <hwloc.h>

#include <algorithm>
#include <new>
#include <span>

#include <leapfind/autotune.hpp>

namespace leapfind::autotune {

Topology::Bitmap Topology::new_bitmap() {
  Bitmap bitmap(hwloc_bitmap_alloc(), hwloc_bitmap_free);
  if (bitmap == nullptr) throw std::bad_alloc();
  return bitmap;
}

Topology::Topology() {
  if (hwloc_topology_init(&topology_) != 0) {
    topology_ = nullptr;
    return;
  }
  hwloc_topology_set_io_types_filter(topology_, HWLOC_TYPE_FILTER_KEEP_NONE);
  if (hwloc_topology_load(topology_) != 0) {
    hwloc_topology_destroy(std::exchange(topology_, nullptr));
    return;
  }
  hwloc_const_cpuset_t present = hwloc_topology_get_allowed_cpuset(topology_);
  if (hwloc_get_cpubind(topology_, allowed_.get(), HWLOC_CPUBIND_THREAD) != 0) {
    hwloc_bitmap_copy(allowed_.get(), present);
  }
  hwloc_bitmap_and(allowed_.get(), allowed_.get(), present);
  hwloc_bitmap_copy(chosen_.get(), allowed_.get());

  // hwloc lists the kinds from the most frugal to the fastest.
  const int kinds = hwloc_cpukinds_get_nr(topology_, 0);
  const Bitmap cores = new_bitmap();
  for (int kind = kinds - 1; kinds > 1 && kind >= 0 && kind_.empty(); --kind) {
    unsigned count = 0;
    hwloc_info_s* infos = nullptr;
    if (hwloc_cpukinds_get_info(topology_, static_cast<unsigned>(kind), cores.get(), nullptr,
                                &count, &infos, 0) != 0 ||
        hwloc_bitmap_intersects(cores.get(), allowed_.get()) == 0) {
      continue;
    }
    hwloc_bitmap_and(chosen_.get(), cores.get(), allowed_.get());
    kind_ = "kind " + std::to_string(kind + 1) + " of " + std::to_string(kinds);
    for (const hwloc_info_s& info : std::span(infos, count)) {
      if (std::string_view(info.name) == "CoreType") kind_.append(", ").append(info.value);
    }
  }
}

Topology::~Topology() {
  if (pinned_) hwloc_set_cpubind(topology_, allowed_.get(), HWLOC_CPUBIND_THREAD);
  if (topology_ != nullptr) hwloc_topology_destroy(topology_);
}

Machine Topology::describe() const {
  Machine machine;
  machine.cores = static_cast<std::size_t>(std::max(1, hwloc_bitmap_weight(allowed_.get())));
  machine.core_kind = kind_;
  if (topology_ == nullptr) return machine;
  const auto first = static_cast<unsigned>(hwloc_bitmap_first(chosen_.get()));
  for (hwloc_obj_t above = hwloc_get_pu_obj_by_os_index(topology_, first); above != nullptr;
       above = above->parent) {
    if (hwloc_obj_type_is_dcache(above->type) != 0 && above->attr->cache.size > 0) {
      machine.reported_caches.push_back(above->attr->cache.size);
    }
  }
  return machine;
}

void Topology::pin_to_one_kind() {
  pinned_ =
      !kind_.empty() && hwloc_set_cpubind(topology_, chosen_.get(), HWLOC_CPUBIND_THREAD) == 0;
}

Machine describe_machine() { return Topology().describe(); }

}  // namespace leapfind::autotune
