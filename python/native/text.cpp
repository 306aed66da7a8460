#include "text.hpp"

#include <leapfind/utf8.hpp>

namespace leapfind::python {

void check_kind(nb::handle text, Takes takes) {
  const bool is_str = PyUnicode_Check(text.ptr());
  if (takes == Takes::bytes && is_str)
    throw nb::type_error("the pattern is bytes, so the text cannot be a str; encode it");
  if (takes == Takes::str && !is_str)
    throw nb::type_error(
        "the pattern is a str, so the text has to be one; for bytes, encode the pattern");
}

TextView::TextView(nb::handle text) {
  PyObject* const object = text.ptr();
  const char* data = nullptr;
  Py_ssize_t size = 0;
  buffer_.obj = nullptr;
  if (PyBytes_CheckExact(object)) {
    data = PyBytes_AS_STRING(object);
    size = PyBytes_GET_SIZE(object);
  } else if (!PyUnicode_Check(object)) {
    if (PyObject_GetBuffer(object, &buffer_, PyBUF_SIMPLE) != 0) throw nb::python_error();
    data = static_cast<const char*>(buffer_.buf);
    size = buffer_.len;
  } else if (data = PyUnicode_AsUTF8AndSize(object, &size); data == nullptr) {
    // A lone surrogate has no UTF-8, but `str.find` takes it.
    PyErr_Clear();
    encoded_ = nb::steal(PyUnicode_AsEncodedString(object, "utf-8", "surrogatepass"));
    if (!encoded_) throw nb::python_error();
    data = PyBytes_AS_STRING(encoded_.ptr());
    size = PyBytes_GET_SIZE(encoded_.ptr());
  }
  bytes_ = {data, static_cast<size_t>(size)};
  length_ = static_cast<size_t>(PyUnicode_Check(object) ? PyUnicode_GET_LENGTH(object) : size);
}

size_t TextView::length_of(size_t begin, size_t end) const {
  if (length_ == bytes_.size()) return end - begin;
  return characters_in(bytes_.substr(begin, end - begin));
}

void TextView::to_characters(std::span<std::int64_t> offsets) const {
  if (length_ == bytes_.size()) return;
  size_t byte = 0;
  size_t character = 0;
  for (std::int64_t& offset : offsets) {
    character += length_of(byte, static_cast<size_t>(offset));
    byte = static_cast<size_t>(std::exchange(offset, static_cast<std::int64_t>(character)));
  }
}

}  // namespace leapfind::python
