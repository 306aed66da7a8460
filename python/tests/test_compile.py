"""Patterns with options of their own, and which of them occur."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest

import leapfind
from leapfind import Match, Pattern


def rows_of(matches):
    return list(zip(*matches, strict=True))


def test_each_pattern_has_its_own_options_or_the_defaults():
    rules = [
        Pattern(b"GET ", anchor="start", ignore_case=False),
        b"admin",
        Pattern("0d ?a", syntax="hex", min_start=8),
        Pattern(b"passwd", edits=1, max_end=30),
    ]
    searcher = pickle.loads(pickle.dumps(leapfind.compile(rules, ignore_case=True)))
    assert isinstance(searcher, leapfind.SetSearcher)
    assert searcher.which(b"GET /ADMIN/PASWD\r\n") == [0, 1, 2, 3]
    assert searcher.which(b"get \r\n GET " + b" " * 30 + b"passwd") == []
    assert searcher.count_per_row([b"GET admin", None, b" GET "]).to_pylist() == [2, None, 0]
    stream = leapfind.Stream(searcher)
    parts = [stream.feed(b"GE"), stream.feed(b"T GET "), stream.finish()]
    assert [row for part in parts for row in rows_of(part)] == [(0, 4, 0)]


def test_windows_count_from_the_start_of_the_text_wherever_the_search_starts():
    searcher = leapfind.compile([Pattern("é", anchor="start"), Pattern("é", anchor="end")])
    text = "é" * 1000
    assert searcher.find_match(text) == Match(0, 1, 0)
    assert searcher.find_match(text, 1) == Match(999, 1, 1)
    assert leapfind.compile(["a"], anchor="end").find(" a" * 400_000) == 799_999


def test_a_str_counts_characters_and_folds_by_unicode():
    searcher = leapfind.EditSearcher("cafe", edits=1)
    match = searcher.find_match("un café")
    assert (match, searcher.edits("un café", match)) == (Match(3, 4, 0), 1)
    assert searcher.cigar("un café", match) == "3=1X"
    assert leapfind.EditSearcher("МАРИНА", 1, ignore_case=True).find("и Мариха") == 2
    assert leapfind.compile(["Muller"], mismatches=1).count("Müller") == 1
    assert leapfind.compile([b"Muller"], edits=1).count("Müller".encode()) == 0
    assert leapfind.compile(["ß"], ignore_case=True).count("SS ẞ") == 2
    assert leapfind.compile(["ß"], ignore_case="simple").count("SS ẞ") == 1


def test_a_leftmost_set_tells_each_pattern_alone_on_any_thread():
    searcher = leapfind.SetSearcher(["cdn.x.test", "x.test", "y"])
    with ThreadPoolExecutor(4) as pool:
        found = pool.map(searcher.which, [" " * 200_000 + "cdn.x.test", "y"] * 20)
        assert list(found) == [[0, 1], [2]] * 20
    assert leapfind.Searcher("a").which("a") == [0]


def test_files_give_the_differences(tmp_path):
    path = tmp_path / "reads.fa"
    path.write_text(">a\nacgt\nTCAGT\n>b\nTTACGTTCAG\n")
    searcher = leapfind.compile(["ACGTTCAC"], mismatches=1, max_end=9)
    assert leapfind.search_file(searcher, path).to_pylist() == [
        {"record": "a", "offset": 0, "length": 8, "pattern": 0, "differences": 1}
    ]


@pytest.mark.parametrize(
    ("pattern", "reason"),
    [
        (Pattern("4G", syntax="hex"), "bad hex"),
        (Pattern("ab", edits=1, whole_words=True), "edits does not go with whole_words"),
        (Pattern("ab", anchor="middle"), "anchor is one of"),
        (Pattern("ab", min_start=-1), "min_start cannot be negative"),
        (Pattern("é.", syntax="classes", ignore_case=True), "ignore_case does not go with syntax"),
    ],
)
def test_a_bad_pattern_is_refused_with_its_index(pattern, reason):
    with pytest.raises(ValueError, match=f"pattern 1: .*{reason}"):
        leapfind.compile(["good", pattern])


def test_an_unknown_field_and_a_mix_of_types_are_refused():
    with pytest.raises(TypeError, match="ignore_vowels"):
        leapfind.compile(["a"], ignore_vowels=True)
    with pytest.raises(TypeError, match="mix"):
        leapfind.compile(["a", b"b"])
