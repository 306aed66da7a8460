import json
import mmap
import pickle
import re
import signal
import subprocess
import sys
import threading
import unicodedata

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import leapfind
from leapfind import Alphabet, Condition, Motif

LETTERS = "ab\xe9\u20ac\U0001f600\ud800"


def strings(most):
    return st.lists(st.sampled_from(LETTERS), max_size=most).map("".join)


def offsets(regex, text):
    return [match.start() for match in re.finditer(regex, text, re.DOTALL)]


@given(
    strings(40), strings(3), st.integers(-50, 50), st.booleans(), st.sampled_from([0, 90, 200_000])
)
def test_agrees_with_str_and_bytes(core, pattern, start, as_bytes, padding):
    text = "\xe4" * padding + core + "-" * padding
    escaped = re.escape(pattern)
    ahead = f"(?={escaped})"
    if as_bytes:
        text, pattern, escaped, ahead = (
            one.encode(errors="surrogatepass") for one in (text, pattern, escaped, ahead)
        )
    searcher = leapfind.Searcher(pattern)
    assert searcher.find(text) == leapfind.find(text, pattern) == text.find(pattern)
    assert searcher.find(text, start) == text.find(pattern, start)
    assert leapfind.find(text, pattern, start) == text.find(pattern, start)
    assert searcher.rfind(text) == leapfind.rfind(text, pattern) == text.rfind(pattern)
    assert searcher.count(text) == leapfind.count(text, pattern) == text.count(pattern)
    if pattern or not padding:
        assert list(leapfind.find_all(text, pattern)) == offsets(escaped, text)
        assert list(searcher.find_all(text, overlap=True)) == offsets(ahead, text)


BOUNDS = st.none() | st.integers(-50, 50) | st.integers(150, 350)


@given(strings(40), strings(2), BOUNDS, BOUNDS, st.booleans(), st.sampled_from([0, 200]))
def test_start_and_end_are_as_in_str_and_bytes(core, pattern, start, end, as_bytes, padding):
    text = "\xe4" * padding + core + "-" * padding
    if as_bytes:
        text, pattern = (one.encode(errors="surrogatepass") for one in (text, pattern))
    assert leapfind.find(text, pattern, start, end) == text.find(pattern, start, end)
    assert leapfind.rfind(text, pattern, start, end) == text.rfind(pattern, start, end)
    count = text.count(pattern, start, end)
    assert leapfind.count(text, pattern, start=start, end=end) == count
    found = leapfind.find_all(text, pattern, start=start, end=end)
    assert len(found) == count
    assert list(found[:1]) == [text.find(pattern, start, end)][:count]


def test_a_long_slice_keeps_its_ends():
    for text, pattern in (
        (b"ab" + bytes(2**20) + b"ab", b"ab"),
        ("ab" + "\xe4" * 2**20 + "ab", "ab"),
    ):
        for start, end in ((1, None), (0, -1), (1, -1)):
            assert leapfind.find(text, pattern, start, end) == text.find(pattern, start, end)
            assert leapfind.rfind(text, pattern, start, end) == text.rfind(pattern, start, end)


def test_a_number_is_a_byte_and_numpy_has_booleans_too():
    assert (leapfind.find(b"abab", 98), leapfind.rfind(b"abab", 97)) == (1, 2)
    with pytest.raises(ValueError, match="255"):
        leapfind.count(b"abab", 256)
    with pytest.raises(TypeError):
        leapfind.find("abab", 98)
    assert leapfind.count(b"aaa", b"aa", overlap=np.True_) == 2
    assert leapfind.Searcher("AA", ignore_case=np.True_).count("aaa", np.True_) == 2
    assert leapfind.SetSearcher(["AA", "b"], ignore_case=np.True_).count("aaa", np.True_) == 2
    with pytest.raises(TypeError, match="True or False"):
        leapfind.count(b"aaa", b"aa", 1)


def test_a_set_keeps_its_plan_for_overlapping_matches():
    searcher = leapfind.SetSearcher(["ab", "b"], kernel="aho")
    assert list(searcher.find_all("ab", overlap=True)) == [0, 1]
    assert searcher._for(True).explain().plan == searcher.explain().plan
    assert searcher.explain().plan != leapfind.SetSearcher(["ab", "b"]).explain().plan


@pytest.mark.parametrize(
    "call", ["s.count(bytes(2**17))", "s.count(bytes(2**27))", "s.contains_each([b'a'] * 999)"]
)
def test_python_may_exit_while_a_daemon_thread_searches(call):
    program = f"""
import threading, time, leapfind
s = leapfind.SetSearcher([b"ab", b"ba"])
def search():
    while True:
        {call}
for _ in range(3):
    threading.Thread(target=search, daemon=True).start()
time.sleep(0.1)
"""
    for _ in range(3):
        ended = subprocess.run([sys.executable, "-c", program], capture_output=True, check=False)
        assert (ended.returncode, ended.stderr) == (0, b"")


