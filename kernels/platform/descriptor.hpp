// File descriptors, on every system but Windows. Failures throw `std::system_error`.
#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <string_view>
#include <system_error>

namespace leapfind::detail {

[[noreturn]] inline void throw_errno() { throw std::system_error(errno, std::generic_category()); }

// The result of a system call, repeated while a signal interrupts it.
template <class Call>
auto persist(const Call& call) {
  for (;;) {
    const auto result = call();
    if (result >= 0) return result;
    if (errno != EINTR) throw_errno();
  }
}

class Descriptor {
 public:
  Descriptor(const std::filesystem::path& path, int flags)
      : number_(persist([&] { return open(path.c_str(), flags | O_CLOEXEC, 0666); })) {}
  // Takes over one that is open already.
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(number_); }

  int get() const { return number_; }

 private:
  int number_;
};

inline void write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = persist([&] { return write(descriptor, bytes.data(), bytes.size()); });
    bytes.remove_prefix(static_cast<std::size_t>(written));
  }
}

}  // namespace leapfind::detail
