// Searches the columns that come through Arrow's PyCapsule interface, and makes one of a list.

#include <leapfind/like.hpp>

#include "arrow_export.hpp"
#include "search.hpp"
#include "without_gil.hpp"

namespace leapfind::python {
namespace {

// `capsules` are a schema and an array, or else a stream. `ask` gets a function that answers
// Ctrl-C, and then the arguments that any search of Arrow's takes.
template <class Ask>
Column answers_for(const nb::tuple& capsules, const Ask& ask) {
  const auto answer = [&](auto&... input) {
    WithoutGil unlocked;
    ArrowOwner<ArrowSchema> schema;
    const auto array = std::make_shared<ArrowOwner<ArrowArray>>();
    ask([&] { unlocked.check_signals(); }, input..., schema, *array);
    return imported(schema, *array, array);
  };
  if (capsules.size() == 2)
    return answer(inside<ArrowSchema>(capsules[0]), inside<ArrowArray>(capsules[1]));
  return answer(inside<ArrowArrayStream>(capsules[0]));
}

ArrowOptions arrow_options(const Search& search, const std::function<void()>& on_progress) {
  return {search.takes() != Takes::bytes, search.takes() == Takes::str, on_progress};
}

Column search_column(const Search& search, const nb::tuple& capsules, int wanted,
                     nb::handle overlap, size_t threads) {
  const ColumnSearcher rows(search.handle(), overlap_if(as_flag(overlap)), threads);
  return answers_for(capsules, [&](const std::function<void()>& on_progress, auto&... arrow) {
    rows.search(static_cast<RowResult>(wanted), arrow..., arrow_options(search, on_progress));
  });
}

Column replace_in_column(const Search& search, const nb::tuple& capsules, nb::handle given,
                         size_t threads) {
  const Replacements replacements = replacements_from(given);
  return answers_for(capsules, [&](const std::function<void()>& on_progress, auto&... arrow) {
    ColumnSearcher(search.handle(), Overlap::no, threads)
        .replace_each(replacements, arrow..., arrow_options(search, on_progress));
  });
}

Column like(const nb::tuple& capsules, nb::handle pattern, nb::handle ignore_case,
            nb::handle escape, nb::handle ascii_only, size_t threads) {
  const LikePattern prepared(
      TextView(pattern).bytes(),
      {as_flag(ignore_case), std::string(TextView(escape).bytes()), as_flag(ascii_only), threads});
  return answers_for(capsules, [&](const std::function<void()>& on_progress, auto&... arrow) {
    prepared.match_each(arrow..., on_progress);
  });
}

// A list of `str`, or of bytes, in Arrow's layout.
class JoinedRows {
 public:
  explicit JoinedRows(size_t rows) : validity_(rows / 8 + 1) { ends_.reserve(rows + 1); }

  void add(nb::handle row, nb::handle is_missing) {
    const size_t index = ends_.size() - 1;
    const bool is_str = PyUnicode_Check(row.ptr());
    if (is_str || PyBytes_Check(row.ptr()) || PyByteArray_Check(row.ptr()) ||
        PyMemoryView_Check(row.ptr())) {
      if (are_str_.value_or(is_str) != is_str)
        throw nb::type_error("the column mixes str with bytes");
      are_str_ = is_str;
      // Python would keep the UTF-8 of each `str` that is not ASCII, and so double the list's
      // memory.
      const bool needs_copy = is_str && !PyUnicode_IS_ASCII(ready_str(row.ptr()));
      const nb::object own =
          needs_copy ? nb::steal(PyUnicode_AsEncodedString(row.ptr(), "utf-8", "surrogatepass"))
                     : nb::borrow(row);
      if (!own) throw nb::python_error();
      bytes_ += TextView(own).bytes();
      validity_[index / 8] |= static_cast<unsigned char>(1U << index % 8);
    } else if (row.is_none() || nb::cast<bool>(is_missing(row))) {
      ++nulls_;
    } else {
      throw nb::type_error(("row " + std::to_string(index) + " is of type " +
                            Py_TYPE(row.ptr())->tp_name + ", not str, bytes or None")
                               .c_str());
    }
    ends_.push_back(std::ssize(bytes_));
  }

  static Column as_column(const std::shared_ptr<JoinedRows>& own) {
    return {{own->are_str_.value_or(true) ? "U" : "Z",
             std::ssize(own->ends_) - 1,
             own->nulls_,
             {own->validity_.data(), own->ends_.data(), own->bytes_.data()},
             own}};
  }

 private:
  std::vector<unsigned char> validity_;
  std::vector<std::int64_t> ends_{0};
  std::string bytes_;
  std::int64_t nulls_ = 0;
  std::optional<bool> are_str_;
};

Column text_column(const nb::tuple& rows, nb::handle is_missing) {
  const auto joined = std::make_shared<JoinedRows>(rows.size());
  for (const nb::handle row : rows) joined->add(row, is_missing);
  return JoinedRows::as_column(joined);
}

}  // namespace

void define_columns(nb::module_& module, nb::class_<Search>& search) {
  nb::register_exception_translator([](const std::exception_ptr& failure, void* /*payload*/) {
    try {
      std::rethrow_exception(failure);
    } catch (const UnsupportedColumn& error) {
      PyErr_SetString(PyExc_TypeError, error.what());
    }
  });
  module.def("text_column", text_column);
  module.def("like", like);
  search.def("_search_column", search_column).def("_replace_in_column", replace_in_column);
}

}  // namespace leapfind::python
