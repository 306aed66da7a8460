"""Calls the shared library through ctypes: python3 find.py LIBRARY PATTERN TEXT"""

import ctypes
import os
import sys


def find(library: ctypes.CDLL, text: bytes, pattern: bytes) -> int:
    """The offset of the first match, or -1."""
    memmem = library.leapfind_memmem
    memmem.argtypes = [ctypes.c_char_p, ctypes.c_size_t] * 2
    memmem.restype = ctypes.c_void_p
    start = ctypes.cast(ctypes.c_char_p(text), ctypes.c_void_p).value or 0
    match: int | None = memmem(text, len(text), pattern, len(pattern))
    return -1 if match is None else match - start


if __name__ == "__main__":
    path, pattern, text = sys.argv[1:]
    print(find(ctypes.CDLL(path), os.fsencode(text), os.fsencode(pattern)))
