"""Which patterns, every match and replacing, for each row."""

import pickle
import random
import re
import unicodedata

import polars as pl
import pyarrow as pa
import pyarrow.compute as pc
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from test_columns import BINARIES, ROWS, STRINGS, each, layouts

import leapfind

PATTERNS = st.lists(st.text("ab\xe9", min_size=1, max_size=3), min_size=1, max_size=4)


def plain_matches(row, patterns, kind):
    found = [
        (at, len(one), index)
        for at in range(len(row))
        for index, one in enumerate(patterns)
        if row.startswith(one, at)
    ]
    if kind == "overlapping":
        return found
    if kind == "leftmost_longest":
        found.sort(key=lambda match: (match[0], -match[1]))
    kept = []
    for match in found:
        if not kept or match[0] >= kept[-1][0] + kept[-1][1]:
            kept.append(match)
    return kept


def plain_replace(row, patterns, kind, texts):
    kind = "leftmost_longest" if kind == "overlapping" else kind
    for at, length, index in reversed(plain_matches(row, patterns, kind)):
        row = row[:at] + texts[index] + row[at + length :]
    return row


def checked(column):
    array = pa.array(column)
    array.validate(full=True)
    assert array.to_pylist() == list(column)
    return array


@settings(max_examples=60)
@given(
    ROWS,
    PATTERNS,
    st.sampled_from([kind.value for kind in leapfind.MatchKind]),
    st.sampled_from(STRINGS + BINARIES),
)
def test_each_row_has_what_a_plain_loop_finds(rows, patterns, kind, arrow_type):
    texts = ["a\\1" * index * index + "\xe9" * index for index in range(len(patterns))]
    if arrow_type in BINARIES:
        rows, patterns, texts = (each(str.encode, one) for one in (rows, patterns, texts))
    searcher = leapfind.SetSearcher(patterns, kind)
    replaced = each(lambda row: plain_replace(row, patterns, kind, texts), rows)
    assert each(lambda row: searcher.replace(row, texts), rows) == replaced
    for column in layouts(rows, arrow_type):
        which = checked(searcher.which_each(column))
        assert which.type == pa.list_(pa.int32())
        assert which.to_pylist() == each(
            lambda row: [index for index, one in enumerate(patterns) if one in row], rows
        )
        assert each(
            lambda matches: [tuple(match.values()) for match in matches],
            checked(searcher.matches_each(column)).to_pylist(),
        ) == each(lambda row: plain_matches(row, patterns, kind), rows)
        result = checked(searcher.replace_each(column, texts))
        assert (result.type, result.to_pylist()) == (arrow_type, replaced)


@pytest.mark.parametrize(
    "searcher",
    [
        leapfind.Searcher("ab", whole_words=True),
        leapfind.SetSearcher(["É", "ab"], ignore_case=True),
        leapfind.SetSearcher([b"AAT", b"ATTT"], both_strands=True),
        leapfind.EditSearcher(["abab", "TTAA"], 1),
        leapfind.compile(["e", "ab"], ignore_accents=True),
        leapfind.compile([leapfind.Pattern("a", anchor="start"), "a b", "b"]),
    ],
    ids=repr,
)
def test_every_searcher_answers_for_a_row_as_for_a_text(searcher):
    chance = random.Random(35)
    pieces = ["a", "b", "ab", " ", "é", "\u0301", "AA", "T", "TT"]
    rows = ["".join(chance.choices(pieces, k=chance.randrange(12))) for _ in range(1500)]
    if searcher._has_strands:
        rows = each(str.encode, rows)
    found = [list(zip(*searcher.find_matches(row), strict=True)) for row in rows]
    assert [[tuple(one.values()) for one in row] for row in searcher.matches_each(rows)] == found
    assert list(searcher.which_each(rows)) == each(searcher.which, rows)
    assert list(searcher.replace_each(rows, "_")) == each(lambda r: searcher.replace(r, "_"), rows)


@pytest.mark.parametrize("threads", [1, 2])
def test_many_rows_agree_with_polars(threads):
    chance = random.Random(36)
    words = sorted(
        {"".join(chance.choices("abcdefgh", k=chance.randint(3, 6))) for _ in range(300)}
    )
    words.sort(key=len, reverse=True)
    text = "".join(chance.choices("abcdefgh ", k=100_000))
    starts = [chance.randrange(len(text)) for _ in range(70_000)]
    series = pl.Series([text[at : at + at % 130] if at % 50 else None for at in starts])
    searcher = leapfind.SetSearcher(words)
    texts = [word.upper() for word in words]
    for column in (series, series.gather([start % len(series) for start in starts[:999]])):
        expected = column.str.replace_many(words, texts, leftmost=True)
        assert pl.Series(searcher.replace_each(column, texts, threads=threads)).equals(expected)
        contains = pl.Series(searcher.contains_each(column.to_arrow(), threads=threads))
        assert contains.equals(column.str.contains_any(words))
        matches = pl.Series(searcher.matches_each(column, threads=threads))
        offsets = matches.list.eval(pl.element().struct.field("offset"))
        assert offsets.to_list() == column.str.find_many(words, leftmost=True).to_list()
        like = leapfind.like(column, "%abc%", threads=threads)
        assert pl.Series(like).equals(column.str.contains("abc"))


