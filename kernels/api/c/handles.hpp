// What the files of the C interface share.
#pragma once

#include <leapfind/leapfind.h>

#include <cstdio>

#include <leapfind/numeric.hpp>
#include <leapfind/set.hpp>
#include <leapfind/stream.hpp>

#include "api/access.hpp"

struct leapfind_profile {
  leapfind::Profile profile;
};
struct leapfind_searcher {
  leapfind::PreparedSearch search;
  std::optional<leapfind::MotifSearcher> motif{};
};
struct leapfind_numeric {
  leapfind::NumericSearcher search;
};
struct leapfind_set {
  leapfind::MatchSearch search;
};
struct leapfind_stream {
  leapfind::Stream stream;
};

namespace leapfind::c_interface {

// Of fixed size, so that running out of memory can be reported too.
inline thread_local std::array<char, 512> last_error;

template <class Work>
leapfind_status guarded(const Work& work) noexcept {
  const auto fail = [](leapfind_status status, const char* why) {
    std::snprintf(last_error.data(), last_error.size(), "%s", why);
    return status;
  };
  try {
    work();
    return LEAPFIND_OK;
  } catch (const std::bad_alloc&) {
    return fail(LEAPFIND_OUT_OF_MEMORY, "out of memory");
  } catch (const ProfileError& error) {
    return fail(LEAPFIND_BAD_PROFILE, error.what());
  } catch (const std::logic_error& error) {
    return fail(LEAPFIND_INVALID_ARGUMENT, error.what());
  } catch (const std::exception& error) {
    return fail(LEAPFIND_OTHER_ERROR, error.what());
  }
}

template <class Pointee>
Pointee* given(Pointee* pointer) {
  if (pointer == nullptr) throw std::invalid_argument("a pointer that is needed is null");
  return pointer;
}

// Unknown flags are refused, so that a later release can give them a meaning.
inline void check_flags(unsigned flags, unsigned taken) {
  if ((flags & ~taken) != 0)
    throw std::invalid_argument("a flag is set that this call does not take");
}

template <class Handle, class Make>
leapfind_status create(Handle** handle, const Make& make) noexcept {
  return guarded([&] {
    *given(handle) = nullptr;
    *handle = new Handle{make()};
  });
}

inline std::string_view view(const void* bytes, size_t size) {
  return {static_cast<const char*>(bytes), size};
}
inline std::string_view checked_view(const void* bytes, size_t size) {
  return view(size == 0 ? bytes : given(bytes), size);
}

template <class Handle>
leapfind_status explain_into(const Handle* handle, const void* text, size_t size, char* buffer,
                             size_t capacity) {
  return guarded([&] {
    const Explanation explanation = detail::Access::engine(given(handle)->search)
                                        .explain(detail::Text(checked_view(text, size)));
    std::snprintf(given(buffer), capacity, "%s (%s)", explanation.plan.c_str(),
                  explanation.reason.c_str());
  });
}

}  // namespace leapfind::c_interface
