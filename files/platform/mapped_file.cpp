#include "files/platform/mapped_file.hpp"

#include <algorithm>
#include <array>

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
    const auto record = std::ranges::find_if(window_records, claim);
    if (record == window_records.end()) return;
    record_ = &*record;
    void* const data = file.system().map(first, size);
    if (data == nullptr) return;
    record->size = size;
    record->begin = data;
    bytes = {static_cast<const char*>(data), size};
  }
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;
  ~Window() {
    if (record_ == nullptr) return;
    if (void* const data = record_->begin.exchange(nullptr)) SystemFile::unmap(data, bytes.size());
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
  if (file_.system().present_size().value_or(UINT64_MAX) < *file_.size())
    throw InputError(file_.name(), "was truncated during the search; search it again");
  if (faulted_)
    throw InputError(file_.name(), "was truncated during the search, or could not be read");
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
    return files::SystemFile::map_zeros_over(begin, size);
  }
  return false;
}

}  // namespace leapfind
