#include "engine/columns/arrow_search.hpp"

#include "core/messages.hpp"
#include "engine/columns/view_search.hpp"

namespace leapfind::detail {
namespace {

void require_of_array(bool holds, const char* what) {
  if (!holds) throw std::invalid_argument(std::string("a malformed Arrow array: ") + what);
}

// Some rows of an array.
struct ArrowRows {
  ArrowRows(const ArrowArray& whole, size_t skipped, size_t count)
      : array(whole), first(static_cast<size_t>(whole.offset) + skipped), rows(count) {
    require_of_array(whole.release != nullptr, "it has been released");
    require_of_array(whole.offset >= 0 && whole.length >= 0 &&
                         skipped + count <= static_cast<size_t>(whole.length),
                     "its offset or length is out of range");
  }
  explicit ArrowRows(const ArrowArray& whole)
      : ArrowRows(whole, 0, static_cast<size_t>(whole.length)) {}

  // The elements from the first row's on.
  template <class Element>
  const Element* elements(std::int64_t buffers, size_t each = 1) const {
    require_of_array(array.n_buffers >= buffers && array.buffers[1] != nullptr,
                     "a buffer is missing");
    return static_cast<const Element*>(array.buffers[1]) + first * each;
  }
  const Byte* validity() const {
    return array.n_buffers > 0 && array.null_count != 0 ? static_cast<const Byte*>(array.buffers[0])
                                                        : nullptr;
  }

  const ArrowArray& array;
  size_t first;
  size_t rows;
};

class ArrowSearch {
 public:
  ArrowSearch(RowQuestion question, const ArrowSchema& schema)
      : question_(std::move(question)), schema_(schema), search_(question_) {
    check_type(schema);
    result_->grow(0);
  }

  void add(const ArrowArray& array) { add(schema_, ArrowRows(array), *result_); }
  std::shared_ptr<const ResultColumn> result() const { return result_; }

 private:
  void check_type(const ArrowSchema& schema) {
    require_of_array(schema.release != nullptr && schema.format != nullptr, "it has no schema");
    const std::string_view format = schema.format;
    if (schema.dictionary != nullptr && format.size() == 1 &&
        std::string_view("cCsSiIlL").find(format) != npos)
      return check_type(*schema.dictionary);
    if (format == "+s" && schema.n_children == 1) return check_type(*schema.children[0]);
    if (format == "+s")
      throw UnsupportedColumn("give one column, not " + std::to_string(schema.n_children));
    const bool binary = format == "z" || format == "Z" || format == "vz";
    if (binary && question_.options.strings_only)
      throw UnsupportedColumn("a binary column takes a pattern of bytes");
    if (binary) question_.options.characters = false;
    if (!binary && format != "u" && format != "U" && format != "vu" && format != "n") {
      throw UnsupportedColumn("the column is not of strings or binary; its Arrow format is " +
                              quote(format));
    }
  }

  void add(const ArrowSchema& schema, const ArrowRows& input, ResultColumn& result) {
    if (input.rows == 0) return;
    const size_t earlier = result.size();
    const char letter = schema.format[0];
    if (schema.dictionary != nullptr) {
      add_dictionary(schema, input, result);
    } else if (letter == '+') {
      require_of_array(input.array.n_children == 1, "its child is missing");
      add(*schema.children[0], ArrowRows(*input.array.children[0], input.first, input.rows),
          result);
    } else if (letter == 'v') {
      add_views(input, result);
    } else if (letter == 'n') {
      result.grow(input.rows);
      for (size_t row = earlier; row < result.size(); ++row) result.set_null(row);
    } else if ((letter & case_bit) != 0) {
      add_offsets<std::int32_t>(input, result);
    } else {
      add_offsets<std::int64_t>(input, result);
    }
    each_null(input.validity(), input.first, input.rows,
              [&](size_t row) { result.set_null(earlier + row); });
  }

  // The interface gives the data no size but the last offset.
  template <class Offset>
  void add_offsets(const ArrowRows& input, ResultColumn& result) {
    const std::span offsets(input.elements<Offset>(3), input.rows + 1);
    const auto* const data = static_cast<const char*>(input.array.buffers[2]);
    const auto size =
        static_cast<size_t>(data == nullptr ? 0 : std::max<Offset>(offsets.back(), 0));
    search_.search({data, size}, offsets, result.grow(input.rows));
  }

  void add_views(const ArrowRows& input, ResultColumn& result) {
    const Byte* const views = input.elements<Byte>(3, 16);
    const std::span buffers(input.array.buffers + 2,
                            static_cast<size_t>(input.array.n_buffers - 3));
    const auto* const sizes =
        static_cast<const std::int64_t*>(input.array.buffers[2 + buffers.size()]);
    require_of_array(buffers.empty() || sizes != nullptr, "a buffer is missing");
    search_views(search_, {views, input.rows, buffers, sizes, input.validity(), input.first},
                 result.grow(input.rows));
  }

  void add_dictionary(const ArrowSchema& schema, const ArrowRows& input, ResultColumn& result) {
    require_of_array(input.array.dictionary != nullptr, "its dictionary is missing");
    ResultColumn values(question_.wanted);
    add(*schema.dictionary, ArrowRows(*input.array.dictionary), values);
    const size_t width =
        size_t{1} << std::string_view("csil").find(static_cast<char>(schema.format[0] | case_bit));
    const bool is_signed = (schema.format[0] & case_bit) != 0;
    const size_t limit = std::min<uint64_t>(
        values.size(), low_bits(8 * width - (is_signed ? 1 : 0)) + (width < 8 ? 1 : 0));
    const Byte* const indices = input.elements<Byte>(2, width);
    const RowAnswers answers = result.grow(input.rows);
    for (size_t row = 0; row < input.rows; ++row) {
      if (input.validity() != nullptr && !bit_at(input.validity(), input.first + row)) continue;
      uint64_t index = 0;
      for (size_t i = 0; i < width; ++i) index |= uint64_t{indices[width * row + i]} << 8 * i;
      require_of_array(index < limit, "an index lies outside its dictionary");
      if (const auto value = values[index]) {
        answers.set(row, *value);
      } else {
        result.set_null(answers.first_row + row);
      }
    }
  }

  RowQuestion question_;
  const ArrowSchema& schema_;
  RowSearch search_;
  std::shared_ptr<ResultColumn> result_ = std::make_shared<ResultColumn>(question_.wanted);
};

}  // namespace

std::shared_ptr<const ResultColumn> search_arrow(const RowQuestion& question,
                                                 const ArrowSchema& schema,
                                                 const ArrowArray& array) {
  ArrowSearch search(question, schema);
  search.add(array);
  return search.result();
}

std::shared_ptr<const ResultColumn> search_arrow(const RowQuestion& question,
                                                 ArrowArrayStream& chunks) {
  require_of_array(chunks.release != nullptr, "its stream has been released");
  const auto check = [&](int error) {
    if (error == 0) return;
    const char* const why = chunks.get_last_error(&chunks);
    throw std::runtime_error("the Arrow stream failed: " +
                             (why != nullptr ? why : "error " + std::to_string(error)));
  };
  ArrowOwner<ArrowSchema> schema;
  check(chunks.get_schema(&chunks, &schema));
  ArrowSearch search(question, schema);
  for (;;) {
    ArrowOwner<ArrowArray> chunk;
    check(chunks.get_next(&chunks, &chunk));
    if (chunk.release == nullptr) return search.result();
    search.add(chunk);
  }
}

}  // namespace leapfind::detail
