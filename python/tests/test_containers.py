"""Each container of strings, as a text, a column, a list of patterns and a result."""

import array

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import leapfind


def from_duckdb(rows):
    return duckdb.sql("select unnest($rows)", params={"rows": rows})


CONTAINERS = {
    "list": list,
    "tuple": tuple,
    "numpy objects": lambda rows: np.array(rows, dtype=object),
    "numpy StringDType": lambda rows: np.array(rows, dtype=np.dtypes.StringDType(na_object=None)),
    "pandas": pd.Series,
    "pandas objects": lambda rows: pd.Series(rows, dtype=object),
    "pandas python strings": lambda rows: pd.Series(rows, dtype="string[python]"),
    "pandas pyarrow strings": lambda rows: pd.Series(rows, dtype="string[pyarrow]"),
    "pandas ArrowDtype": lambda rows: pd.Series(rows, dtype=pd.ArrowDtype(pa.string())),
    "pandas categories": lambda rows: pd.Series(rows, dtype="category"),
    "pandas index": pd.Index,
    "pandas array": pd.array,
    "pandas frame": lambda rows: pd.DataFrame({"b": rows}, index=[7, 3, 5][: len(rows)]),
    "polars": pl.Series,
    "polars frame": lambda rows: pl.DataFrame({"b": rows}),
    "pyarrow": pa.array,
    "pyarrow chunks": lambda rows: pa.chunked_array([rows]),
    "pyarrow dictionary": lambda rows: pa.array(rows).dictionary_encode(),
    "pyarrow table": lambda rows: pa.table({"b": rows}),
    "duckdb": from_duckdb,
}
each_container = pytest.mark.parametrize("make", CONTAINERS.values(), ids=CONTAINERS)


@each_container
def test_is_a_column(make):
    found = leapfind.Searcher("ab").find_each(make(["é ab", None, "x"]))
    assert found.to_pylist() == [2, None, -1]


@each_container
def test_is_a_list_of_patterns(make):
    for kind in (leapfind.SetSearcher, leapfind.UnicodeSetSearcher):
        searcher = kind(make(["x", "ab"]))
        assert searcher.find_match("é ab") == (2, 2, 1)
        assert list(searcher.find_each(pa.array(["é ab"]))) == [2]
        with pytest.raises(TypeError, match="pattern 1 is missing"):
            kind(make(["x", None]))


@each_container
def test_is_no_text_and_no_pattern(make):
    rows = make(["xa", "bx"])
    for call in (leapfind.Searcher(b"ab").count, leapfind.Searcher, leapfind.Motif.literal):
        with pytest.raises(TypeError, match="count_per_row"):
            call(rows)


def test_numpy_strings_are_rows_and_numpy_bytes_are_a_text():
    searcher = leapfind.Searcher(b"ab")
    for rows in (np.array([b"xa", b"bx"]), np.array(["xa", "bx"]), np.array(["a", "x", "b"])[::2]):
        for text in (rows, memoryview(rows)):
            with pytest.raises(TypeError, match="count_per_row"):
                searcher.count(text)
        assert list(searcher.count_per_row(rows)) == [0, 0]
    for text in (
        np.array([b"a", b"b"]),
        np.frombuffer(b"xabx", np.uint16),
        np.frombuffer(b"xabxxxxx", "datetime64[s]"),
        np.array([b"xab"])[0],
        array.array("H", b"xabx"),
        pa.py_buffer(b"xab"),
    ):
        assert searcher.count(text) == 1


def test_patterns_out_of_arrow_still_match_bytes():
    assert leapfind.SetSearcher(pa.array(["b"])).find("é b".encode()) == 3
    assert leapfind.Searcher(pa.scalar("b")).find("é b") == 2


def test_what_is_no_column_is_refused():
    searcher = leapfind.Searcher(b"a")
    frame = pd.DataFrame({"a": ["a"], "b": ["b"]})
    for column in ("abc", b"abc", {"a"}, {"a": 1}, 5, ["a", b"a"], ["a", 1], [["a"]], frame):
        with pytest.raises(TypeError):
            searcher.contains_each(column)
    with pytest.raises(TypeError, match="one column"):
        leapfind.SetSearcher(frame)
    assert list(searcher.contains_each(row for row in [b"a", bytearray(b"b")])) == [True, False]
    assert list(searcher.contains_each([])) == []


