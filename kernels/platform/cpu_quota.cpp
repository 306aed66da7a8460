#include "platform/cpu_quota.hpp"

#if defined(_WIN32)
#include <windows.h>
#elif defined(__linux__)
#include <sched.h>
#endif

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <fstream>
#include <thread>

#include <leapfind/parallel.hpp>

namespace leapfind {
namespace detail {
namespace {

namespace fs = std::filesystem;

// The host program's locale may read numbers in its own way.
std::ifstream plainly(const fs::path& file) {
  std::ifstream stream;
  stream.imbue(std::locale::classic());
  stream.open(file);
  return stream;
}

// Version 1 is mounted at a folder that may name its controllers in another order than the list
// does.
fs::path mount_of(const fs::path& root, const std::string& controllers) {
  std::error_code absent;
  for (const std::string& name : {controllers, std::string("cpu,cpuacct"), std::string("cpu")}) {
    if (fs::exists(root / "sys/fs/cgroup" / name, absent)) return root / "sys/fs/cgroup" / name;
  }
  return root / "sys/fs/cgroup";
}

// With no limit, version 2 has the word "max" and version 1 has -1.
double quota_of(const fs::path& group, bool version_2) {
  double quota = 0;
  double period = 0;
  if (version_2) {
    plainly(group / "cpu.max") >> quota >> period;
  } else {
    plainly(group / "cpu.cfs_quota_us") >> quota;
    plainly(group / "cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? quota / period : HUGE_VAL;
}

std::size_t allowed_cpus() {
#ifdef CPU_COUNT_S
  std::array<cpu_set_t, 8> cpus{};
  if (sched_getaffinity(0, sizeof cpus, cpus.data()) == 0)
    return static_cast<std::size_t>(CPU_COUNT_S(sizeof cpus, cpus.data()));
#elif defined(_WIN32)
  DWORD_PTR allowed = 0;
  DWORD_PTR present = 0;
  // The masks cover only one group of 64 CPUs, so they count only if they leave some out.
  if (GetProcessAffinityMask(GetCurrentProcess(), &allowed, &present) != 0 && allowed != present)
    return static_cast<std::size_t>(std::popcount(allowed));
#endif
  return std::thread::hardware_concurrency();
}

// In CPUs, if there is a limit.
std::optional<double> own_quota() {
#if defined(__linux__)
  return cpu_quota();
#elif defined(_WIN32)
  JOBOBJECT_CPU_RATE_CONTROL_INFORMATION job{};
  constexpr DWORD capped =
      JOB_OBJECT_CPU_RATE_CONTROL_ENABLE | JOB_OBJECT_CPU_RATE_CONTROL_HARD_CAP;
  if (QueryInformationJobObject(nullptr, JobObjectCpuRateControlInformation, &job, sizeof job,
                                nullptr) == 0 ||
      (job.ControlFlags & capped) != capped)
    return {};
  // The rate is in ten-thousandths of the whole machine.
  return job.CpuRate / 1e4 * std::thread::hardware_concurrency();
#else
  return {};
#endif
}

}  // namespace

std::optional<double> cpu_quota(const fs::path& root) {
  double tightest = HUGE_VAL;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string id, controllers, path; std::getline(groups, id, ':') &&
                                          std::getline(groups, controllers, ':') &&
                                          std::getline(groups, path);) {
    const bool version_2 = controllers.empty();
    if (!version_2 && ("," + controllers + ",").find(",cpu,") == std::string::npos) continue;
    // The quota of every parent group applies too. In a container, only the topmost may be there.
    fs::path group = mount_of(root, controllers);
    tightest = std::min(tightest, quota_of(group, version_2));
    for (const fs::path& name : fs::path(path).relative_path()) {
      tightest = std::min(tightest, quota_of(group /= name, version_2));
    }
  }
  return std::isinf(tightest) ? std::nullopt : std::optional(tightest);
}

}  // namespace detail

std::size_t available_threads() {
  static const double quota = detail::own_quota().value_or(max_threads);
  const auto by_quota = static_cast<std::size_t>(std::ceil(std::min<double>(quota, max_threads)));
  return std::max<std::size_t>(1, std::min(detail::allowed_cpus(), by_quota));
}

}  // namespace leapfind