def test_a_match_across_any_slice_is_found_once():
    assert leapfind.count(b"a" * 3_000_001, b"aaa") == 1_000_000
    for edge in (2**16, 2**17, 2**19, 2**19 + 2**16, 17 * 2**16):
        for offset in range(edge - 4, edge + 2):
            text = bytes(offset) + b"abc" + bytes(offset)
            for search in (leapfind.Searcher(b"abc"), leapfind.SetSearcher([b"abc", b"xyzzy"])):
                assert (search.find(text), search.rfind(text)) == (offset, offset)
                assert search.count(text) == 1
            assert leapfind.find(text, b"abc") == leapfind.rfind(text, b"abc") == offset


@given(strings(60), st.lists(strings(3).filter(bool), min_size=1, max_size=5), st.integers(0, 9))
def test_a_set_agrees_with_alternatives(text, patterns, start):
    for kind, order in (
        ("leftmost_first", patterns),
        ("leftmost_longest", sorted(patterns, key=len)[::-1]),
    ):
        regex = re.compile("|".join(order))
        expected = [(it.start(), len(it[0]), patterns.index(it[0])) for it in regex.finditer(text)]
        searcher = leapfind.SetSearcher(patterns, kind)
        assert list(zip(*searcher.find_matches(text), strict=True)) == expected
        assert searcher.count_each(text) == [text.count(pattern) for pattern in patterns]
        later = regex.search(text, start)
        assert searcher.find(text, start) == (later.start() if later else -1)
        assert searcher.count(text, overlap=True) == sum(
            len(offsets(f"(?={pattern})", text)) for pattern in patterns
        )


HARD = "sS\xdf\u017fe\xe9\xc9\u0301\u0323k\u212a"


@given(st.text(HARD, max_size=20), st.text(HARD, min_size=1, max_size=3))
def test_unicode_agrees_with_casefold_and_normalize(text, pattern):
    def form(run):
        return unicodedata.normalize("NFD", unicodedata.normalize("NFD", run).casefold())

    def is_edge(index):
        return index == len(text) or not unicodedata.combining(text[index])

    edges = list(filter(is_edge, range(len(text) + 1)))
    expected = [(i, j - i, 0) for i in edges for j in edges if form(text[i:j]) == form(pattern)]
    searcher = leapfind.UnicodeSearcher(pattern, ignore_case=True)
    assert list(zip(*searcher.find_matches(text, overlap=True), strict=True)) == expected
    assert searcher.find_match(text) == (expected[0] if expected else None)


@given(st.binary(max_size=200).map(lambda raw: bytes(b"01a -"[byte % 5] for byte in raw)))
def test_motifs_and_numbers_agree_with_re(text):
    assert list(leapfind.MotifSearcher(Motif.classes(r"\d[^ ].")).find_all(text)) == offsets(
        rb"\d[^ ].", text
    )
    near = leapfind.MotifSearcher(b"01a", mismatches=1)
    assert list(near.find_all(text, overlap=True)) == offsets(rb"(?=.1a|0.a|01.)", text)
    below = leapfind.NumericSearcher(Alphabet.binary(), Condition.less("011"))
    assert list(below.find_all(text)) == offsets(rb"(?=00[01]|010)", text)


def test_takes_any_contiguous_buffer(tmp_path):
    path = tmp_path / "text"
    path.write_bytes(b"a needle")
    with open(path, "rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as mapped:
        for text in (
            mapped,
            bytearray(mapped),
            memoryview(b"xa needle")[1:],
            np.fromfile(path, "<u4"),
        ):
            assert leapfind.find(text, bytearray(b"needle")) == 2
    with pytest.raises((BufferError, ValueError), match="contiguous"):
        leapfind.find(np.zeros(8, "u1")[::2], b"a")


def test_numpy_wraps_the_offsets_without_a_copy():
    found = leapfind.find_all(b"abab", b"b")
    wrapped = np.asarray(found)
    found[0] = 7
    assert wrapped.dtype == np.int64
    assert wrapped.tolist() == [7, 3]


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (TypeError, lambda: leapfind.find("a", b"a")),
        (TypeError, lambda: leapfind.count(b"a", "a")),
        (TypeError, lambda: leapfind.Searcher(5)),
        (TypeError, lambda: leapfind.UnicodeSearcher("a").find(b"a")),
        (TypeError, lambda: leapfind.SetSearcher(["a", b"b"])),
        (TypeError, lambda: leapfind.SetSearcher("ab")),
        (ValueError, lambda: leapfind.SetSearcher(["a", ""])),
        (ValueError, lambda: leapfind.SetSearcher(["a"], "shortest")),
        (ValueError, lambda: Motif.hex("48 [2-4] E8")),
        (ValueError, lambda: Motif.iupac(b"AC\xff")),
        (ValueError, lambda: leapfind.MotifSearcher("a", mismatches=-1)),
        (ValueError, lambda: leapfind.UnicodeSearcher(b"\xff")),
        (ValueError, lambda: leapfind.Searcher("a", kernel="none")),
        (ValueError, lambda: leapfind.NumericSearcher("01", Condition.less("2"))),
        (leapfind.ProfileError, lambda: leapfind.Profile.load("missing.json")),
    ],
)
def test_refuses_bad_arguments(error, call):
    with pytest.raises(error):
        call()


