#include "plan/profile_format.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include <leapfind/leapfind.hpp>

#include "core/costs.hpp"
#include "core/messages.hpp"

namespace leapfind::detail {
namespace {

// An ordered object copies all its values when it grows, so it starts with room for any of ours.
template <class Key, class Value, class... Rest>
struct RoomyObject : nlohmann::ordered_map<Key, Value, Rest...> {
  using nlohmann::ordered_map<Key, Value, Rest...>::ordered_map;
  RoomyObject() { this->reserve(16); }
};

using Json = nlohmann::basic_json<RoomyObject>;
using namespace autotune;  // NOLINT(google-build-using-namespace): the file is about its records

// Each record's fields are listed once, for reading and writing alike. `required` ones must be in
// the file; the others keep their defaults, so that a later release may add more.

void fields(Workload& it, auto& io) {
  io.required("text", it.text);
  io.required("length", it.length, 1, max_pattern_length);
  io.required("tier", it.tier);
  io("search", it.search);
  io("call_size", it.call_size);
}

void fields(SearchRule& it, auto& io) {
  io("search", it.search);
  io.required("digest", it.digest);
  io.required("plan", it.plan);
  io("short_calls", it.short_calls);
  io("planned_calls", it.planned_calls);
}

void fields(Rule& it, auto& io) {
  fields(it.workload, io);
  io.required("plan", it.plan);
}

void fields(Measurement& it, auto& io) {
  fields(it.workload, io);
  io.required("speed", it.speed);
  io("built_in", it.built_in);
  io("memmem", it.memmem);
  io("read", it.read);
  io("noise", it.noise);
  io("kernels", it.kernels);
  io("sweeps", it.sweeps);
  io("patterns", it.patterns);
  io("plan", it.plan);
}

void fields(CallMeasurement& it, auto& io) {
  io.required("text", it.text);
  io.required("size", it.size, 1, size_t{1} << 40);
  io.required("speed", it.speed);
  io("built_in", it.built_in);
  io("memmem", it.memmem);
  io("patterns", it.patterns);
}

void fields(TextKind& it, auto& io) {
  io.required("name", it.name);
  io("digest", it.digest);
  io.required("alphabet", it.statistics.alphabet, 1, 256);
  io.required("shares", it.statistics.shares);
  io("frequencies", it.frequencies);
  io("guides_calls", it.guides_calls);
}

void fields(Bandwidth& it, auto& io) {
  io.required("size", it.size, 1, size_t{1} << 40);
  io.required("speed", it.speed);
}

void fields(Machine& it, auto& io) {
  io("cores", it.cores);
  io("core_kind", it.core_kind);
  io("reported_caches", it.reported_caches);
  io("caches", it.caches);
  io("memory_speed", it.memory_speed);
  io("curve", it.curve);
}

void fields(Limits& it, auto& io) {
  io("core_text", it.core_text);
  io("cache_text", it.cache_text);
  io("table", it.table, 4 * kib, 16 * mib);
  io("prefetch", it.prefetch, 0, 64 * kib);
  io("file_buffer", it.file_buffer, 4 * kib, 4 * mib);
  io("piece_cost", it.piece_cost, 1, kib * mib);
  io("thread_cost", it.thread_cost, 1, kib * mib);
}

void fields(ProfileRecord& it, auto& io) {
  io.required("cpu", it.cpu);
  io("design", it.design);
  io("target", it.target);
  io("release", it.release);
  io("kernels", it.kernels);
  io("machine", it.machine);
  io("reference_speed", it.reference_speed);
  io("busy", it.busy);
  io("limits", it.limits);
  io("costs", it.costs);
  io("texts", it.texts);
  io.required("rules", it.rules);
  io("searches", it.searches);
  io.required("measurements", it.measurements);
  io("calls", it.calls);
}

template <class T>
concept List = std::ranges::range<T> && !std::same_as<T, std::string>;

class Reader {
 public:
  explicit Reader(const Json& object) : object_(object) {}

  template <class T>
  void operator()(const char* key, T& value) {
    const auto found = object_.find(key);
    if (found != object_.end()) read(*found, key, value);
  }
  template <class T>
  void operator()(const char* key, T& value, size_t min, size_t max) {
    (*this)(key, value);
    if (value >= static_cast<T>(min) && value <= static_cast<T>(max)) return;
    refuse(key, "from " + std::to_string(min) + " to " + std::to_string(max));
  }
  template <class T, class... Range>
  void required(const char* key, T& value, Range... range) {
    if (!object_.contains(key)) refuse(key, "present");
    (*this)(key, value, static_cast<size_t>(range)...);
  }

 private:
  [[noreturn]] static void refuse(std::string_view key, const std::string& what) {
    throw ProfileError(quote(key) + " must be " + what);
  }

