// A loadable extension for SQLite.
//
//   instr(text, pattern)                        replaces SQLite's own, with the same results
//   leapfind_like(text, pattern [, escape])     text LIKE pattern [ESCAPE escape]
//   contains_any(text, patterns)                1 or 0; `patterns` is a JSON array of strings
//   which(text, patterns)                       a JSON array of the indices, from 0, of those that
//   occur replace_many(text, patterns, replacements)  a JSON array with one for each pattern, or
//   one for all fuzzy_contains(text, pattern, edits)        1 if some part of the text is within so
//   many edits
//
// A null argument gives null.

#include <sqlite3ext.h>

#include <algorithm>
#include <memory>
#include <nlohmann/json.hpp>

#include <leapfind/like.hpp>

#include "sql_patterns.hpp"

namespace leapfind::sql {
namespace {

// SQLite's macros make every call through this.
const sqlite3_api_routines* sqlite3_api = nullptr;
// An option of SQLite's build.
bool like_matches_blobs = true;

// Each question about a value is a call into SQLite, so its type is asked for once.
struct Argument {
  sqlite3_value* value;
  int type;
};
using Arguments = std::span<const Argument>;

bool is_blob(const Argument& argument) { return argument.type == SQLITE_BLOB; }
bool is_null(const Argument& argument) { return argument.type == SQLITE_NULL; }

// As UTF-8, and with a NUL after it. The value is not null.
const char* c_string_of(const Argument& argument) {
  const unsigned char* const text = sqlite3_value_text(argument.value);
  if (text == nullptr) throw std::bad_alloc();
  return reinterpret_cast<const char*>(text);
}

// A blob's own bytes, and anything else as UTF-8.
std::string_view bytes_of(const Argument& argument) {
  const char* const bytes = is_blob(argument)
                                ? static_cast<const char*>(sqlite3_value_blob(argument.value))
                                : c_string_of(argument);
  return {bytes, static_cast<std::size_t>(sqlite3_value_bytes(argument.value))};
}

std::vector<std::string> strings_in(const Argument& array) {
  const nlohmann::json json =
      nlohmann::json::parse(bytes_of(array), nullptr, /*allow_exceptions=*/false);
  if (!json.is_array() || !std::ranges::all_of(json, &nlohmann::json::is_string))
    throw std::invalid_argument(
        "expected a JSON array of strings, as in [\"WARN\", \"ERROR\"] (got " +
        quote(bytes_of(array)) + ")");
  return json.get<std::vector<std::string>>();
}

// What has been made of one argument. SQLite keeps it for as long as that stays the same.
template <class Value>
class Prepared {
 public:
  Prepared(sqlite3_context* context, int argument)
      : context_(context),
        argument_(argument),
        value_(static_cast<Value*>(sqlite3_get_auxdata(context, argument))) {}
  Prepared(const Prepared&) = delete;
  Prepared& operator=(const Prepared&) = delete;
  // SQLite may free a value as soon as it has it, so it gets a new one last of all.
  ~Prepared() {
    if (made_ != nullptr)
      sqlite3_set_auxdata(context_, argument_, made_.release(),
                          [](void* value) { delete static_cast<Value*>(value); });
  }

  explicit operator bool() const { return value_ != nullptr; }
  Value* operator->() const { return value_; }
  Value& operator*() const { return *value_; }

  template <class... Parts>
  void make(Parts&&... parts) {
    made_ = std::make_unique<Value>(std::forward<Parts>(parts)...);
    value_ = made_.get();
  }

