// Converts between UTF-8 and another encoding, with iconv.
#pragma once

#include <atomic>
#include <string>
#include <string_view>

namespace leapfind::files {

struct Conversion {
  std::string output;
  std::size_t used = 0;
  int error = 0;         // EILSEQ at a bad character, EINVAL at one that is cut off
  bool shifted = false;  // whether the output ends in a shift state
};

// Safe to share between threads.
class Converter {
 public:
  static bool exists(const std::string& to, const std::string& from);

  Converter(std::string to, std::string from) : to_(std::move(to)), from_(std::move(from)) {}
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter();

  // Throws `std::invalid_argument` if iconv lacks the conversion.
  Conversion convert(std::string_view bytes);

 private:
  std::string to_;
  std::string from_;
  // A handle of iconv is for one thread at a time. A thread that finds none here opens its own.
  std::atomic<void*> spare_ = nullptr;
};

}  // namespace leapfind::files
