// What the constructors of all searchers take from Python.
#pragma once

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>

#include <leapfind/profile.hpp>

#include "text.hpp"

namespace leapfind::python {

// A sample, a plan to force and a profile.
using Planning = std::tuple<nb::object, std::string, std::optional<Profile>>;

// Calls `make` with the options filled in.
template <class PublicOptions, class Make>
auto with_planning(PublicOptions options, const Planning& planning, const Make& make) {
  const TextView sample(std::get<0>(planning));
  options.sample = sample.bytes();
  options.kernel = std::get<1>(planning);
  options.profile = std::get<2>(planning);
  return make(options);
}

inline std::string bytes_from(nb::handle text) { return std::string(TextView(text).bytes()); }

// What a set takes once it has this pattern too.
inline Takes also_taking(Takes takes, nb::handle pattern) {
  if (takes_for(pattern) == Takes::either) return takes;
  if (takes != Takes::either && takes != takes_for(pattern))
    throw nb::type_error("the patterns mix str with bytes");
  return takes_for(pattern);
}

}  // namespace leapfind::python