def test_what_would_go_wrong_is_refused():
    names = leapfind.SetSearcher([b"a", b"b"])
    for texts, cause in (([b"x"], "each of the 2 patterns"), ([b"x", b"\xff"], "replacement 1")):
        with pytest.raises(ValueError, match=cause):
            names.replace_each(pa.array([], pa.string()), texts)
    with pytest.raises(ValueError, match="pattern 0 is not UTF-8"):
        leapfind.Searcher(b"\xa9").replace_each(pa.array(["é"]), "x")
    with pytest.raises(ValueError, match="a part of a character"):
        leapfind.MotifSearcher(leapfind.Motif.hex("61 ??")).replace_each(pa.array(["aé"]), "x")
    with pytest.raises(ValueError, match="the empty pattern"):
        leapfind.Searcher("").replace("a", "x")
    with pytest.raises(TypeError, match="as a list"):
        names.replace(b"a", {b"a": b"x", b"b": b"y"})
    assert list(names.replace_each([b"ab"], b"\xff")) == [b"\xff\xff"]


@given(st.lists(st.tuples(*[st.sampled_from(["a", "b", None])] * 2), max_size=20))
def test_masks_combine_as_in_sql(pairs):
    one, other = (
        leapfind.Searcher("a").contains_each([pair[side] for pair in pairs]) for side in (0, 1)
    )
    left, right = pa.array(one), pa.array(other)
    assert checked(one & ~other) == pc.and_kleene(left, pc.invert(right))
    assert checked(one | other) == pc.or_kleene(left, right)


def test_masks_of_other_lengths_or_types_do_not_combine():
    searcher = leapfind.Searcher("a")
    with pytest.raises(ValueError, match="1 and 2 rows"):
        searcher.contains_each(["a"]) & searcher.contains_each(["a", "b"])
    with pytest.raises(TypeError, match="booleans"):
        searcher.contains_each(["a"]) | searcher.find_each(["a"])


def test_an_expression_gives_an_expression():
    searcher, line = leapfind.SetSearcher(["Ann", "Bo"]), pl.col("line")
    frame = pl.LazyFrame({"line": ["é Bo, Ann", None, "none", "Bo?"]})
    result = frame.filter(searcher.contains_each(line) & ~leapfind.like(line, "%?")).select(
        first=searcher.find_each(line),
        tags=searcher.which_each(line),
        last=searcher.matches_each(line).list.last(),
        line=searcher.replace_each(line, ["A.", "B."]),
    )
    assert result.collect().rows() == [
        (2, [0, 1], {"offset": 6, "length": 3, "pattern": 0}, "é B., A.")
    ]


def without_accents(text):
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))


def test_accents_are_ignored_but_not_other_marks():
    searcher = leapfind.UnicodeSearcher("creme", ignore_case=True, ignore_accents=True)
    text = "CRÈME, cre\u0300me\u0301\u0323, creme\u3099"
    assert pickle.loads(pickle.dumps(searcher)).replace(text, "_") == "_, _, creme\u3099"
    words = ["か", "Ångström", "việt"]
    dictionary = leapfind.compile(words, ignore_accents=True)
    assert dictionary.which("が " + without_accents("Ångström việt")) == [1, 2]


def test_a_file_is_replaced_in_its_own_encoding(tmp_path):
    (tmp_path / "f").write_bytes("Ann, Bo\r\nBo\r\n".encode("utf-16"))
    names = leapfind.SetSearcher(["Bo", "Ann", "Cy"])
    assert leapfind.replace_file(names, tmp_path / "f", ["β", "", "x"]) == ", β\r\nβ\r\n".encode(
        "utf-16"
    )
    assert leapfind.search_file(names, tmp_path / "f", which=True)["pattern"].to_pylist() == [1, 0]
    both = leapfind.SetSearcher(["Bo", "Ann"])
    options = {"every_pattern": True, "line_numbers": True, "invert": True}
    assert leapfind.select_file(both, tmp_path / "f", **options) == b"2:Bo\r\n"
