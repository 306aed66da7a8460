// Columns and tables of results, which other libraries take through Arrow's PyCapsule interface.
#pragma once

#include <nanobind/nanobind.h>

#include <vector>

#include <leapfind/arrow_export.hpp>

namespace leapfind::python {

namespace nb = nanobind;

// An array of booleans, integers, strings or binary values, or of lists of integers or of structs.
// If it has a name, it is given to others as a table of one column.
struct Column : detail::ArrowColumn {
  bool has_name = false;
};

// Each column has a name.
struct Table {
  std::vector<Column> columns;
};

template <class Structure>
inline constexpr const char* capsule_name = "arrow_array_stream";
template <>
inline constexpr const char* capsule_name<ArrowSchema> = "arrow_schema";
template <>
inline constexpr const char* capsule_name<ArrowArray> = "arrow_array";

template <class Structure>
Structure& inside(nb::handle capsule) {
  void* const pointer = PyCapsule_GetPointer(capsule.ptr(), capsule_name<Structure>);
  if (pointer == nullptr) throw nb::python_error();
  return *static_cast<Structure*>(pointer);
}

// Takes an array that the library has made, whose formats are string literals.
Column imported(const ArrowSchema& schema, const ArrowArray& array,
                const std::shared_ptr<const void>& owner);

void define_arrow_types(nb::module_& module);

}  // namespace leapfind::python
