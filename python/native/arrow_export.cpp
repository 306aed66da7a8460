#include "arrow_export.hpp"

#include <nanobind/stl/string.h>

#include <optional>

namespace leapfind::python {
namespace {

using namespace nb::literals;  // NOLINT(google-build-using-namespace)
using std::size_t;

// A table is a struct array with no nulls of its own.
template <class Structure>
void fill(const Table& table, Structure& structure) {
  auto& exported = detail::ArrowExport<Structure>::of(
      {"+s", table.columns.front().length, 0, {nullptr}, nullptr, "", 0}, structure);
  for (const Column& column : table.columns) exported.add_child(column);
}

template <class Structure>
void fill(const Column& column, Structure& structure) {
  if (column.has_name) return fill(Table{{column}}, structure);
  detail::ArrowExport<Structure>::of(column, structure);
}

// A stream of one array.
template <class Results>
void fill_stream(const Results& results, ArrowArrayStream& stream) {
  struct Pending {
    Results results;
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
  stream.private_data = new Pending{results};
  stream.get_schema = [](ArrowArrayStream* own, ArrowSchema* schema) {
    return attempt(own, [&](Pending& pending) { fill(pending.results, *schema); });
  };
  stream.get_next = [](ArrowArrayStream* own, ArrowArray* array) {
    *array = {};
    return attempt(own, [&](Pending& pending) {
      if (!std::exchange(pending.given, true)) fill(pending.results, *array);
    });
  };
  stream.get_last_error = [](ArrowArrayStream* /*own*/) { return "out of memory"; };
  stream.release = [](ArrowArrayStream* own) {
    delete static_cast<Pending*>(own->private_data);
    own->release = nullptr;
  };
}

template <class Structure, class Results>
nb::capsule in_capsule(const Results& results) {
  nb::capsule capsule(new ArrowOwner<Structure>, capsule_name<Structure>,
                      [](void* own) noexcept { delete static_cast<ArrowOwner<Structure>*>(own); });
  if constexpr (std::is_same_v<Structure, ArrowArrayStream>) {
    fill_stream(results, inside<Structure>(capsule));
  } else {
    fill(results, inside<Structure>(capsule));
  }
  return capsule;
}

template <class Results>
void define_capsules(nb::class_<Results>& type) {
  type.def("__arrow_c_schema__", in_capsule<ArrowSchema, Results>)
      .def(
          "__arrow_c_array__",
          [](const Results& results, nb::handle /*requested*/) {
            return nb::make_tuple(in_capsule<ArrowSchema>(results),
                                  in_capsule<ArrowArray>(results));
          },
          "requested_schema"_a.none() = nb::none())
      .def(
          "__arrow_c_stream__",
          [](const Results& results, nb::handle /*requested*/) {
            return in_capsule<ArrowArrayStream>(results);
          },
          "requested_schema"_a.none() = nb::none());
}

nb::object value_at(const Column& column, size_t row) {
  const auto bit_in = [&](const void* bits) {
    return (static_cast<const unsigned char*>(bits)[row / 8] >> row % 8 & 1) != 0;
  };
  if (column.null_count > 0 && !bit_in(column.buffers[0])) return nb::none();
  if (column.format[0] == 'b') return nb::bool_(bit_in(column.buffers[1]));
  const auto* const numbers = static_cast<const std::int64_t*>(column.buffers[1]);
  if (column.format[0] == 'l') return nb::int_(numbers[row]);
  return nb::str(static_cast<const char*>(column.buffers[2]) + numbers[row],
                 static_cast<size_t>(numbers[row + 1] - numbers[row]));
}

nb::list as_list(const Column& column) {
  nb::list values;
  for (size_t row = 0; row < static_cast<size_t>(column.length); ++row)
    values.append(value_at(column, row));
  return values;
}

// The validity bits, if there are nulls, and the values of a column of booleans or numbers.
nb::tuple copy_of_buffers(const Column& column) {
  const auto rows = static_cast<size_t>(column.length);
  const size_t bit_bytes = (rows + 7) / 8;
  return nb::make_tuple(
      nb::bytearray(column.buffers[0], column.null_count > 0 ? bit_bytes : 0),
      nb::bytearray(column.buffers[1], column.format[0] == 'b' ? bit_bytes : 8 * rows));
}

Column with_name(Column column, std::optional<std::string> name) {
  column.has_name = name.has_value();
  column.name = std::move(name).value_or("");
  return column;
}

void define_table(nb::module_& module) {
  const auto rows_of = [](const Table& table) { return table.columns.front().length; };
  nb::class_<Table> type(module, "Table");
  define_capsules(type);
  type.def(nb::init<const Table&>())
      .def("__len__", rows_of)
      .def_prop_ro("num_rows", rows_of)
      .def_prop_ro("column_names",
                   [](const Table& table) {
                     nb::list names;
                     for (const Column& column : table.columns) names.append(column.name);
                     return names;
                   })
      .def("_column",
           [](const Table& table, const std::string& name) {
             for (const Column& column : table.columns) {
               if (column.name == name) return with_name(column, {});
             }
             throw nb::key_error(name.c_str());
           })
      .def(
          "to_pydict",
          [](const Table& table) {
            nb::dict columns;
            for (const Column& column : table.columns)
              columns[column.name.c_str()] = as_list(column);
            return columns;
          },
          "A list of values for each column.")
      .def(
          "to_pylist",
          [=](const Table& table) {
            nb::list rows;
            for (size_t row = 0; row < static_cast<size_t>(rows_of(table)); ++row) {
              nb::dict values;
              for (const Column& column : table.columns)
                values[column.name.c_str()] = value_at(column, row);
              rows.append(values);
            }
            return rows;
          },
          "A dictionary for each row.");
}

}  // namespace

void define_arrow_types(nb::module_& module) {
  nb::class_<Column> type(module, "Column");
  define_capsules(type);
  type.def(nb::init<const Column&>())
      .def("__len__", [](const Column& column) { return column.length; })
      .def("__iter__", [](const Column& column) { return nb::iter(as_list(column)); })
      .def("to_pylist", as_list, "The values, with None for a null.")
      .def_ro("null_count", &Column::null_count)
      .def_prop_ro("_type",
                   [](const Column& column) {
                     if (column.format[0] == 'b') return "bool";
                     return column.format[0] == 'l' ? "int64" : "string";
                   })
      .def("_value",
           [](const Column& column, std::int64_t row) {
             if (row < 0 || row >= column.length) throw nb::index_error();
             return value_at(column, static_cast<size_t>(row));
           })
      .def("_buffers", copy_of_buffers)
      .def("_named",
           [](const Column& column, const std::string& name) { return with_name(column, name); });
  define_table(module);
}

}  // namespace leapfind::python
