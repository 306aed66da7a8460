// The bytes of a Python buffer or `str`.
#pragma once

#include <nanobind/nanobind.h>

#include <span>
#include <string_view>

namespace leapfind::python {

namespace nb = nanobind;
using std::size_t;

// What a searcher takes, which its pattern decides.
enum class Takes { bytes, str, either };

// Throws `TypeError` if the object is a `str` and should not be, or the other way round.
void check_kind(nb::handle text, Takes takes);

// A `str` is seen as UTF-8, which Python keeps for the next time. It copies no buffer.
class TextView {
 public:
  // The object outlives this one.
  explicit TextView(nb::handle text);
  TextView(const TextView&) = delete;
  TextView& operator=(const TextView&) = delete;
  ~TextView() {
    if (buffer_.obj != nullptr) PyBuffer_Release(&buffer_);
  }

  std::string_view bytes() const { return bytes_; }
  // What `len` gives for a `str`, and otherwise the number of bytes.
  size_t length() const { return length_; }
  // The characters of a `str` in these bytes, or else their number.
  size_t length_of(size_t begin, size_t end) const;

  // Turns ascending offsets in the bytes into those that Python counts.
  void to_characters(std::span<std::int64_t> offsets) const;
  // For the empty pattern, to which only the length matters.
  void ignore_contents() { bytes_ = bytes_.substr(0, length_); }

 private:
  std::string_view bytes_;
  size_t length_;
  Py_buffer buffer_;
  nb::object encoded_;
};

}  // namespace leapfind::python