@pytest.mark.parametrize("rows", [["ab", "x"] * 9, ["ab", None, "x"], []])
def test_a_result_converts_as_pyarrows_does(rows):
    searcher = leapfind.Searcher("ab")
    for result in (searcher.contains_each(rows), searcher.find_each(rows)):
        theirs = pa.array(result)
        np.testing.assert_array_equal(np.asarray(result), np.asarray(theirs), strict=True)
        assert result.null_count == theirs.null_count
        assert [result[row] for row in range(-len(rows), 0)] == result[:] == theirs.to_pylist()
        assert pa.array(result.to_pandas()) == theirs


def test_a_result_is_a_mask():
    mask = leapfind.Searcher("ab").contains_each(["ab", "x", "cab"])
    assert np.where(mask, 1, 0).tolist() == [1, 0, 1]
    assert np.arange(3)[mask].tolist() == [0, 2]
    frame = pd.DataFrame({"n": [1, 2, 3]}, index=[1, 0, 5])
    for selected in (frame[mask].n, frame.loc[mask].n, frame.iloc[mask].n, frame.n[mask]):
        assert selected.tolist() == [1, 3]
    assert frame.assign(found=mask).found.tolist() == [True, False, True]
    with_null = leapfind.Searcher("ab").contains_each(["ab", None, "x"])
    assert frame[with_null].n.tolist() == [1]
    assert pl.Series([1, 2, 3]).filter(with_null).to_list() == [1]
    assert pl.DataFrame({"n": [1, 2, 3]}).filter(pl.Series(mask))["n"].to_list() == [1, 3]
    with pytest.raises(ValueError, match="any"):
        bool(mask)
    with pytest.raises(TypeError, match="to_numpy"):
        np.where(mask == 0)


def test_a_result_shows_its_first_values():
    searcher = leapfind.Searcher("ab")
    assert repr(searcher.contains_each(["ab", None])) == "<Column of 2 bool: [True, None]>"
    assert repr(searcher.find_each(["ab"] * 99)) == f"<Column of 99 int64: [{'0, ' * 10}...]>"


@pytest.mark.filterwarnings("error")
def test_a_str_pattern_ignores_the_case_of_every_letter():
    assert leapfind.Searcher("москва", ignore_case=True).find("в МОСКВА") == 2
    assert leapfind.Searcher("москва".encode(), ignore_case=True).find("МОСКВА".encode()) == -1
    letters = leapfind.SetSearcher(["a", "é", "éa"], ignore_case=True)
    assert (letters.count("ÉA"), letters.count_each("ÉA")) == (1, [1, 1, 1])
    assert leapfind.Searcher("東京 A", ignore_case=True).count("東京 a") == 1
    assert leapfind.Searcher(b"\xe9A", ignore_case=True).count(b"\xe9a") == 1
    for make in (
        lambda: leapfind.MotifSearcher("école", 1, ignore_case=True),
        lambda: leapfind.SetSearcher(["a", "école"], ignore_case=True, mismatches=1),
        lambda: leapfind.EditSearcher("école", 1, ignore_case=True, both_strands=True),
        lambda: leapfind.GappedSearcher(leapfind.GappedMotif.classes("é.?"), ignore_case=True),
    ):
        with pytest.raises(ValueError, match="cannot fold|ignore_case does not go with"):
            make()


def test_a_column_is_searched_for_its_text_and_never_for_its_addresses():
    objects = pl.Series(np.array([None, "ab"], dtype=object))
    for column in (objects, objects.to_frame()):
        assert leapfind.like(column, "%ab%").to_pylist() == [None, True]
    with pytest.raises(TypeError, match=r"arrow\.uuid"):
        leapfind.like(pa.array([b"ab" * 8], pa.uuid()), "%ab%")
    assert leapfind.like(pa.array(['"ab"'], pa.json_()), "%ab%").to_pylist() == [True]
