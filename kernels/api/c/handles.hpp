// What the files of the C interface share.
#pragma once

#include <leapfind/leapfind.h>

#include <cstdio>

#include <leapfind/numeric.hpp>
#include <leapfind/set.hpp>
#include <leapfind/stream.hpp>

#include "compile/access.hpp"

struct leapfind_profile {
  leapfind::Profile profile;
};
// Every handle of a search is a `leapfind_set`, as every searcher is a `MatchSearch`.
struct leapfind_set {
  const leapfind::detail::Engine& engine() const {
    return leapfind::detail::Access::engine(search);
  }

  leapfind::MatchSearch search;
};
struct leapfind_searcher : leapfind_set {};
struct leapfind_numeric : leapfind_set {};
struct leapfind_stream {
  leapfind::Stream stream;
};

namespace leapfind::c_interface {

// Keeps `why` for `leapfind_last_error`, and returns `status`.
LEAPFIND_API leapfind_status fail(leapfind_status status, const char* why) noexcept;

template <class Work>
leapfind_status guarded(const Work& work) noexcept {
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

inline bool is_set(unsigned flags, unsigned only) {
  check_flags(flags, only);
  return flags != 0;
}

template <class Handle, class Make>
leapfind_status create(Handle** handle, const Make& make) noexcept {
  return guarded([&] {
    *given(handle) = nullptr;
    *handle = new Handle{{make()}};
  });
}

inline std::string_view view(const void* bytes, size_t size) {
  return {static_cast<const char*>(bytes), size};
}
inline std::string_view checked_view(const void* bytes, size_t size) {
  return view(size == 0 ? bytes : given(bytes), size);
}

// One stands for all matches.
inline Replacements replacements_from(const leapfind_text* texts, size_t count) {
  if (count == 1) return checked_view(given(texts)->data, texts->size);
  std::vector<std::string_view> list(count);
  for (size_t i = 0; i < count; ++i) list[i] = checked_view(given(texts)[i].data, texts[i].size);
  return list;
}

// Null for `npos`.
template <class Unit>
Unit* pointer_to(const Unit* text, size_t offset) {
  return offset == npos ? nullptr : const_cast<Unit*>(text) + offset;
}

inline Overlap overlap_in(unsigned flags) {
  return (flags & LEAPFIND_OVERLAP) != 0 ? Overlap::yes : Overlap::no;
}

}  // namespace leapfind::c_interface