 private:
  sqlite3_context* context_;
  int argument_;
  Value* value_;
  std::unique_ptr<Value> made_;
};

// SQLite counts the bytes that do not continue a character, and the first whatever it is.
std::size_t place_in_text(std::string_view text, std::string_view pattern) {
  const bool continues_a_character = !pattern.empty() && (pattern[0] & 0xC0) == 0x80;
  if (continues_a_character) return text.starts_with(pattern) ? 1 : 0;
  const std::size_t offset = find(text, pattern);
  return offset == npos || offset == 0 ? offset + 1 : 1 + characters_in(text.substr(1, offset));
}

void instr(sqlite3_context* context, Arguments arguments) {
  const int blobs = (is_blob(arguments[0]) ? 1 : 0) + (is_blob(arguments[1]) ? 1 : 0);
  std::size_t place = 0;
  if (blobs == 0) {
    place = place_in_text(bytes_of(arguments[0]), bytes_of(arguments[1]));
  } else if (blobs == 2) {
    place = find(bytes_of(arguments[0]), bytes_of(arguments[1])) + 1;
  } else {
    // The blob is read in the database's encoding, which would change the caller's own value.
    const auto text_of = [](const Argument& argument) {
      const std::unique_ptr<sqlite3_value, void (*)(sqlite3_value*)> copy(
          sqlite3_value_dup(argument.value), sqlite3_value_free);
      if (copy == nullptr) throw std::bad_alloc();
      return std::string(bytes_of({copy.get(), SQLITE_TEXT}));
    };
    place = place_in_text(text_of(arguments[0]), text_of(arguments[1]));
  }
  sqlite3_result_int64(context, static_cast<sqlite3_int64>(place));
}

// A LIKE pattern under SQLite's rules. It ends at a NUL, as the text does.
class SqliteLike {
 public:
  SqliteLike(std::string_view pattern, std::string_view escape)
      : pattern_(pattern),
        options_{.ignore_case = true, .escape = std::string(escape), .ascii_only = true} {
    bool is_plain_ascii = true;
    for (const char byte : pattern)
      is_plain_ascii &= byte != '_' && static_cast<unsigned char>(byte) < 0x80;
    goes_by_characters_ = !is_plain_ascii;
    // SQLite reads whatever is no character as U+FFFD, and U+FFFE and U+FFFF too.
    is_well_formed_ = is_plain_ascii || (is_utf8(pattern) && pattern.find("\xEF\xBF") == npos);
    for (; !escape.empty() && pattern.ends_with(escape); pattern.remove_suffix(escape.size()))
      ends_in_escape_ = !ends_in_escape_;
  }

  // Until this is called, the object views the pattern that it was given.
  void prepare() {
    pattern_ = own_pattern_ = pattern_;
    if (is_well_formed_ && !ends_in_escape_) prepared_.emplace(pattern_, options_);
  }
  std::string_view escape() const { return options_.escape; }

  bool matches(const char* text) const {
    const std::string_view row = text;
    if (ends_in_escape_) return false;
    if (!is_well_formed_ || (goes_by_characters_ && !is_utf8(row))) return matches_by_sqlite(text);
    const RowType type = goes_by_characters_ ? RowType::string : RowType::binary;
    return prepared_ ? prepared_->matches(row, type) : like(row, pattern_, options_, type);
  }

 private:
  // Only SQLite can say what malformed text matches. Its function would take an escape of % or _
  // for a wildcard too, so it gets a backslash in place of any.
  bool matches_by_sqlite(const char* text) const {
    std::string pattern;
    for (std::string_view rest = pattern_; !rest.empty(); rest.remove_prefix(1)) {
      const bool is_escaped = !escape().empty() && rest.starts_with(escape());
      if (is_escaped) rest.remove_prefix(escape().size());
      pattern.append(is_escaped || rest[0] == '\\' ? "\\" : "").push_back(rest[0]);
    }
    return sqlite3_strlike(pattern.c_str(), text, '\\') == 0;
  }

