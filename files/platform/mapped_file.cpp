#include "files/platform/mapped_file.hpp"

#include <sys/mman.h>
#include <sys/stat.h>

#include <csignal>
#include <vector>

#include "core/assertions.hpp"
#include "hardware/clock.hpp"
#include "hardware/plain_read.hpp"

namespace leapfind::input {
namespace {

using detail::Byte;
using detail::mib;
using std::size_t;
using std::uint64_t;

constexpr size_t huge_page = 2 * mib;
constexpr size_t window_step = 16 * mib;

// The window that this thread is reading, for the signal handler.
struct Watched {
  Byte* begin = nullptr;
  size_t size = 0;
  std::atomic<bool>* faulted = nullptr;
};
thread_local Watched watched;

void on_bus_error(int signal, siginfo_t* info, void* /*context*/) {
  const auto offset =
      std::bit_cast<std::uintptr_t>(info->si_addr) - std::bit_cast<std::uintptr_t>(watched.begin);
  if (offset < watched.size) {
    // Before the zeros appear, since other threads may be reading this window.
    *watched.faulted = true;
    if (mmap(watched.begin, watched.size, PROT_READ, MAP_FIXED | MAP_PRIVATE | MAP_ANONYMOUS, -1,
             0) != MAP_FAILED)
      return;
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

class MappedFile::Window {
 public:
  Window(const File& file, uint64_t offset, size_t size)
      : offset_(offset),
        size_(size),
        data_(mmap(nullptr, size, PROT_READ, MAP_SHARED, file.descriptor(),
                   static_cast<off_t>(offset))) {}
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;
  ~Window() {
    if (mapped()) munmap(data_, size_);
  }

  bool mapped() const { return data_ != MAP_FAILED; }
  uint64_t offset() const { return offset_; }
  std::span<Byte> bytes() const { return {static_cast<Byte*>(data_), size_}; }

 private:
  uint64_t offset_;
  size_t size_;
  void* data_;
};

MappedFile::MappedFile(const File& file, size_t longest_view)
    : file_(file), longest_view_(longest_view) {
  struct sigaction action {};
  action.sa_sigaction = on_bus_error;
  action.sa_flags = SA_SIGINFO;
  sigaction(SIGBUS, &action, nullptr);
}

void MappedFile::check_intact() const {
  // The rest of a page that is cut in two reads as zeros, with no signal.
  struct stat status {};
  if (fstat(file_.descriptor(), &status) == 0 && S_ISREG(status.st_mode) &&
      static_cast<uint64_t>(status.st_size) < *file_.size())
    throw InputError(file_.name(), "was truncated during the search; search it again");
  if (faulted_)
    throw InputError(file_.name(), "was truncated during the search, or could not be read");
}

std::shared_ptr<const MappedFile::Window> MappedFile::window_at(uint64_t offset) {
  const std::lock_guard lock(mutex_);
  if (auto shared = windows_[offset].lock()) return shared;
  std::erase_if(windows_, [](const auto& entry) { return entry.second.expired(); });
  const auto size = std::min<uint64_t>(window_step + longest_view_, *file_.size() - offset);
  auto window = std::make_shared<const Window>(file_, offset, size);
  windows_[offset] = window;
  return window;
}

MappedFile::Reader::~Reader() { watched = {}; }

std::optional<detail::Text> MappedFile::Reader::view(uint64_t offset, size_t size) {
  LEAPFIND_ASSERT(size <= file_.longest_view_ && offset < *file_.file_.size());
  const uint64_t first = offset / window_step * window_step;
  if (window_ == nullptr || window_->offset() != first) {
    watched = {};
    window_ = file_.window_at(first);
  }
  if (!window_->mapped()) return {};
  const std::span<Byte> whole = window_->bytes();
  watched = {whole.data(), whole.size(), &file_.faulted_};
  std::atomic_signal_fence(std::memory_order_seq_cst);
  const size_t skipped = offset - first;
  size = std::min(size, whole.size() - skipped);
  return detail::Text(&whole[skipped], size);
}

namespace {

// A trial on a file that is not cached would time the disk, which is then what the search waits
// for.
bool is_cached(const File& file, uint64_t offset) {
  void* const page =
      mmap(nullptr, 1, PROT_READ, MAP_SHARED, file.descriptor(), static_cast<off_t>(offset));
  if (page == MAP_FAILED) return false;
  unsigned char resident = 0;
  mincore(page, 1, &resident);
  munmap(page, 1);
  return (resident & 1) != 0;
}

}  // namespace

bool is_cheaper_mapped(const File& file, uint64_t begin, uint64_t end, size_t buffer_size) {
  constexpr size_t trials = 3;
  // The trials then cost the search a twelfth at most.
  constexpr size_t shortest = 64 * mib;
  if (end < begin || end - begin < shortest) return false;
  MappedFile mapped(file, huge_page);
  std::vector<Byte> buffer(std::min(buffer_size, huge_page / 2));
  size_t wins = 0;
  size_t losses = 0;
  for (size_t trial = 1; std::max(wins, losses) <= trials / 2; ++trial) {
    const uint64_t offset = (begin + (end - begin) / (trials + 1) * trial) / huge_page * huge_page;
    if (!is_cached(file, offset)) return false;
    const double reading = autotune::time_of(autotune::steady_seconds, [&] {
      const size_t got = file.read_at(offset + huge_page, buffer);
      autotune::plain_read(detail::Text(buffer.data(), got).view());
    });
    const double mapping = autotune::time_of(autotune::steady_seconds, [&] {
      MappedFile::Reader reader(mapped);
      if (const auto text = reader.view(offset, huge_page)) autotune::plain_read(text->view());
    });
    ++(mapping / huge_page < reading / static_cast<double>(buffer.size()) ? wins : losses);
  }
  return wins > losses;
}

}  // namespace leapfind::input
