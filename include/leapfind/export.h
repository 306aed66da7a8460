/* Marks the symbols that the shared libraries export. */
#ifndef LEAPFIND_EXPORT_H
#define LEAPFIND_EXPORT_H

#if defined(__GNUC__)
#define LEAPFIND_API __attribute__((visibility("default")))
#else
#define LEAPFIND_API
#endif

#endif
