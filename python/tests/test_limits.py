"""What a host program does to a search: it interrupts it, starves it, or makes old strings."""

import ctypes
import signal
import subprocess
import sys

import pyarrow as pa
import pytest

import leapfind

# It limits its own address space to what it has and a little more, and then searches on threads.
STARVED = """
import os, resource, sys, leapfind
searcher = leapfind.Searcher(b"needle")
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
stack = resource.getrlimit(resource.RLIMIT_STACK)[0]
for spare in range(0, 1 << 20, 1 << 13):
    if (child := os.fork()) == 0:
        resource.setrlimit(resource.RLIMIT_AS, (used + stack + spare, resource.RLIM_INFINITY))
        try:
            leapfind.count_file(searcher, sys.argv[1], threads=4)
        except MemoryError:
            pass
        os._exit(0)
    assert os.waitpid(child, 0)[1] == 0, spare
"""


def test_a_file_search_without_memory_for_its_threads_does_not_abort(tmp_path):
    (tmp_path / "text").write_bytes(b"0123456\n" * 2**21)
    subprocess.run([sys.executable, "-c", STARVED, tmp_path / "text"], check=True)


def signals_handled_during(search):
    """Python runs a handler once for all the signals that came since it last looked for them."""
    handled = []

    def handle(*_):
        handled.append(None)
        if len(handled) == 4:
            raise KeyboardInterrupt

    before = signal.signal(signal.SIGALRM, handle)
    signal.setitimer(signal.ITIMER_REAL, 0.02, 0.02)
    try:
        search()
    except KeyboardInterrupt:
        pass
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
    return len(handled)


def test_a_search_of_one_long_row_looks_for_signals_as_it_goes():
    row = pa.array(["a" * 30_000_000])
    edits = leapfind.EditSearcher(["a" * 3000 + "b" * 1000] * 2, edits=900)
    for search in (
        lambda: leapfind.like(row, "%" + "a_" * 3000 + "b%"),
        lambda: edits.contains_each(row),
        lambda: edits.count_per_row(row),
    ):
        assert signals_handled_during(search) >= 4


@pytest.mark.skipif(sys.version_info >= (3, 12), reason="Python 3.12 has no such strings")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("text", ["a needle", "é needle", "日 needle"])
def test_a_str_of_the_old_kind_is_searched(text):
    api = ctypes.PyDLL(None)
    api.PyUnicode_FromUnicode.restype = ctypes.py_object
    api.PyUnicode_AsUnicode.restype = ctypes.c_void_p

    def old(characters):
        made = api.PyUnicode_FromUnicode(None, ctypes.c_ssize_t(len(characters)))
        source = ctypes.create_unicode_buffer(characters)
        size = len(characters) * ctypes.sizeof(ctypes.c_wchar)
        ctypes.memmove(api.PyUnicode_AsUnicode(ctypes.py_object(made)), source, size)
        return made

    assert leapfind.find(old(text), "needle") == leapfind.find(text, old("needle")) == 2
    assert leapfind.Searcher(old("needle")).count(old(text)) == 1
    assert leapfind.like([old(text)], "_ needle").to_pylist() == [True]


def test_a_fuzzy_dictionary_may_have_100_000_words():
    words = [f"{number * 2654435761 % 16**8:08x}" for number in range(100_000)]
    misspelt = words[77_777][:3] + "_" + words[77_777][4:]
    assert 77_777 in leapfind.EditSearcher([word.encode() for word in words], 1).which(
        f"a {misspelt} b".encode()
    )


def test_a_unicode_set_may_have_more_patterns_than_a_set_of_motifs():
    searcher = leapfind.SetSearcher([f"é{number}x" for number in range(70_000)], ignore_case=True)
    assert searcher.find_match("… É69999X") == (2, 7, 69_999)
