#include "files/decode/converter.hpp"

#include <iconv.h>

#include <array>
#include <bit>
#include <cerrno>
#include <cstdint>
#include <memory>
#include <stdexcept>

#include <leapfind/utf8.hpp>

namespace leapfind::files {
namespace {

struct CloseIconv {
  void operator()(void* handle) const { iconv_close(static_cast<iconv_t>(handle)); }
};
using IconvHandle = std::unique_ptr<void, CloseIconv>;

IconvHandle open_iconv(const std::string& to, const std::string& from) {
  iconv_t opened = iconv_open(to.c_str(), from.c_str());
  return IconvHandle(std::bit_cast<std::intptr_t>(opened) == -1 ? nullptr : opened);
}

}  // namespace

bool Converter::exists(const std::string& to, const std::string& from) {
  return open_iconv(to, from) != nullptr;
}

Converter::~Converter() { IconvHandle(spare_.load()).reset(); }

Conversion Converter::convert(std::string_view bytes) {
  IconvHandle own(spare_.exchange(nullptr));
  if (own == nullptr) own = open_iconv(to_, from_);
  if (own == nullptr)
    throw std::invalid_argument("iconv cannot convert " + quote(from_) + " to " + quote(to_));
  auto* const handle = static_cast<iconv_t>(own.get());
  Conversion result;
  iconv(handle, nullptr, nullptr, nullptr, nullptr);
  char* in = const_cast<char*>(bytes.data());
  std::size_t left = bytes.size();
  std::array<char, 4096> buffer;
  const auto step = [&](char** from) {
    char* out = buffer.data();
    std::size_t room = buffer.size();
    const int error = iconv(handle, from, &left, &out, &room) == SIZE_MAX ? errno : 0;
    result.output.append(buffer.data(), out);
    return error;
  };
  while (left > 0 && (result.error = step(&in)) == E2BIG) {
  }
  result.used = bytes.size() - left;
  const std::size_t before = result.output.size();
  step(nullptr);  // some converters hold the last character back
  result.shifted = result.output.find_first_of("\x1b\x0f-", before) != std::string::npos;
  own.reset(spare_.exchange(own.release()));
  return result;
}

}  // namespace leapfind::files
