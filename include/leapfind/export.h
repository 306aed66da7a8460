/* Marks the symbols that the shared libraries export, and the views that may dangle. */
#ifndef LEAPFIND_EXPORT_H
#define LEAPFIND_EXPORT_H

#if defined(__GNUC__)
#define LEAPFIND_API __attribute__((visibility("default")))
#else
#define LEAPFIND_API
#endif

#if defined(__clang__)
#define LEAPFIND_LIFETIME_BOUND [[clang::lifetimebound]]
#else
#define LEAPFIND_LIFETIME_BOUND
#endif
#define LEAPFIND_DANGLES [[deprecated("this temporary is gone before it is read; name it first")]]

#endif
