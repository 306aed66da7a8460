#include "files/platform/mapped_file.hpp"

#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/uio.h>

#include <leapfind/files.hpp>

#include "core/assertions.hpp"

namespace leapfind {
namespace files {
namespace {

// A window that is mapped now. A signal handler reads these, and so may take no lock.
struct WindowRecord {
  std::atomic<std::atomic<bool>*> faulted;  // null while the record is free
  std::atomic<std::size_t> size;
  std::atomic<void*> begin;
};
// A search has a few windows at a time. If all records are taken, files are read and not mapped.
std::array<WindowRecord, 256> window_records;

}  // namespace

class MappedFile::Window {
 public:
  Window(const File& file, std::uint64_t first, std::size_t size, std::atomic<bool>& faulted)
      : offset(first) {
    const auto claim = [&](WindowRecord& record) {
      std::atomic<bool>* none = nullptr;
      return record.faulted.compare_exchange_strong(none, &faulted);
    };
    auto* const record = std::ranges::find_if(window_records, claim);
    if (record == window_records.end()) return;
    record_ = record;
    void* const data =
        mmap(nullptr, size, PROT_READ, MAP_SHARED, file.descriptor(), static_cast<off_t>(first));
    if (data == MAP_FAILED) return;
    record->size = size;
    record->begin = data;
    bytes = {static_cast<const char*>(data), size};
  }
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;
  ~Window() {
    if (record_ == nullptr) return;
    if (void* const data = record_->begin.exchange(nullptr)) munmap(data, bytes.size());
    record_->faulted = nullptr;
  }

  const std::uint64_t offset;
  std::string_view bytes;  // empty if it could not be mapped

 private:
  WindowRecord* record_ = nullptr;
};

MappedFile::View MappedFile::view(std::uint64_t offset, std::size_t size) {
  constexpr std::size_t step = 16 * detail::mib;
  LEAPFIND_ASSERT(size <= longest_view_ && offset < *file_.size());
  const std::uint64_t first = offset / step * step;
  // Declared before the lock, so that unmapping it holds up no other thread.
  std::shared_ptr<const Window> earlier;
  const std::lock_guard lock(mutex_);
  if (latest_ == nullptr || latest_->offset != first) {
    const auto length = std::min<std::uint64_t>(step + longest_view_, *file_.size() - first);
    earlier =
        std::exchange(latest_, std::make_shared<const Window>(file_, first, length, faulted_));
  }
  if (latest_->bytes.empty()) return {};
  return {latest_->bytes.substr(offset - first, size), latest_};
}

void MappedFile::check_intact() const {
  // The rest of a page that is cut in two reads as zeros, with no signal.
  struct stat status {};
  if (fstat(file_.descriptor(), &status) == 0 && S_ISREG(status.st_mode) &&
      static_cast<std::uint64_t>(status.st_size) < *file_.size())
    throw InputError(file_.name(), "was truncated during the search; search it again");
  if (faulted_)
    throw InputError(file_.name(), "was truncated during the search, or could not be read");
}

bool is_cached(const File& file, std::uint64_t offset) {
  // Some file systems, tmpfs among them, do not support a read that may not wait.
  char byte = 0;
  const iovec room{&byte, 1};
  const ssize_t got = preadv2(file.descriptor(), &room, 1, static_cast<off_t>(offset), RWF_NOWAIT);
  if (got >= 0 || errno == EAGAIN) return got > 0;

  const auto is_resident = [&](std::uint64_t start) {
    void* const page =
        mmap(nullptr, 1, PROT_READ, MAP_SHARED, file.descriptor(), static_cast<off_t>(start));
    if (page == MAP_FAILED) return false;
    unsigned char resident = 0;
    mincore(page, 1, &resident);
    munmap(page, 1);
    return (resident & 1) != 0;
  };
  // To a user who can neither own nor write the file, `mincore` calls every page resident, even one
  // far past the end.
  constexpr std::uint64_t far = 1024 * detail::mib;
  return is_resident(offset) && !is_resident((*file.size() / far + 2) * far);
}

}  // namespace files

bool recover_from_bus_error(void* address) noexcept {
  for (files::WindowRecord& record : files::window_records) {
    void* const begin = record.begin;
    const std::size_t size = record.size;
    const auto distance =
        std::bit_cast<std::uintptr_t>(address) - std::bit_cast<std::uintptr_t>(begin);
    // Another thread may have reused the record between the two loads.
    if (begin == nullptr || distance >= size || record.begin != begin) continue;
    // Set before the zeros appear, since other threads may be reading this window.
    *record.faulted = true;
    return mmap(begin, size, PROT_READ, MAP_FIXED | MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) !=
           MAP_FAILED;
  }
  return false;
}

}  // namespace leapfind
