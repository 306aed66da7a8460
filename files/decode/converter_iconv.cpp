#include <iconv.h>

#include <array>
#include <cerrno>
#include <mutex>

#include <leapfind/utf8.hpp>

#include "files/decode/converter.hpp"

namespace leapfind::files {
namespace {

using std::size_t;

class IconvConverter final : public Converter {
 public:
  explicit IconvConverter(iconv_t opened) : handle_(opened) {}
  ~IconvConverter() override { iconv_close(handle_); }

  Conversion convert(std::string_view bytes) override {
    const std::lock_guard lock(mutex_);
    Conversion result;
    iconv(handle_, nullptr, nullptr, nullptr, nullptr);
    char* in = const_cast<char*>(bytes.data());
    size_t left = bytes.size();
    std::array<char, 4096> buffer;
    const auto step = [&](char** from) {
      char* out = buffer.data();
      size_t room = buffer.size();
      const bool failed = iconv(handle_, from, &left, &out, &room) == static_cast<size_t>(-1);
      result.output.append(buffer.data(), out);
      return failed ? errno : 0;
    };
    while (left > 0 && (result.error = step(&in)) == E2BIG) {
    }
    result.used = bytes.size() - left;
    const size_t before = result.output.size();
    step(nullptr);  // some converters hold the last character back
    result.shifted = result.output.find_first_of("\x1b\x0f-", before) != std::string::npos;
    return result;
  }

 private:
  iconv_t handle_;
  std::mutex mutex_;  // a handle is for one thread at a time
};

}  // namespace

std::shared_ptr<Converter> open_converter(const std::string& to, const std::string& from) {
  iconv_t opened = iconv_open(to.c_str(), from.c_str());
  return std::bit_cast<std::intptr_t>(opened) == -1 ? nullptr
                                                    : std::make_shared<IconvConverter>(opened);
}

std::string unknown_encoding(const std::string& name) {
  return "unknown encoding " + quote(name) + "; give 'raw' or a name that 'iconv -l' lists";
}

}  // namespace leapfind::files
