// The bytes of a Python buffer or `str`.
#pragma once

#include <nanobind/nanobind.h>

#include <optional>
#include <span>
#include <string_view>

namespace leapfind::python {

namespace nb = nanobind;
using std::size_t;

// What a searcher takes, which its pattern decides.
enum class Takes { bytes, str, either };

// Throws `TypeError` if the object is a `str` and should not be, or the other way round.
void check_kind(nb::handle text, Takes takes);

// A pattern that came out of an Arrow column of strings is a `str` that matches in bytes too.
Takes takes_for(nb::handle pattern);

// Takes Python's and NumPy's booleans. A number in their place is more likely a misplaced `start`.
bool as_flag(nb::handle value);

// Throws `TypeError` if the object is a collection of texts, and not one.
void refuse_collection(nb::handle object);

// Before Python 3.12, a `str` that an old extension has made gets its usual storage only on
// request.
inline PyObject* ready_str(PyObject* text) {
#if PY_VERSION_HEX < 0x030C0000
  if (PyUnicode_READY(text) != 0) throw nb::python_error();
#endif
  return text;
}

inline size_t length_of_str(PyObject* text) {
  ready_str(text);
  return static_cast<size_t>(PyUnicode_GET_LENGTH(text));
}

// A part of a text, in the units that Python counts.
struct Slice {
  size_t start = 0;
  size_t end = SIZE_MAX;
};

// What `start` and `end` mean to `bytes.find`. Either may be null. Nothing if the two cross.
std::optional<Slice> slice_within(size_t length, nb::handle start, nb::handle end);

nb::object substring_of(nb::handle text, Slice slice);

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

  bool counts_bytes() const { return length_ == bytes_.size(); }

  std::optional<Slice> slice_of(nb::handle start, nb::handle end) const {
    return slice_within(length_, start, end);
  }
  bool is_whole(Slice slice) const { return slice.start == 0 && slice.end >= length_; }
  // Makes this a view of that part. Of a `str` that is not ASCII, it takes a copy.
  void narrow_to(Slice slice);

  // Turns ascending offsets in the bytes into those that Python counts.
  void to_characters(std::span<std::int64_t> offsets) const;
  // For the empty pattern, to which only the length matters.
  void ignore_contents() { bytes_ = bytes_.substr(0, length_); }

 private:
  void view_str(PyObject* text);
  void view_buffer();

  nb::handle text_;
  std::string_view bytes_;
  size_t length_;
  Py_buffer buffer_;
  nb::object part_;
  nb::object encoded_;
};

}  // namespace leapfind::python
