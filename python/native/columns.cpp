// Searches the columns that come through Arrow's PyCapsule interface.

#include <leapfind/columns.hpp>

#include "arrow_export.hpp"
#include "search.hpp"
#include "without_gil.hpp"

namespace leapfind::python {
namespace {

using namespace nb::literals;  // NOLINT(google-build-using-namespace)

Column search_column(const Search& search, nb::handle column, RowResult wanted, bool overlap) {
  const auto answer = [&](auto&... input) {
    WithoutGil unlocked;
    ArrowOwner<ArrowSchema> schema;
    const auto array = std::make_shared<ArrowOwner<ArrowArray>>();
    ColumnSearcher(search.handle(), overlap_if(overlap))
        .search(wanted, input..., schema, *array,
                {search.takes() != Takes::bytes, search.takes() == Takes::str,
                 [&] { unlocked.check_signals(); }});
    return Column{wanted == RowResult::contains ? "b" : "l",
                  array->length,
                  array->null_count,
                  {array->buffers[0], array->buffers[1]},
                  array};
  };
  if (nb::hasattr(column, "__arrow_c_array__")) {
    const nb::object pair = column.attr("__arrow_c_array__")();
    return answer(inside<ArrowSchema>(pair[0]), inside<ArrowArray>(pair[1]));
  }
  if (!nb::hasattr(column, "__arrow_c_stream__"))
    throw nb::type_error(
        "give an Arrow column, such as a pyarrow array or a Polars or pandas series");
  const nb::object stream = column.attr("__arrow_c_stream__")();
  return answer(inside<ArrowArrayStream>(stream));
}

}  // namespace

void define_columns(nb::class_<Search>& search) {
  nb::register_exception_translator([](const std::exception_ptr& failure, void* /*payload*/) {
    try {
      std::rethrow_exception(failure);
    } catch (const UnsupportedColumn& error) {
      PyErr_SetString(PyExc_TypeError, error.what());
    }
  });
  search
      .def(
          "contains_each",
          [](const Search& own, nb::handle column) {
            return search_column(own, column, RowResult::contains, false);
          },
          "column"_a, "For each row of an Arrow column, whether it has a match.")
      .def(
          "find_each",
          [](const Search& own, nb::handle column) {
            return search_column(own, column, RowResult::first, false);
          },
          "column"_a, "For each row, what `find` gives.")
      .def(
          "count_per_row",
          [](const Search& own, nb::handle column, bool overlap) {
            return search_column(own, column, RowResult::count, overlap);
          },
          "column"_a, "overlap"_a = false, "For each row, what `count` gives.");
}

}  // namespace leapfind::python