def test_a_pickle_finds_the_same_and_plans_again():
    text = "ACGT 0042 Stra\xdfe"
    for searcher, offset in (
        (leapfind.Searcher("stra", True, kernel="horspool"), 10),
        (leapfind.MotifSearcher(Motif.iupac("MGG").reverse_complement(), 1), 0),
        (leapfind.SetSearcher(["42", Motif.classes(r"\d\d")]), 5),
        (leapfind.UnicodeSearcher("SS", ignore_case=True), 14),
        (leapfind.NumericSearcher(Alphabet.digits(), Condition.multiple_of(7, 3)), 6),
    ):
        loaded = pickle.loads(pickle.dumps(searcher))
        assert loaded.find(text) == searcher.find(text) == offset
        assert "forced" not in loaded.explain().reason


def test_mismatches_counts_a_window():
    searcher = leapfind.MotifSearcher(Motif.iupac("ACGN"), 2)
    assert [searcher.mismatches(b"xaTGT", offset) for offset in (1, 2, -1)] == [1, -1, -1]


def test_a_long_search_lets_threads_run_and_answers_ctrl_c():
    # A terabyte of zeros that takes no memory, and that no search gets through.
    endless = mmap.mmap(-1, 2**40, flags=mmap.MAP_PRIVATE, prot=mmap.PROT_READ)
    for search in (leapfind.count, leapfind.find, leapfind.rfind, leapfind.find_all):
        timer = threading.Timer(0.05, signal.raise_signal, [signal.SIGINT])
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            search(endless, b"ab")
        timer.join()


def test_tune_takes_a_searcher_and_the_sizes_of_call(tmp_path):
    sample = b"the quick brown fox jumps over the lazy dog\n" * 2000
    words = [b"lazy cat", b"quick brown"]
    options = {"searcher": leapfind.SetSearcher(words), "budget": 0.2, "output": tmp_path / "p"}
    leapfind.tune([sample], call_sizes=[1, 5000], **options)
    profile = leapfind.tune([sample], call_sizes="lines", kernels=["aho"], **options)
    stored = json.loads((tmp_path / "p").read_text())
    assert [seen["call_size"] for seen in stored["measurements"]] == [1, 5000, 43]
    assert leapfind.SetSearcher(words, profile=profile).explain().plan.startswith("aho")
    for size in (-1, 0):
        with pytest.raises(ValueError, match="from 1 byte"):
            leapfind.tune([sample], call_sizes=[size], output=tmp_path / "p")


def test_tune_writes_a_profile_that_searchers_take(tmp_path):
    sample = b"the quick brown fox jumps over the lazy dog. " * 2000
    profile = leapfind.tune([sample], budget=1, kernels=["twoway"], output=tmp_path / "p.json")
    assert not leapfind.Profile.load(tmp_path / "p.json").empty
    explanation = leapfind.Searcher(b"lazy dog", profile=profile, sample=sample).explain()
    assert explanation.plan.startswith("twoway")
    assert "p.json" in explanation.reason


# Characters for each of the three ways that Python stores a str, with bytes that line up wrongly.
STORED = ["a\x01\xe9", "\x01\u0100\u0101\ud800", "\x01\u0100\U00010000\U00010001"]


@given(st.sampled_from(STORED).flatmap(st.text), st.text("".join(STORED), max_size=2))
def test_a_str_is_searched_in_its_own_storage(text, pattern):
    size = sys.getsizeof(text)
    searcher = leapfind.Searcher(pattern)
    assert leapfind.find(text, pattern) == searcher.find(text) == text.find(pattern)
    assert leapfind.rfind(text, pattern) == searcher.rfind(text) == text.rfind(pattern)
    assert leapfind.count(text, pattern) == searcher.count(text) == text.count(pattern)
    # Python would have added a copy in UTF-8 to the size.
    assert sys.getsizeof(text) == size or text is pattern


@pytest.mark.parametrize("letter", ["\xe9", "\u044f", "\U0001f600"])
def test_a_long_str_keeps_its_matches_across_pieces(letter):
    text = letter * 4_300_000
    assert leapfind.count(text, letter * 7) == len(text) // 7
    assert leapfind.count(text, letter * 7, True, start=5) == len(text) - 11
    for before in (65_535, 65_536, 4_259_839, 4_259_840):
        marked = text[:before] + "ab" + text
        assert leapfind.find(marked, "ab") == before
        assert leapfind.rfind(marked[::-1], "ba") == len(text)


def test_a_gapped_motif_can_be_pickled_and_takes_no_edits():
    price = leapfind.GappedMotif.classes(r"\d{1,3}\.\d{2}")
    searcher = pickle.loads(pickle.dumps(leapfind.GappedSearcher(price)))
    assert searcher.find_match("é 1234.50") == (3, 6, 0)
    with pytest.raises(TypeError, match="GappedMotif"):
        leapfind.EditSearcher(price, 1)
