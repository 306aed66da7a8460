/* Marks the symbols that the shared libraries export, and the views that may dangle. */
#ifndef LEAPFIND_EXPORT_H
#define LEAPFIND_EXPORT_H

#if defined(__GNUC__)
#define LEAPFIND_API __attribute__((visibility("default")))
#else
#define LEAPFIND_API
#endif

/* Marks a structure that grew in this version. A C++ program that was compiled against the smaller
 * one then fails to load the shared library, and cannot pass it too few bytes. */
#if defined(__GNUC__)
#define LEAPFIND_LAYOUT_1_1 __attribute__((abi_tag("v1_1")))
#else
#define LEAPFIND_LAYOUT_1_1
#endif

#if defined(__clang__)
#define LEAPFIND_LIFETIME_BOUND [[clang::lifetimebound]]
#else
#define LEAPFIND_LIFETIME_BOUND
#endif
#define LEAPFIND_DANGLES [[deprecated("this temporary is gone before it is read; name it first")]]

#endif