  std::string_view pattern_;
  std::string own_pattern_;
  LikeOptions options_;
  bool goes_by_characters_;
  bool is_well_formed_;
  bool ends_in_escape_ = false;
  std::optional<LikePattern> prepared_;
};

void leapfind_like(sqlite3_context* context, Arguments arguments) {
  if (!like_matches_blobs && (is_blob(arguments[0]) || is_blob(arguments[1])))
    return sqlite3_result_int(context, 0);
  if (arguments.size() == 3 && is_null(arguments[2])) return;
  const std::string_view escape = arguments.size() == 3 ? c_string_of(arguments[2]) : "";
  if (arguments.size() == 3 && (escape.empty() || utf8_length(escape) != escape.size()))
    throw std::invalid_argument("ESCAPE expression must be a single character");
  if (is_null(arguments[0]) || is_null(arguments[1])) return;
  Prepared<SqliteLike> pattern(context, 1);
  if (!pattern || pattern->escape() != escape) {
    // SQLite does not say whether the pattern is a constant, and preparing one that changes with
    // each row is a waste. So only a few calls try. The period is prime, so that each call in a
    // query has its turn.
    static thread_local unsigned calls = 0;
    if (++calls % 61 != 0)
      return sqlite3_result_int(
          context,
          SqliteLike(c_string_of(arguments[1]), escape).matches(c_string_of(arguments[0])) ? 1 : 0);
    pattern.make(c_string_of(arguments[1]), escape);
    pattern->prepare();
  }
  sqlite3_result_int(context, pattern->matches(c_string_of(arguments[0])) ? 1 : 0);
}

void contains_any(sqlite3_context* context, Arguments arguments) {
  Prepared<SetSearcher> set(context, 1);
  if (!set) set.make(strings_in(arguments[1]));
  sqlite3_result_int(context, set->contains(bytes_of(arguments[0])) ? 1 : 0);
}

void which(sqlite3_context* context, Arguments arguments) {
  Prepared<TaggingSet> tags(context, 1);
  if (!tags) tags.make(strings_in(arguments[1]));
  tags->set.which(bytes_of(arguments[0]), tags->ids);
  std::string json = "[";
  for (const std::size_t index : tags->ids)
    json.append(json.size() > 1 ? "," : "").append(std::to_string(index));
  json += ']';
  sqlite3_result_text64(context, json.data(), json.size(), SQLITE_TRANSIENT, SQLITE_UTF8);
}

void replace_many(sqlite3_context* context, Arguments arguments) {
  Prepared<SetSearcher> set(context, 1);
  Prepared<Replacements> replacements(context, 2);
  if (!set) set.make(strings_in(arguments[1]));
  if (!replacements) replacements.make(replacements_from(strings_in(arguments[2])));
  const std::string result = set->replace(bytes_of(arguments[0]), *replacements);
  if (is_blob(arguments[0]))
    return sqlite3_result_blob64(context, result.data(), result.size(), SQLITE_TRANSIENT);
  sqlite3_result_text64(context, result.data(), result.size(), SQLITE_TRANSIENT, SQLITE_UTF8);
}

void fuzzy_contains(sqlite3_context* context, Arguments arguments) {
  if (sqlite3_value_numeric_type(arguments[2].value) != SQLITE_INTEGER)
    throw std::invalid_argument("the number of edits must be an integer");
  const std::int64_t edits = sqlite3_value_int64(arguments[2].value);
  Prepared<FuzzyPattern> pattern(context, 1);
  if (!pattern || pattern->edits() != edits) pattern.make(bytes_of(arguments[1]), edits);
  sqlite3_result_int(context, pattern->is_in(bytes_of(arguments[0])) ? 1 : 0);
}

// No exception gets past this.
template <void (*function)(sqlite3_context*, Arguments), bool takes_nulls = false>
void for_sqlite(sqlite3_context* context, int count, sqlite3_value** values) noexcept {
  std::array<Argument, 3> typed{};
  const std::span arguments = std::span(typed).first(static_cast<std::size_t>(count));
  for (std::size_t i = 0; i < arguments.size(); ++i)
    arguments[i] = {values[i], sqlite3_value_type(values[i])};
  try {
    if (takes_nulls || std::ranges::none_of(arguments, is_null)) function(context, arguments);
  } catch (const std::bad_alloc&) {
    sqlite3_result_error_nomem(context);
  } catch (const std::exception& error) {
    sqlite3_result_error(context, error.what(), -1);
  }
}

int add_functions(sqlite3* database, const sqlite3_api_routines* routines) {
  sqlite3_api = routines;
  like_matches_blobs = sqlite3_compileoption_used == nullptr ||
                       sqlite3_compileoption_used("LIKE_DOESNT_MATCH_BLOBS") == 0;
  struct Function {
    const char* name;
    int arguments;
    void (*call)(sqlite3_context*, int, sqlite3_value**);
  };
  for (const auto& [name, arguments, call] : {Function{"instr", 2, for_sqlite<instr>},
                                              {"leapfind_like", 2, for_sqlite<leapfind_like, true>},
                                              {"leapfind_like", 3, for_sqlite<leapfind_like, true>},
                                              {"contains_any", 2, for_sqlite<contains_any>},
                                              {"which", 2, for_sqlite<which>},
                                              {"replace_many", 3, for_sqlite<replace_many>},
                                              {"fuzzy_contains", 3, for_sqlite<fuzzy_contains>}}) {
    const int status = sqlite3_create_function(
        database, name, arguments, SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS, nullptr,
        call, nullptr, nullptr);
    // While a statement runs, as with `SELECT load_extension(...)`, SQLite keeps the functions that
    // it has.
    if (status != SQLITE_OK && status != SQLITE_BUSY) return status;
  }
  return SQLITE_OK;
}

}  // namespace
}  // namespace leapfind::sql

extern "C"
#ifdef _WIN32
    __declspec(dllexport)
#else
    LEAPFIND_API
#endif
        int sqlite3_leapfind_init(sqlite3* database, char** /*message*/,
                                  const sqlite3_api_routines* routines) {
  return leapfind::sql::add_functions(database, routines);
}
