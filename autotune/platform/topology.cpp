#include "platform/topology.hpp"

#include <hwloc.h>

#include <algorithm>
#include <new>
#include <span>

#include <leapfind/autotune.hpp>

namespace leapfind::autotune {
namespace {

// The sizes of the first core's data caches, from the innermost.
std::vector<std::size_t> caches_of(hwloc_topology_t topology, hwloc_const_cpuset_t cores) {
  std::vector<std::size_t> sizes;
  const auto first = static_cast<unsigned>(hwloc_bitmap_first(cores));
  for (hwloc_obj_t above = hwloc_get_pu_obj_by_os_index(topology, first); above != nullptr;
       above = above->parent) {
    if (hwloc_obj_type_is_dcache(above->type) != 0 && above->attr->cache.size > 0)
      sizes.push_back(above->attr->cache.size);
  }
  return sizes;
}

}  // namespace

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

  // hwloc lists the kinds from the most frugal to the fastest, if it can rank them.
  const int kinds = hwloc_cpukinds_get_nr(topology_, 0);
  const Bitmap cores = new_bitmap();
  std::optional<std::pair<int, std::uint64_t>> best_rank;
  for (int kind = kinds - 1; kinds > 1 && kind >= 0; --kind) {
    int efficiency = -1;
    unsigned count = 0;
    hwloc_info_s* infos = nullptr;
    if (hwloc_cpukinds_get_info(topology_, static_cast<unsigned>(kind), cores.get(), &efficiency,
                                &count, &infos, 0) != 0 ||
        hwloc_bitmap_intersects(cores.get(), allowed_.get()) == 0) {
      continue;
    }
    // Among kinds that it cannot, the one with the largest first cache is taken to be the fastest.
    const std::vector<std::size_t> caches = caches_of(topology_, cores.get());
    const std::pair rank(efficiency, std::uint64_t{caches.empty() ? 0 : caches.front()});
    if (best_rank >= rank) continue;
    best_rank = rank;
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
  if (topology_ != nullptr) machine.reported_caches = caches_of(topology_, chosen_.get());
  return machine;
}

void Topology::pin_to_one_kind() {
  pinned_ =
      !kind_.empty() && hwloc_set_cpubind(topology_, chosen_.get(), HWLOC_CPUBIND_THREAD) == 0;
}

Machine describe_machine() { return Topology().describe(); }

}  // namespace leapfind::autotune
