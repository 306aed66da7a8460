#include "engine/columns/arrow_search.hpp"

#include <charconv>

#include <leapfind/utf8.hpp>

#include "core/messages.hpp"
#include "engine/columns/row_answerer.hpp"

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

// The bytes in each value of a fixed-size binary type.
std::optional<size_t> fixed_width_in(std::string_view format) {
  if (!format.starts_with("w:")) return {};
  std::uint32_t width = 0;
  const char* const end = format.data() + format.size();
  const auto [rest, error] = std::from_chars(format.data() + 2, end, width);
  require_of_array(error == std::errc() && rest == end, "its width is no number");
  return width;
}

// Nothing unless the type is an extension. The metadata is a count, and then keys and values that
// each begin with their length.
std::optional<std::string_view> extension_name_of(const ArrowSchema& schema) {
  const char* at = schema.metadata;
  const auto take_number = [&] {
    return load<uint32_t>(reinterpret_cast<const Byte*>(std::exchange(at, at + 4)));
  };
  const auto take_string = [&] {
    const size_t size = take_number();
    return std::string_view(std::exchange(at, at + size), size);
  };
  for (size_t pairs = at != nullptr ? take_number() : 0; pairs > 0; --pairs) {
    const std::string_view key = take_string();
    const std::string_view value = take_string();
    if (key == "ARROW:extension:name") return value;
  }
  return {};
}

bool is_integer_format(std::string_view format, std::string_view letters) {
  return format.size() == 1 && letters.find(format) != npos;
}

// Reads the integers of any width that index a dictionary or end runs. A negative one comes out as
// the highest of all.
class ArrowIntegers {
 public:
  ArrowIntegers(const ArrowSchema& schema, const ArrowRows& input)
      : width_(size_t{1} << std::string_view("csil").find(
                   static_cast<char>(schema.format[0] | case_bit))),
        is_signed_((schema.format[0] & case_bit) != 0),
        bytes_(input.elements<Byte>(2, width_)) {}

  uint64_t operator[](size_t row) const {
    uint64_t value = 0;
    for (size_t i = 0; i < width_; ++i) value |= uint64_t{bytes_[width_ * row + i]} << 8 * i;
    return is_signed_ && value >> (8 * width_ - 1) != 0 ? UINT64_MAX : value;
  }

 private:
  size_t width_;
  bool is_signed_;
  const Byte* bytes_;
};

// Whether two arrays, both still alive, are the same rows of the same memory.
bool is_same_array(const ArrowSchema& schema, const ArrowArray& one, const ArrowArray& other) {
  // The last buffer of views only lists the sizes of the others, and is made anew for each export.
  const std::int64_t buffers = one.n_buffers - (schema.format[0] == 'v' ? 1 : 0);
  return one.n_children == 0 && one.dictionary == nullptr && one.length == other.length &&
         one.offset == other.offset && one.n_buffers == other.n_buffers && buffers > 0 &&
         std::equal(one.buffers, one.buffers + buffers, other.buffers);
}

class ArrowSearch {
 public:
  ArrowSearch(RowQuestion question, const ArrowSchema& schema)
      : question_(std::move(question)), schema_(schema), answerer_(question_) {
    check_type(schema);
  }

  void add(const ArrowArray& array) { add(schema_, ArrowRows(array), *result_); }
  // Keeps the chunk if its dictionary is new. Otherwise the memory could be reused for another
  // dictionary, which would then be taken for this one.
  void add_chunk(ArrowArray& chunk) {
    const std::shared_ptr<const ResultColumn> earlier = dictionary_answers_;
    add(chunk);
    if (dictionary_answers_ != earlier) std::swap<ArrowArray>(dictionary_owner_, chunk);
  }
  std::shared_ptr<ResultColumn> result() const { return result_; }

 private:
  void check_type(const ArrowSchema& schema) {
    require_of_array(schema.release != nullptr && schema.format != nullptr, "it has no schema");
    const std::string_view format = schema.format;
    if (schema.dictionary != nullptr && is_integer_format(format, "cCsSiIlL"))
      return check_type(*schema.dictionary);
    if (format == "+r") {
      require_of_array(
          schema.n_children == 2 && is_integer_format(schema.children[0]->format, "sil"),
          "its runs have no ends");
      return check_type(*schema.children[1]);
    }
    if (format == "+s" && schema.n_children == 1) return check_type(*schema.children[0]);
    if (format == "+s")
      throw UnsupportedColumn("give one column, not " + std::to_string(schema.n_children));
    const bool binary =
        format == "z" || format == "Z" || format == "vz" || fixed_width_in(format).has_value();
    // An extension that is stored as bytes holds addresses, coordinates or the like.
    if (const auto extension = binary ? extension_name_of(schema) : std::nullopt)
      throw UnsupportedColumn("the column's type, " + quote(*extension) +
                              ", holds no text; to search its bytes, give its storage");
    if (binary && question_.options.strings_only)
      throw UnsupportedColumn("a binary column takes a pattern of bytes");
    if (binary) question_.options.characters = false;
    if (!binary && format != "u" && format != "U" && format != "vu" && format != "n") {
      throw UnsupportedColumn("the column is not of strings or binary; its Arrow format is " +
                              quote(format));
    }
    if (question_.replacements == nullptr) return;
    if (!binary) check_strings_stay_utf8();
    result_->set_text_format(format == "n" ? "u" : format[0] == 'w' ? "z" : format);
  }

