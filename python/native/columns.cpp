// Columns, in and out through Arrow's PyCapsule interface.

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>

#include <cerrno>

#include "engine/columns/arrow_search.hpp"
#include "search.hpp"
#include "without_gil.hpp"

namespace leapfind::python {
namespace {

using ArrowOwner;
using detail::ResultColumn;
using namespace nb::literals;  // NOLINT(google-build-using-namespace)

template <class Structure>
constexpr const char* capsule_name = "arrow_array_stream";
template <>
constexpr const char* capsule_name<ArrowSchema> = "arrow_schema";
template <>
constexpr const char* capsule_name<ArrowArray> = "arrow_array";

template <class Structure>
Structure& inside(nb::handle capsule) {
  void* const pointer = PyCapsule_GetPointer(capsule.ptr(), capsule_name<Structure>);
  if (pointer == nullptr) throw nb::python_error();
  return *static_cast<Structure*>(pointer);
}

template <class Structure, class Fill>
nb::capsule in_capsule(const Fill& fill) {
  nb::capsule capsule(new ArrowOwner<Structure>, capsule_name<Structure>,
                      [](void* own) noexcept { delete static_cast<ArrowOwner<Structure>*>(own); });
  fill(inside<Structure>(capsule));
  return capsule;
}

// The child of a struct's schema or array, which a consumer may move out.
template <class Structure>
struct OnlyChild {
  static OnlyChild& adopt_into(Structure& parent) {
    auto* const own = new OnlyChild;
    parent = {};
    parent.n_children = 1;
    parent.children = &own->pointer;
    parent.private_data = own;
    parent.release = [](Structure* it) {
      delete static_cast<OnlyChild*>(it->private_data);
      it->release = nullptr;
    };
    return *own;
  }

  ArrowOwner<Structure> child;
  Structure* pointer = &child;
  const void* no_validity = nullptr;
};

// The results, alone or else as the one column of a table.
struct Column {
  void describe(ArrowSchema& schema) const {
    if (!name) return results->describe(schema);
    ArrowSchema& field = OnlyChild<ArrowSchema>::adopt_into(schema).child;
    schema.format = "+s";
    schema.name = "";
    results->describe(field);
    auto* const own_name = new std::string(*name);
    field.name = own_name->c_str();
    field.private_data = own_name;
    field.release = [](ArrowSchema* it) {
      delete static_cast<std::string*>(it->private_data);
      it->release = nullptr;
    };
  }

  void share(ArrowArray& array) const {
    if (!name) return ResultColumn::share(results, array);
    auto& own = OnlyChild<ArrowArray>::adopt_into(array);
    ResultColumn::share(results, own.child);
    array.length = own.child.length;
    array.n_buffers = 1;
    array.buffers = &own.no_validity;
  }

  std::shared_ptr<const ResultColumn> results;
  std::optional<std::string> name{};
};

void stream_once(const Column& column, ArrowArrayStream& stream) {
  struct Pending {
    Column column;
    bool given = false;
  };
  static constexpr auto attempt = [](ArrowArrayStream* own, const auto& step) noexcept {
    try {
      step(*static_cast<Pending*>(own->private_data));
      return 0;
    } catch (const std::bad_alloc&) {
      return ENOMEM;
    }
  };
  stream.private_data = new Pending{column};
  stream.get_schema = [](ArrowArrayStream* own, ArrowSchema* schema) {
    return attempt(own, [&](Pending& pending) { pending.column.describe(*schema); });
  };
  stream.get_next = [](ArrowArrayStream* own, ArrowArray* array) {
    *array = {};
    return attempt(own, [&](Pending& pending) {
      if (!std::exchange(pending.given, true)) pending.column.share(*array);
    });
  };
  stream.get_last_error = [](ArrowArrayStream* /*own*/) { return "out of memory"; };
  stream.release = [](ArrowArrayStream* own) {
    delete static_cast<Pending*>(own->private_data);
    own->release = nullptr;
  };
}

Column search_column(const Search& search, nb::handle column, RowResult wanted, bool overlap) {
  std::optional<WithoutGil> unlocked;
  const detail::RowQuestion question{search.engine(),
                                     wanted,
                                     overlap ? Overlap::yes : Overlap::no,
                                     search.takes() != Takes::bytes,
                                     search.takes() == Takes::str,
                                     [&] { unlocked->check_signals(); }};
  const auto answer = [&](auto&... input) {
    const auto relock = [](std::optional<WithoutGil>* it) { it->reset(); };
    const std::unique_ptr<std::optional<WithoutGil>, decltype(relock)> at_exit(&unlocked);
    unlocked.emplace();
    return Column{detail::search_arrow(question, input...)};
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

nb::object value_at(const Column& column, size_t row) {
  const std::optional<std::int64_t> value = (*column.results)[row];
  if (!value) return nb::none();
  return column.results->is_boolean() ? nb::object(nb::bool_(*value != 0)) : nb::int_(*value);
}

nb::list as_list(const Column& column) {
  nb::list values;
  for (size_t row = 0; row < column.results->size(); ++row) values.append(value_at(column, row));
  return values;
}

}  // namespace

void define_columns(nb::module_& module, nb::class_<Search>& search) {
  nb::register_exception_translator([](const std::exception_ptr& failure, void* /*payload*/) {
    try {
      std::rethrow_exception(failure);
    } catch (const detail::UnsupportedColumn& error) {
      PyErr_SetString(PyExc_TypeError, error.what());
    }
  });
  const auto schema_of = [](const Column& column) {
    return in_capsule<ArrowSchema>([&](ArrowSchema& schema) { column.describe(schema); });
  };
  nb::class_<Column>(module, "Column",
                     "An Arrow array of booleans or of int64, with a null for each null row.")
      .def("__len__", [](const Column& column) { return column.results->size(); })
      .def("__iter__", [](const Column& column) { return nb::iter(as_list(column)); })
      .def("to_pylist", as_list, "The values, with None for a null.")
      .def(
          "as_table",
          [](const Column& column, const std::string& name) {
            return Column{column.results, name};
          },
          "name"_a = "result", "The same as a table of one column, as DuckDB takes it.")
      .def("__arrow_c_schema__", schema_of)
      .def(
          "__arrow_c_array__",
          [=](const Column& column, nb::handle /*requested*/) {
            return nb::make_tuple(schema_of(column), in_capsule<ArrowArray>([&](ArrowArray& array) {
                                    column.share(array);
                                  }));
          },
          "requested_schema"_a.none() = nb::none())
      .def(
          "__arrow_c_stream__",
          [](const Column& column, nb::handle /*requested*/) {
            return in_capsule<ArrowArrayStream>(
                [&](ArrowArrayStream& stream) { stream_once(column, stream); });
          },
          "requested_schema"_a.none() = nb::none());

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
