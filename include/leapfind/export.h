/* The compiler extensions that the public headers use. */
#ifndef LEAPFIND_EXPORT_H
#define LEAPFIND_EXPORT_H

/* Marks the symbols that the shared libraries export. All of them are functions, which a program on
 * Windows reaches through the import library without a mark. */
#if defined(_WIN32) && defined(LEAPFIND_BUILDING_DLL)
#define LEAPFIND_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define LEAPFIND_API __attribute__((visibility("default")))
#else
#define LEAPFIND_API
#endif

/* These have compilers warn of a view that may dangle. */
#if defined(__clang__)
#define LEAPFIND_LIFETIME_BOUND [[clang::lifetimebound]]
#else
#define LEAPFIND_LIFETIME_BOUND
#endif
#define LEAPFIND_DANGLES [[deprecated("this temporary is gone before it is read; name it first")]]

/* Between these, an implicit conversion to a narrower type gives no warning. */
#if defined(__GNUC__)
#define LEAPFIND_BEGIN_NARROWING                                                    \
  _Pragma("GCC diagnostic push") _Pragma("GCC diagnostic ignored \"-Wconversion\"") \
      _Pragma("GCC diagnostic ignored \"-Wsign-conversion\"")
#define LEAPFIND_END_NARROWING _Pragma("GCC diagnostic pop")
#else
#define LEAPFIND_BEGIN_NARROWING __pragma(warning(push)) __pragma(warning(disable : 4244 4267))
#define LEAPFIND_END_NARROWING __pragma(warning(pop))
#endif

#if defined(__SIZEOF_INT128__)
__extension__ typedef unsigned __int128 leapfind_widest_unsigned;
#else
typedef unsigned long long leapfind_widest_unsigned;
#endif

#endif