  // What a motif matches cannot be known beforehand, so each match is checked too.
  void check_strings_stay_utf8() {
    const auto check = [](std::string_view what, size_t index, std::string_view bytes) {
      if (!is_ascii(bytes) && !is_utf8(bytes))
        throw std::invalid_argument(std::string(what) + " " + std::to_string(index) +
                                    " is not UTF-8, and would leave a column of strings malformed");
    };
    const std::span<const std::string> texts = question_.replacements->texts();
    for (size_t index = 0; index < texts.size(); ++index) check("replacement", index, texts[index]);
    question_.engine->problem().each_pattern(
        [&](size_t index, std::string_view bytes) { check("pattern", index, bytes); });
    question_.keeps_utf8 = true;
  }

  void add(const ArrowSchema& schema, const ArrowRows& input, ResultColumn& result) {
    if (input.rows == 0) return;
    const size_t earlier = result.size();
    const char letter = schema.format[0];
    if (schema.dictionary != nullptr) {
      add_dictionary(schema, input, result);
    } else if (std::string_view(schema.format) == "+r") {
      add_runs(schema, input, result);
    } else if (letter == 'w') {
      add_fixed(*fixed_width_in(schema.format), input, result);
    } else if (letter == '+') {
      require_of_array(input.array.n_children == 1, "its child is missing");
      add(*schema.children[0], ArrowRows(*input.array.children[0], input.first, input.rows),
          result);
    } else if (letter == 'v') {
      add_views(input, result);
    } else if (letter == 'n') {
      for (size_t row = 0; row < input.rows; ++row) result.add_null();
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
    answerer_.add(OffsetRows<Offset>({data, size}, offsets), result);
  }

  void add_views(const ArrowRows& input, ResultColumn& result) {
    const Byte* const views = input.elements<Byte>(3, 16);
    const std::span buffers(input.array.buffers + 2,
                            static_cast<size_t>(input.array.n_buffers - 3));
    const auto* const sizes =
        static_cast<const std::int64_t*>(input.array.buffers[2 + buffers.size()]);
    require_of_array(buffers.empty() || sizes != nullptr, "a buffer is missing");
    answerer_.add(ArrowViewRows({views, input.rows, buffers, sizes, input.validity(), input.first}),
                  result);
  }

  void add_fixed(size_t width, const ArrowRows& input, ResultColumn& result) {
    const char* const data = width == 0 ? "" : input.elements<char>(2, width);
    std::vector<std::int64_t> offsets(input.rows + 1);
    for (size_t row = 0; row <= input.rows; ++row)
      offsets[row] = static_cast<std::int64_t>(row * width);
    answerer_.add(OffsetRows<std::int64_t>({data, input.rows * width}, offsets), result);
  }

  void add_dictionary(const ArrowSchema& schema, const ArrowRows& input, ResultColumn& result) {
    require_of_array(input.array.dictionary != nullptr, "its dictionary is missing");
    const ArrowRows dictionary(*input.array.dictionary);
    if (dictionary_ == nullptr ||
        !is_same_array(*schema.dictionary, dictionary.array, *dictionary_)) {
      auto searched = std::make_shared<ResultColumn>(question_);
      add(*schema.dictionary, dictionary, *searched);
      dictionary_ = &dictionary.array;
      dictionary_answers_ = std::move(searched);
    }
    const ResultColumn& values = *dictionary_answers_;
    const ArrowIntegers indices(schema, input);
    for (size_t row = 0; row < input.rows; ++row) {
      if (input.validity() != nullptr && !bit_at(input.validity(), input.first + row)) {
        result.add_null();
        continue;
      }
      const uint64_t index = indices[row];
      require_of_array(index < values.size(), "an index lies outside its dictionary");
      result.append(values, index, index + 1);
    }
  }

  // A slice has all the runs of the whole array, of which only its own are searched.
  void add_runs(const ArrowSchema& schema, const ArrowRows& input, ResultColumn& result) {
    require_of_array(input.array.n_children == 2, "its child is missing");
    const ArrowRows runs(*input.array.children[0]);
    const ArrowIntegers ends(*schema.children[0], runs);
    const auto run_of = [&](size_t row) {
      size_t low = 0;
      for (size_t high = runs.rows; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (ends[middle] <= input.first + row) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      return low;
    };
    const size_t first = run_of(0);
    const size_t last = run_of(input.rows - 1);
    require_of_array(first <= last && last < runs.rows, "its runs end before its rows do");
    ResultColumn values(question_);
    add(*schema.children[1], ArrowRows(*input.array.children[1], first, last + 1 - first), values);
    for (size_t row = 0, run = first; row < input.rows; ++row) {
      while (run < last && ends[run] <= input.first + row) ++run;
      result.append(values, run - first, run - first + 1);
    }
  }

  RowQuestion question_;
  const ArrowSchema& schema_;
  RowAnswerer answerer_;
  std::shared_ptr<ResultColumn> result_ = std::make_shared<ResultColumn>(question_);
  // Chunks often share one dictionary, so the latest is remembered.
  const ArrowArray* dictionary_ = nullptr;
  std::shared_ptr<const ResultColumn> dictionary_answers_;
  ArrowOwner<ArrowArray> dictionary_owner_;
};

}  // namespace

std::shared_ptr<ResultColumn> search_arrow(const RowQuestion& question, const ArrowSchema& schema,
                                           const ArrowArray& array) {
  ArrowSearch search(question, schema);
  search.add(array);
  return search.result();
}

std::shared_ptr<ResultColumn> search_arrow(const RowQuestion& question, ArrowArrayStream& chunks) {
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
    search.add_chunk(chunk);
  }
}

}  // namespace leapfind::detail