  static void read(const Json& json, std::string_view key, std::string& value) {
    if (!json.is_string()) refuse(key, "a string");
    value = json.get_ref<const std::string&>();
  }
  static void read(const Json& json, std::string_view key, bool& value) {
    if (!json.is_boolean()) refuse(key, "true or false");
    value = json.get<bool>();
  }
  static void read(const Json& json, std::string_view key, size_t& value) {
    if (!json.is_number_unsigned()) refuse(key, "a whole number, at least 0");
    value = json.get<size_t>();
  }
  static void read(const Json& json, std::string_view key, double& value) {
    value = json.is_number() ? json.get<double>() : -1;
    if (value < 0 || value > 1e9) refuse(key, "a number from 0 to 1e9");
  }
  static void read(const Json& json, std::string_view key, Tier& value) {
    std::string name;
    read(json, key, name);
    const auto found = std::ranges::find(tier_names, name);
    if (found == tier_names.end()) refuse(key, "core, cache or memory");
    value = static_cast<Tier>(found - tier_names.begin());
  }
  static void read(const Json& json, std::string_view key, std::vector<Cost>& costs) {
    if (!json.is_object()) refuse(key, "an object of names and numbers");
    for (const auto& [name, value] : json.get_ref<const Json::object_t&>()) {
      read(value, name, costs.emplace_back(Cost{name}).value);
    }
  }
  static void read(const Json& json, std::string_view key, std::vector<Timing>& timings) {
    if (!json.is_object()) refuse(key, "an object of plans and their speeds");
    for (const auto& [plan, speed] : json.get_ref<const Json::object_t&>()) {
      read(speed, plan, timings.emplace_back(Timing{plan}).speed);
    }
  }
  template <class T>
  static void read(const Json& json, std::string_view key, T& value) {
    if constexpr (List<T>) {
      if (!json.is_array()) refuse(key, "a list");
      if constexpr (requires { value.resize(0); }) value.resize(json.size());
      if (json.size() != value.size()) refuse(key, "a list of " + std::to_string(value.size()));
      for (size_t i = 0; i < value.size(); ++i) read(json[i], key, value[i]);
    } else {
      if (!json.is_object()) refuse(key, "an object, or a list of objects");
      Reader reader(json);
      fields(value, reader);
    }
  }

  const Json& object_;
};

class Writer {
 public:
  explicit Writer(Json& object) : object_(object) {}

  template <class T, class... Range>
  void operator()(const char* key, T& value, Range... /*range*/) {
    object_[key] = write(value);
  }
  template <class T, class... Range>
  void required(const char* key, T& value, Range... /*range*/) {
    (*this)(key, value);
  }

 private:
  static Json write(std::string& value) { return value; }
  static Json write(bool& value) { return value; }
  static Json write(size_t& value) { return value; }
  // More digits would be noise, and would slow the reader down.
  static Json write(double& value) { return std::round(value * 1000) / 1000; }
  static Json write(Tier& value) { return to_string(value); }
  static Json write(std::vector<Cost>& costs) {
    Json object = Json::object();
    for (Cost& cost : costs) object[cost.name] = write(cost.value);
    return object;
  }
  static Json write(std::vector<Timing>& timings) {
    Json object = Json::object();
    for (Timing& timing : timings) object[timing.plan] = write(timing.speed);
    return object;
  }
  template <class T>
  static Json write(T& value) {
    Json json = List<T> ? Json::array() : Json::object();
    if constexpr (List<T>) {
      for (auto& item : value) json.push_back(write(item));
    } else {
      Writer writer(json);
      fields(value, writer);
    }
    return json;
  }

  Json& object_;
};

// Bounds the work of parsing before it starts: deep nesting, and objects so wide that looking
// their keys up would take quadratic time.
void check_shape(std::string_view json) {
  constexpr size_t deepest = 16;
  constexpr size_t widest = 1024;
  std::array<size_t, deepest + 1> keys{};
  size_t depth = 0;
  for (size_t i = 0; i < json.size(); ++i) {
    const char mark = json[i];
    if (mark == '"') {
      for (++i; i < json.size() && json[i] != '"';) i += json[i] == '\\' ? 2U : 1U;
    } else if (mark == '[' || mark == '{') {
      if (++depth > deepest) throw ProfileError("it is nested more than 16 deep");
      keys[depth] = 0;
    } else if (mark == ']' || mark == '}') {
      depth = minus_or_zero(depth, 1);
    } else if (mark == ':' && ++keys[depth] > widest) {
      throw ProfileError("it has an object of more than 1024 keys");
    }
  }
}

std::string compact(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace

ProfileRecord parse_profile(std::string_view json) {
  if (json.size() > max_profile_size) throw ProfileError("it is larger than 16 MiB");
  check_shape(json);
  Json root;
  try {
    root = Json::parse(json);
  } catch (const Json::parse_error& error) {
    throw ProfileError("it is not valid JSON (at byte " + std::to_string(error.byte) + ")");
  } catch (const Json::exception&) {
    throw ProfileError("it holds a number that is out of range");
  }
  if (!root.is_object()) throw ProfileError("it is not a JSON object");
  Reader reader(root);
  size_t format = 0;
  reader.required("format", format);
  if (format != profile_format) {
    throw ProfileError("it has format " + std::to_string(format) +
                       ", and this release reads format " + std::to_string(profile_format));
  }
  ProfileRecord record;
  fields(record, reader);
  return record;
}

std::string format_profile(const ProfileRecord& record) {
  ProfileRecord copy = record;
  Json root = {{"format", profile_format}};
  Writer writer(root);
  fields(copy, writer);
  // A line for each text, rule and measurement: readable, and good for diffs.
  std::string text = "{";
  for (const auto& [key, value] : root.get_ref<const Json::object_t&>()) {
    text += (text.size() > 1 ? ",\n\"" : "\n\"") + key + "\": ";
    if (!value.is_array() || value.empty() || !value.front().is_object()) {
      text += compact(value);
      continue;
    }
    for (const Json& item : value)
      text += (&item == &value.front() ? "[\n " : ",\n ") + compact(item);
    text += "\n]";
  }
  return text + "\n}\n";
}

}  // namespace leapfind::detail
