// An extension for PostgreSQL. leapfind--1.0.sql describes its functions.
//
// The server reports an error by `longjmp`, which runs no destructor, and it cannot catch an
// exception. So each function first reads its arguments, then does all its C++ work within
// `guarded`, where it calls nothing of the server's that can fail, and then makes its result.

#include <cstring>
#include <memory>
#include <span>

#include <leapfind/like.hpp>

#include "sql_patterns.hpp"

// These come last, since they redefine names of the C library, and postgres.h comes before the
// rest.
extern "C" {
#include <postgres.h>
}
extern "C" {
#include <catalog/pg_type.h>
#include <fmgr.h>
#include <mb/pg_wchar.h>
#include <miscadmin.h>
#include <nodes/primnodes.h>
#include <utils/array.h>
#include <utils/builtins.h>
#include <utils/memutils.h>
}

namespace leapfind::sql {
namespace {

struct Cancelled {};

// Never destroyed, so that no order of unloading matters.
const OnProgress& stop_if_cancelled = *new OnProgress([] {
  if ((QueryCancelPending != 0 || ProcDiePending != 0) && INTERRUPTS_CAN_BE_PROCESSED())
    throw Cancelled();
});

// Turns an exception into the server's error. The result has no destructor.
template <class Work>
auto guarded(const Work& work) {
  static_assert(std::is_trivially_destructible_v<decltype(work())>);
  std::array<char, 400> message;
  for (int code = 0;;) {
    try {
      return work();
    } catch (const Cancelled&) {
      code = 0;
    } catch (const std::exception& error) {
      code = dynamic_cast<const std::bad_alloc*>(&error) != nullptr
                 ? ERRCODE_OUT_OF_MEMORY
                 : ERRCODE_INVALID_PARAMETER_VALUE;
      strlcpy(message.data(), code == ERRCODE_OUT_OF_MEMORY ? "out of memory" : error.what(),
              message.size());
    }
    if (code != 0) ereport(ERROR, errcode(code), errmsg("leapfind: %s", message.data()));
    // If the server finds no cause to stop after all, the work begins again.
    CHECK_FOR_INTERRUPTS();
  }
}

std::string_view view_of(const varlena* value) {
  return {VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value)};
}

std::string_view text_at(FunctionCallInfo fcinfo, int argument) {
  return view_of(PG_GETARG_TEXT_PP(argument));
}

// Every function begins with this.
std::string_view searched_text(FunctionCallInfo fcinfo) {
  if (GetDatabaseEncoding() != PG_UTF8) {
    ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
            errmsg("leapfind needs the encoding UTF8, and this database has %s",
                   GetDatabaseEncodingName()));
  }
  return text_at(fcinfo, 0);
}

// What one call in a query keeps from row to row. It is freed with the query, also after an error.
template <class State>
State& state_of(FunctionCallInfo fcinfo) {
  FmgrInfo& call = *fcinfo->flinfo;
  if (call.fn_extra == nullptr) {
    auto* const callback = static_cast<MemoryContextCallback*>(
        MemoryContextAllocZero(call.fn_mcxt, sizeof(MemoryContextCallback)));
    callback->arg = call.fn_extra = guarded([] { return new State(); });
    callback->func = [](void* state) { delete static_cast<State*>(state); };
    MemoryContextRegisterResetCallback(call.fn_mcxt, callback);
  }
  return *static_cast<State*>(call.fn_extra);
}

// A parameter does not count, since PL/pgSQL gives one call new values of those.
bool is_constant(FunctionCallInfo fcinfo, int argument) {
  const Node* const call = fcinfo->flinfo->fn_expr;
  return call != nullptr && IsA(call, FuncExpr) &&
         IsA(list_nth(reinterpret_cast<const FuncExpr*>(call)->args, argument), Const);
}

// What has been made of an array of strings. It is made again when the array changes.
template <class Value>
class FromArray {
 public:
  template <class Make>
  Value& get(FunctionCallInfo fcinfo, int argument, const Make& make) {
    if (value_ && is_constant_) return *value_;
    ArrayType* const array = PG_GETARG_ARRAYTYPE_P(argument);
    const std::string_view bytes(reinterpret_cast<const char*>(array), VARSIZE(array));
    if (value_ && bytes == array_) return *value_;
    Datum* elements = nullptr;
    int count = 0;
    // With nowhere to note nulls, this refuses them.
    deconstruct_array(array, TEXTOID, -1, false, TYPALIGN_INT, &elements, nullptr, &count);
    is_constant_ = is_constant(fcinfo, argument);
    return *guarded([&] {
      std::vector<std::string> strings;
      strings.reserve(static_cast<std::size_t>(count));
      for (const Datum element : std::span(elements, static_cast<std::size_t>(count)))
        strings.emplace_back(view_of(reinterpret_cast<const varlena*>(DatumGetPointer(element))));
      value_.reset();
      array_ = is_constant_ ? "" : bytes;
      return &value_.emplace(make(strings));
    });
  }
  Value& get(FunctionCallInfo fcinfo, int argument) {
    return get(fcinfo, argument,
               [](const std::vector<std::string>& strings) { return Value(strings); });
  }

