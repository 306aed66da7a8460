import itertools

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.compute as pc
import pytest
from hypothesis import given
from hypothesis import strategies as st

import leapfind

ROWS = st.lists(st.none() | st.text("ab\xe9", max_size=30), max_size=40)
STRINGS = [pa.string(), pa.large_string(), pa.string_view()]
BINARIES = [pa.binary(), pa.large_binary(), pa.binary_view()]


def each(answer, rows):
    return [None if row is None else answer(row) for row in rows]


def layouts(rows, kind):
    """The same rows: plain, sliced, in chunks, and behind a dictionary and a struct."""
    yield pa.array(rows, kind)
    yield pa.array([*rows[::-1], *rows, *rows[:3]], kind).slice(len(rows), len(rows))
    yield pa.chunked_array([rows[:3], [], rows[3:]], kind)
    indices = pa.array(range(len(rows) - 1, -1, -1), pa.int8())
    yield pa.DictionaryArray.from_arrays(indices, pa.array(rows[::-1], kind))
    dictionary = pa.array(rows[::-1], kind)
    yield pa.chunked_array(
        [
            pa.DictionaryArray.from_arrays(part, dictionary)
            for part in (indices[:2], indices[2:2], indices[2:])
        ]
    )
    runs = [(row, len(list(same))) for row, same in itertools.groupby([None, *rows, None])]
    ends = pa.array(itertools.accumulate(length for _, length in runs), pa.int16())
    yield pa.RunEndEncodedArray.from_arrays(ends, pa.array([row for row, _ in runs], kind)).slice(
        1, len(rows)
    )
    yield pa.table({"only": pa.array(rows, kind)})


@given(ROWS, st.text("ab\xe9", max_size=3), st.sampled_from(STRINGS + BINARIES))
def test_each_row_is_as_python_has_it(rows, pattern, kind):
    if kind in BINARIES:
        rows, pattern = each(str.encode, rows), pattern.encode()
    searcher = leapfind.Searcher(pattern)
    for column in layouts(rows, kind):
        contains = pa.array(searcher.contains_each(column))
        contains.validate(full=True)
        assert contains.to_pylist() == each(lambda row: pattern in row, rows)
        assert list(searcher.find_each(column)) == each(lambda row: row.find(pattern), rows)
        assert list(searcher.count_per_row(column)) == each(lambda row: row.count(pattern), rows)


@pytest.mark.parametrize("pattern", [b"a", b"abab", b"ab" * 7])
def test_many_rows_agree_with_pyarrow(pattern):
    random = np.random.default_rng(17)
    text = "".join(random.choice(list("aabb\xe9"), 600_000))
    cuts = np.sort(random.integers(0, len(text), 30_000))
    column = pa.array([text[a:b] if a % 50 else None for a, b in zip(cuts, cuts[1:], strict=False)])
    order = random.permutation(len(column))
    searcher = leapfind.Searcher(pattern)
    for ours, theirs in (
        (column, column),
        (pl.Series(column), column),
        (pl.Series(column)[order], column.take(order)),
    ):
        assert pa.array(searcher.contains_each(ours)) == pc.match_substring(theirs, pattern)
        assert pa.array(searcher.find_each(ours)) == pc.find_substring(theirs, pattern).cast(
            "int64"
        )
        assert pa.array(searcher.count_per_row(ours)) == pc.count_substring(theirs, pattern).cast(
            "int64"
        )


@given(ROWS)
def test_every_kind_of_searcher_sees_a_row_alone(rows):
    rows = each(lambda row: row.replace("b\xe9", "\u0301"), rows)
    for searcher in (
        leapfind.SetSearcher(["ab", "abba", "\xe9a"]),
        leapfind.UnicodeSearcher("A", ignore_case=True),
        leapfind.MotifSearcher("aab", mismatches=1),
    ):
        column = pa.array(rows, pa.string())
        assert list(searcher.count_per_row(column)) == each(searcher.count, rows)
        assert list(searcher.find_each(column)) == each(searcher.find, rows)


def test_works_with_polars_pandas_and_duckdb():
    rows = ["an error", None, "fine"]
    searcher = leapfind.Searcher("error")
    for column in (
        pl.Series(rows),
        pl.Series(rows, dtype=pl.Categorical),
        pd.Series(rows),
        duckdb.sql("select unnest(['an error', null, 'fine'])"),
    ):
        result = searcher.contains_each(column)
        assert pl.Series(result).to_list() == pa.chunked_array(result).to_pylist()
        assert result.to_pylist() == [True, None, False]
    found = searcher.find_each(pl.Series(rows)).as_table("place")  # noqa: F841  # DuckDB reads it
    assert duckdb.sql("select max(place), count(place) from found").fetchall() == [(3, 2)]


@pytest.mark.parametrize("width", [0, 1, 3])
def test_values_of_a_fixed_size_are_rows_too(width):
    rows = [b"bab"[:width], None, b"bxa"[:width], b"bab"[:width], b"aba"[:width]]
    column = pa.array(rows, pa.binary(width))[1:]
    for pattern in (b"", b"b", b"ab"):
        expected = [None if row is None else row.find(pattern) for row in rows[1:]]
        assert list(leapfind.Searcher(pattern).find_each(column)) == expected


def test_a_dictionary_in_reused_memory_is_not_taken_for_the_last():
    def batches():
        for word in ["ab", "xy"] * 50:
            yield pa.record_batch({"only": pa.array([word]).dictionary_encode()})

    reader = pa.RecordBatchReader.from_batches(next(batches()).schema, batches())
    assert list(leapfind.Searcher("ab").contains_each(reader)) == [True, False] * 50


def test_refuses_other_columns():
    searcher = leapfind.Searcher("a")
    for column in (pa.array([1]), pa.array([b"a"]), pa.table({"a": ["a"], "b": ["b"]})):
        with pytest.raises(TypeError):
            searcher.contains_each(column)


def test_refuses_offsets_views_and_indices_that_stray():
    offsets = np.array([0, 1, 2], "int32")
    views = np.array([13, 0, 0, 0], "int32")
    data = pa.py_buffer(bytes(13))
    columns = [
        pa.Array.from_buffers(pa.binary(), 2, [None, pa.py_buffer(offsets), data]),
        pa.Array.from_buffers(pa.binary_view(), 1, [None, pa.py_buffer(views), data]),
        pa.DictionaryArray.from_arrays(pa.array([1]), pa.array([b"a"]), safe=False),
    ]
    offsets[1] = 2**30
    views[3] = 1
    for column in columns:
        with pytest.raises(ValueError, match="row 0|outside"):
            leapfind.Searcher(b"a").contains_each(column)
