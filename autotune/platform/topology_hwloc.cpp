#include "platform/topology.hpp"

#include <hwloc.h>

#include <algorithm>
#include <new>
#include <optional>
#include <span>
#include <utility>

namespace leapfind::autotune {
namespace {

// The sizes of the first core's data caches, from the innermost.
std::vector<std::size_t> caches_of(hwloc_topology_t whole, hwloc_const_cpuset_t cores) {
  std::vector<std::size_t> sizes;
  const auto first = static_cast<unsigned>(hwloc_bitmap_first(cores));
  for (hwloc_obj_t above = hwloc_get_pu_obj_by_os_index(whole, first); above != nullptr;
       above = above->parent) {
    if (hwloc_obj_type_is_dcache(above->type) != 0 && above->attr->cache.size > 0)
      sizes.push_back(above->attr->cache.size);
  }
  return sizes;
}

using Bitmap = std::unique_ptr<hwloc_bitmap_s, void (*)(hwloc_bitmap_s*)>;

Bitmap new_bitmap() {
  Bitmap bitmap(hwloc_bitmap_alloc(), hwloc_bitmap_free);
  if (bitmap == nullptr) throw std::bad_alloc();
  return bitmap;
}

}  // namespace

struct Topology::State {
  State();
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State();

  hwloc_topology_t topology = nullptr;
  Bitmap allowed = new_bitmap();
  Bitmap chosen = new_bitmap();
  std::string core_kind;
  bool pinned = false;
};

Topology::State::State() {
  if (hwloc_topology_init(&topology) != 0) {
    topology = nullptr;
    return;
  }
  hwloc_topology_set_io_types_filter(topology, HWLOC_TYPE_FILTER_KEEP_NONE);
  if (hwloc_topology_load(topology) != 0) {
    hwloc_topology_destroy(std::exchange(topology, nullptr));
    return;
  }
  hwloc_const_cpuset_t present = hwloc_topology_get_allowed_cpuset(topology);
  if (hwloc_get_cpubind(topology, allowed.get(), HWLOC_CPUBIND_THREAD) != 0) {
    hwloc_bitmap_copy(allowed.get(), present);
  }
  hwloc_bitmap_and(allowed.get(), allowed.get(), present);
  hwloc_bitmap_copy(chosen.get(), allowed.get());

  // hwloc lists the kinds from the most frugal to the fastest, if it can rank them.
  const int kinds = hwloc_cpukinds_get_nr(topology, 0);
  const Bitmap cores = new_bitmap();
  std::optional<std::pair<int, std::uint64_t>> best_rank;
  for (int kind = kinds - 1; kinds > 1 && kind >= 0; --kind) {
    int efficiency = -1;
    unsigned count = 0;
    hwloc_info_s* infos = nullptr;
    if (hwloc_cpukinds_get_info(topology, static_cast<unsigned>(kind), cores.get(), &efficiency,
                                &count, &infos, 0) != 0 ||
        hwloc_bitmap_intersects(cores.get(), allowed.get()) == 0) {
      continue;
    }
    // Among kinds that it cannot, the one with the largest first cache is taken to be the fastest.
    const std::vector<std::size_t> caches = caches_of(topology, cores.get());
    const std::pair rank(efficiency, std::uint64_t{caches.empty() ? 0 : caches.front()});
    if (best_rank >= rank) continue;
    best_rank = rank;
    hwloc_bitmap_and(chosen.get(), cores.get(), allowed.get());
    core_kind = "kind " + std::to_string(kind + 1) + " of " + std::to_string(kinds);
    for (const hwloc_info_s& info : std::span(infos, count)) {
      if (std::string_view(info.name) == "CoreType") core_kind.append(", ").append(info.value);
    }
  }
}

Topology::State::~State() {
  if (pinned) hwloc_set_cpubind(topology, allowed.get(), HWLOC_CPUBIND_THREAD);
  if (topology != nullptr) hwloc_topology_destroy(topology);
}

Topology::Topology() : state_(std::make_unique<State>()) {}
Topology::~Topology() = default;

Machine Topology::describe() const {
  Machine machine;
  machine.cores = static_cast<std::size_t>(std::max(1, hwloc_bitmap_weight(state_->allowed.get())));
  machine.core_kind = state_->core_kind;
  if (state_->topology != nullptr)
    machine.reported_caches = caches_of(state_->topology, state_->chosen.get());
  return machine;
}

void Topology::pin_to_one_kind() {
  state_->pinned =
      !state_->core_kind.empty() &&
      hwloc_set_cpubind(state_->topology, state_->chosen.get(), HWLOC_CPUBIND_THREAD) == 0;
}

}  // namespace leapfind::autotune
