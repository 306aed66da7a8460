#include "text.hpp"

#include <cstring>
#include <string>

#include <leapfind/utf8.hpp>

namespace leapfind::python {
namespace {

// Whether the object is a buffer of plain numbers, as nearly all texts are. This is far quicker to
// ask than its attributes.
bool is_of_numbers(PyObject* object) {
  Py_buffer buffer;
  if (PyObject_GetBuffer(object, &buffer, PyBUF_RECORDS_RO) != 0) {
    PyErr_Clear();
    return false;
  }
  const bool numbers = buffer.format == nullptr || std::strpbrk(buffer.format, "Osw") == nullptr;
  PyBuffer_Release(&buffer);
  return numbers;
}

}  // namespace

void check_kind(nb::handle text, Takes takes) {
  const bool is_str = PyUnicode_Check(text.ptr());
  if (takes == Takes::bytes && is_str)
    throw nb::type_error("the pattern is bytes, so the text cannot be a str; encode it");
  if (takes == Takes::str && !is_str)
    throw nb::type_error(
        "the pattern is a str, so the text has to be one; for bytes, encode the pattern");
}

Takes takes_for(nb::handle pattern) {
  if (!PyUnicode_Check(pattern.ptr())) return Takes::bytes;
  const bool from_arrow =
      !PyUnicode_CheckExact(pattern.ptr()) && nb::hasattr(pattern, "_matches_bytes");
  return from_arrow ? Takes::either : Takes::str;
}

bool as_flag(nb::handle value) {
  if (PyBool_Check(value.ptr())) return value.ptr() == Py_True;
  const std::string type = Py_TYPE(value.ptr())->tp_name;
  if (!type.starts_with("numpy.bool"))
    throw nb::type_error(("give True or False, not " + type).c_str());
  return PyObject_IsTrue(value.ptr()) == 1;
}

void refuse_collection(nb::handle object) {
  bool is_collection = PyList_Check(object.ptr()) || PyTuple_Check(object.ptr()) ||
                       nb::hasattr(object, "__arrow_c_array__") ||
                       nb::hasattr(object, "__arrow_c_stream__");
  if (!is_collection && nb::hasattr(object, "dtype") && nb::hasattr(object, "ndim")) {
    // NumPy's buffer would hold pointers, UTF-32, or rows with padding and no ends.
    const nb::object dtype = object.attr("dtype");
    const nb::str kind(nb::getattr(dtype, "kind", nb::none()));
    const std::string_view letter = kind.c_str();
    is_collection = letter == "O" || letter == "U" || letter == "T" ||
                    (letter == "S" && nb::cast<size_t>(dtype.attr("itemsize")) > 1 &&
                     nb::cast<size_t>(object.attr("ndim")) > 0);
  }
  if (!is_collection) return;
  throw nb::type_error(
      "give one text or pattern, not a column of them; a searcher's contains_each, find_each and "
      "count_per_row take a column of texts, and SetSearcher one of patterns");
}

TextView::TextView(nb::handle text) : text_(text) {
  PyObject* const object = text.ptr();
  buffer_.obj = nullptr;
  if (PyBytes_CheckExact(object)) {
    length_ = static_cast<size_t>(PyBytes_GET_SIZE(object));
    bytes_ = {PyBytes_AS_STRING(object), length_};
  } else if (PyUnicode_Check(object)) {
    view_str(object);
  } else {
    view_buffer();
  }
}

void TextView::view_str(PyObject* text) {
  Py_ssize_t size = 0;
  const char* data = PyUnicode_AsUTF8AndSize(text, &size);
  if (data == nullptr) {
    // A lone surrogate has no UTF-8, but `str.find` takes it.
    PyErr_Clear();
    encoded_ = nb::steal(PyUnicode_AsEncodedString(text, "utf-8", "surrogatepass"));
    if (!encoded_) throw nb::python_error();
    data = PyBytes_AS_STRING(encoded_.ptr());
    size = PyBytes_GET_SIZE(encoded_.ptr());
  }
  bytes_ = {data, static_cast<size_t>(size)};
  length_ = length_of_str(text);
}

void TextView::view_buffer() {
  PyObject* const object = text_.ptr();
  if (!PyByteArray_Check(object) && !is_of_numbers(object)) {
    // A view of an array has no `dtype` of its own.
    const bool is_view = PyMemoryView_Check(object);
    refuse_collection(is_view ? nb::object(text_.attr("obj")) : nb::borrow(text_));
  }
  if (PyObject_GetBuffer(object, &buffer_, PyBUF_SIMPLE) != 0) throw nb::python_error();
  length_ = static_cast<size_t>(buffer_.len);
  bytes_ = {static_cast<const char*>(buffer_.buf), length_};
}

std::optional<Slice> slice_within(size_t length, nb::handle start, nb::handle end) {
  const auto index = [&](nb::handle given, size_t absent) {
    if (!given || given.is_none()) return absent;
    const Py_ssize_t value = PyNumber_AsSsize_t(given.ptr(), nullptr);
    if (value == -1 && PyErr_Occurred() != nullptr) throw nb::python_error();
    const auto bits = static_cast<size_t>(value);
    // A negative one counts from the end.
    return value >= 0 ? bits : length - std::min(length, 0 - bits);
  };
  const Slice slice{index(start, 0), std::min(length, index(end, length))};
  return slice.start <= slice.end ? std::optional(slice) : std::nullopt;
}

void TextView::narrow_to(Slice slice) {
  if (is_whole(slice)) return;
  if (counts_bytes()) {
    bytes_ = bytes_.substr(0, slice.end).substr(slice.start);
    length_ = bytes_.size();
    return;
  }
  part_ = substring_of(text_, slice);
  view_str(part_.ptr());
}

nb::object substring_of(nb::handle text, Slice slice) {
  nb::object part = nb::steal(PyUnicode_Substring(text.ptr(), static_cast<Py_ssize_t>(slice.start),
                                                  static_cast<Py_ssize_t>(slice.end)));
  if (!part) throw nb::python_error();
  return part;
}

size_t TextView::length_of(size_t begin, size_t end) const {
  if (counts_bytes()) return end - begin;
  return characters_in(bytes_.substr(begin, end - begin));
}

void TextView::to_characters(std::span<std::int64_t> offsets) const {
  if (counts_bytes()) return;
  size_t byte = 0;
  size_t character = 0;
  for (std::int64_t& offset : offsets) {
    character += length_of(byte, static_cast<size_t>(offset));
    byte = static_cast<size_t>(std::exchange(offset, static_cast<std::int64_t>(character)));
  }
}

}  // namespace leapfind::python
