#include "arrow_export.hpp"

#include <nanobind/stl/string.h>

#include <array>
#include <bit>
#include <optional>

namespace leapfind::python {
namespace {

using namespace nb::literals;  // NOLINT(google-build-using-namespace)
using std::size_t;

// A table is a struct array with no nulls of its own.
template <class Structure>
void fill(const Table& table, Structure& structure) {
  detail::ArrowExport<Structure>::of({"+s",
                                      table.columns.front().length,
                                      0,
                                      {nullptr},
                                      nullptr,
                                      "",
                                      0,
                                      {table.columns.begin(), table.columns.end()}},
                                     structure);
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

template <class Element>
Element element_of(const detail::ArrowColumn& column, size_t index) {
  return static_cast<const Element*>(column.buffers[1])[index];
}

// Where a row's bytes or items begin.
size_t offset_at(const detail::ArrowColumn& column, size_t row) {
  const bool is_large =
      std::string_view(column.format).find_first_of("LUZ") != std::string_view::npos;
  return static_cast<size_t>(is_large ? element_of<std::int64_t>(column, row)
                                      : element_of<std::int32_t>(column, row));
}

std::string_view bytes_at(const detail::ArrowColumn& column, size_t row) {
  const auto in_buffer = [&](size_t buffer) {
    return static_cast<const char*>(column.buffers[buffer]);
  };
  if (column.format[0] != 'v')
    return {in_buffer(2) + offset_at(column, row),
            offset_at(column, row + 1) - offset_at(column, row)};
  const auto [size, prefix, buffer, offset] = element_of<std::array<std::uint32_t, 4>>(column, row);
  return {size <= 12 ? in_buffer(1) + 16 * row + 4 : in_buffer(2 + buffer) + offset, size};
}

const char* type_of(const detail::ArrowColumn& column) {
  switch (std::string_view(column.format).back()) {
    case 'b':
      return "bool";
    case 'u':
    case 'U':
      return "string";
    case 'z':
    case 'Z':
      return "binary";
    default:
      return column.children.empty() ? "int64" : "list";
  }
}

nb::object value_at(const detail::ArrowColumn& column, size_t row) {
  const auto bit_in = [&](const void* bits) {
    return (static_cast<const unsigned char*>(bits)[row / 8] >> row % 8 & 1) != 0;
  };
  if (column.null_count > 0 && !bit_in(column.buffers[0])) return nb::none();
  const std::string_view format = column.format;
  if (format == "b") return nb::bool_(bit_in(column.buffers[1]));
  if (format == "i") return nb::int_(element_of<std::int32_t>(column, row));
  if (format == "l") return nb::int_(element_of<std::int64_t>(column, row));
  if (format == "+s") {
    nb::dict fields;
    for (const detail::ArrowColumn& field : column.children)
      fields[field.name.c_str()] = value_at(field, row);
    return fields;
  }
  if (format[0] == '+') {
    nb::list items;
    for (size_t item = offset_at(column, row); item < offset_at(column, row + 1); ++item)
      items.append(value_at(column.children[0], item));
    return items;
  }
  const std::string_view bytes = bytes_at(column, row);
  if (format.back() == 'z' || format.back() == 'Z') return nb::bytes(bytes.data(), bytes.size());
  // A list of `str` may have had lone surrogates.
  nb::object text =
      nb::steal(PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "surrogatepass"));
  if (!text) throw nb::python_error();
  return text;
}

// Eight rows of a column of booleans: those that are known to be true, and to be false.
struct Truths {
  unsigned yes;
  unsigned no;
};

template <class Combine>
Column combined(const Column& one, const Column& other, const Combine& combine) {
  if (one.format[0] != 'b' || other.format[0] != 'b')
    throw nb::type_error("only columns of booleans combine with &, | and ~");
  if (one.length != other.length)
    throw std::invalid_argument("the columns have " + std::to_string(one.length) + " and " +
                                std::to_string(other.length) + " rows");
  const auto rows = static_cast<size_t>(one.length);
  const auto truths_of = [](const Column& column, size_t at) {
    const unsigned known =
        column.null_count > 0 ? static_cast<const unsigned char*>(column.buffers[0])[at] : 0xFFU;
    const unsigned values = element_of<unsigned char>(column, at);
    return Truths{known & values, known & ~values};
  };
  const size_t size = (rows + 7) / 8;
  const auto bits = std::make_shared<std::vector<unsigned char>>(2 * size + 1);
  std::int64_t known_rows = 0;
  for (size_t at = 0; at < size; ++at) {
    const auto [yes, no] = combine(truths_of(one, at), truths_of(other, at));
    const unsigned known = (yes | no) & 0xFFU >> (8 - std::min<size_t>(8, rows - 8 * at));
    (*bits)[at] = static_cast<unsigned char>(known);
    (*bits)[size + at] = static_cast<unsigned char>(yes);
    known_rows += std::popcount(known);
  }
  return {{"b", one.length, one.length - known_rows, {bits->data(), bits->data() + size}, bits}};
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

Column imported(const ArrowSchema& schema, const ArrowArray& array,
                const std::shared_ptr<const void>& owner) {
  Column column{{schema.format, array.length, array.null_count,
                 std::vector<const void*>(array.buffers, array.buffers + array.n_buffers), owner,
                 schema.name}};
  for (std::int64_t i = 0; i < array.n_children; ++i)
    column.children.push_back(imported(*schema.children[i], *array.children[i], owner));
  return column;
}

void define_arrow_types(nb::module_& module) {
  nb::class_<Column> type(module, "Column");
  define_capsules(type);
  type.def(nb::init<const Column&>())
      .def("__len__", [](const Column& column) { return column.length; })
      .def("__iter__", [](const Column& column) { return nb::iter(as_list(column)); })
      .def("to_pylist", as_list, "The values, with None for a null.")
      .def_ro("null_count", &Column::null_count)
      .def_prop_ro("_type", [](const Column& column) { return type_of(column); })
      .def("_and",
           [](const Column& column, const Column& other) {
             return combined(column, other, [](Truths a, Truths b) {
               return Truths{a.yes & b.yes, a.no | b.no};
             });
           })
      .def("_or",
           [](const Column& column, const Column& other) {
             return combined(column, other, [](Truths a, Truths b) {
               return Truths{a.yes | b.yes, a.no & b.no};
             });
           })
      .def("_not",
           [](const Column& column) {
             return combined(column, column, [](Truths a, Truths /*same*/) {
               return Truths{a.no, a.yes};
             });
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