 private:
  std::optional<Value> value_;
  std::string array_;
  bool is_constant_ = false;
};

struct LikeState {
  std::string pattern;
  LikeOptions options;
  std::optional<LikePattern> prepared;
};

Datum matches_like(FunctionCallInfo fcinfo, bool ignore_case) {
  const std::string_view text = searched_text(fcinfo);
  const std::string_view pattern = text_at(fcinfo, 1);
  const std::string_view escape = text_at(fcinfo, 2);
  auto& state = state_of<LikeState>(fcinfo);
  state.options.ignore_case = ignore_case;
  return BoolGetDatum(guarded([&] {
    if (pattern != state.pattern || escape != state.options.escape) {
      state.prepared.reset();
      state.pattern = pattern;
      state.options.escape = escape;
      // The pattern may change with each row. Only a prepared one can be cancelled, as a long text
      // needs.
      constexpr std::size_t longest_short_text = 64 << 10;
      if (text.size() <= longest_short_text) return like(text, pattern, state.options);
    }
    if (!state.prepared) state.prepared.emplace(pattern, state.options);
    return state.prepared->matches(text, RowType::string, stop_if_cancelled);
  }));
}

struct ReplacingState {
  FromArray<SetSearcher> set;
  FromArray<Replacements> replacements;
  std::string result;
};

struct FuzzyState {
  std::string pattern;
  std::optional<FuzzyPattern> prepared;
};

}  // namespace

extern "C" {

PG_MODULE_MAGIC;

PG_FUNCTION_INFO_V1(leapfind_sql_instr);
Datum leapfind_sql_instr(PG_FUNCTION_ARGS) {
  const std::string_view text = searched_text(fcinfo);
  const std::size_t offset = find(text, text_at(fcinfo, 1));
  return Int32GetDatum(
      offset == npos ? 0 : static_cast<int32>(1 + characters_in(text.substr(0, offset))));
}

PG_FUNCTION_INFO_V1(leapfind_sql_like);
Datum leapfind_sql_like(PG_FUNCTION_ARGS) { return matches_like(fcinfo, false); }

PG_FUNCTION_INFO_V1(leapfind_sql_ilike);
Datum leapfind_sql_ilike(PG_FUNCTION_ARGS) { return matches_like(fcinfo, true); }

PG_FUNCTION_INFO_V1(leapfind_sql_contains_any);
Datum leapfind_sql_contains_any(PG_FUNCTION_ARGS) {
  const std::string_view text = searched_text(fcinfo);
  const SetSearcher& set = state_of<FromArray<SetSearcher>>(fcinfo).get(fcinfo, 1);
  return BoolGetDatum(guarded([&] { return set.contains(text, stop_if_cancelled); }));
}

PG_FUNCTION_INFO_V1(leapfind_sql_which);
Datum leapfind_sql_which(PG_FUNCTION_ARGS) {
  const std::string_view text = searched_text(fcinfo);
  TaggingSet& tags = state_of<FromArray<TaggingSet>>(fcinfo).get(fcinfo, 1);
  const std::size_t count = guarded([&] {
    tags.set.which(text, tags.ids, stop_if_cancelled);
    return tags.ids.size();
  });
  auto* const places = static_cast<Datum*>(palloc(count * sizeof(Datum)));
  for (std::size_t i = 0; i < count; ++i)
    places[i] = Int32GetDatum(static_cast<int32>(tags.ids[i] + 1));
  return PointerGetDatum(
      construct_array(places, static_cast<int>(count), INT4OID, sizeof(int32), true, TYPALIGN_INT));
}

PG_FUNCTION_INFO_V1(leapfind_sql_replace_many);
Datum leapfind_sql_replace_many(PG_FUNCTION_ARGS) {
  const std::string_view text = searched_text(fcinfo);
  auto& state = state_of<ReplacingState>(fcinfo);
  const SetSearcher& set = state.set.get(fcinfo, 1);
  const Replacements& replacements = state.replacements.get(fcinfo, 2, replacements_from);
  const std::size_t size = guarded([&] {
    state.result = set.replace(text, replacements, stop_if_cancelled);
    if (state.result.size() > MaxAllocSize - VARHDRSZ)
      throw std::length_error("the result would have over 1 GB");
    return state.result.size();
  });
  return PointerGetDatum(cstring_to_text_with_len(state.result.data(), static_cast<int>(size)));
}

PG_FUNCTION_INFO_V1(leapfind_sql_fuzzy_contains);
Datum leapfind_sql_fuzzy_contains(PG_FUNCTION_ARGS) {
  const std::string_view text = searched_text(fcinfo);
  const std::string_view pattern = text_at(fcinfo, 1);
  const int32 edits = PG_GETARG_INT32(2);
  auto& state = state_of<FuzzyState>(fcinfo);
  return BoolGetDatum(guarded([&] {
    if (!state.prepared || state.pattern != pattern || state.prepared->edits() != edits) {
      state.prepared.reset();
      state.prepared.emplace(state.pattern = pattern, edits);
    }
    return state.prepared->is_in(text, stop_if_cancelled);
  }));
}

}  // extern "C"
}  // namespace leapfind::sql
