"""Texts, patterns and columns, out of the containers that people hold them in.

No other library is imported here. Each container is known by the methods that it has.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping, Set
from typing import Any, TypeAlias, cast

from . import _core
from ._types import Buffer, Text

# One text, or one for each pattern.
Frozen: TypeAlias = str | bytes | tuple[str | bytes, ...]


class ArrowString(str):
    """A pattern out of an Arrow column of strings. It is UTF-8, and so matches in bytes too."""

    _matches_bytes = True


def bytes_view(text: Text) -> memoryview:
    """The buffer of a text that is no `str`."""
    _core.refuse_collection(text)
    return memoryview(cast(Buffer, text))


def frozen(text: Text) -> str | bytes:
    """A copy that cannot change, and that pickles."""
    if isinstance(text, str | bytes):
        return text
    if hasattr(text, "as_py"):
        return frozen(_from_arrow(text.as_py()))
    return bytes_view(text).tobytes()


def _from_arrow(value: Any) -> Any:
    return ArrowString(value) if isinstance(value, str) else value


def _is_frame(container: object) -> bool:
    return hasattr(type(container), "columns")


def _only_column_of(frame: Any) -> Any:
    """Of a frame of DuckDB, pandas, Polars or pyarrow."""
    if len(frame.columns) != 1:
        raise TypeError(f"give one column, not {len(frame.columns)}")
    kind = type(frame)
    if hasattr(kind, "fetchall"):
        return [row[0] for row in frame.fetchall()]
    if hasattr(kind, "iloc"):
        return frame.iloc[:, 0]
    if hasattr(kind, "to_series"):
        return frame.to_series()
    if hasattr(kind, "column"):
        return frame.column(0)
    raise TypeError(f"give a list or a column, not {kind.__name__}")


def _is_missing(value: object) -> bool:
    if value is None or (isinstance(value, float) and value != value):
        return True
    pandas = sys.modules.get("pandas")
    return pandas is not None and value is pandas.NA


def patterns_in(container: Any) -> Iterable[Any]:
    """The items of a list, a series, an array, or a data frame of one column."""
    if isinstance(container, str | bytes | bytearray):
        raise TypeError("give a list of patterns, not one pattern")
    if _is_frame(container):
        # Iterating over a frame would give its columns, or their names.
        container = _only_column_of(container)
    if hasattr(container, "to_pylist"):
        return map(_from_arrow, container.to_pylist())
    return cast(Iterable[Any], container)


def frozen_pattern(index: int, pattern: Any) -> str | bytes:
    """As `frozen`, for a member of a set."""
    if isinstance(pattern, str | bytes):
        return pattern
    if _is_missing(pattern):
        raise TypeError(f"pattern {index} is missing; drop the nulls first")
    return frozen(pattern)


def frozen_replacements(replacements: Any) -> Frozen:
    if isinstance(replacements, str | bytes | bytearray | memoryview):
        return frozen(replacements)
    if isinstance(replacements, Mapping | Set):
        raise TypeError("give the replacements as a list, in the order of the patterns")
    texts = list(patterns_in(replacements))
    for index, text in enumerate(texts):
        if not isinstance(text, str | bytes) and _is_missing(text):
            raise TypeError(f"replacement {index} is missing; to delete a match, give an empty one")
    return tuple(map(frozen, texts))


def capsules_of(column: Any) -> tuple[object, ...]:
    """A column as the PyCapsule interface gives it: a schema and an array, or a stream."""
    if hasattr(type(column), "iloc"):
        column = _out_of_pandas(column)
    elif _holds_objects(column):
        column = (_only_column_of(column) if _is_frame(column) else column).to_list()
    if hasattr(type(column), "__arrow_array__"):
        column = _as_arrow(column)
    if hasattr(column, "__arrow_c_array__"):
        return tuple(column.__arrow_c_array__())
    if hasattr(column, "__arrow_c_stream__"):
        return (column.__arrow_c_stream__(),)
    if (
        isinstance(column, str | bytes | bytearray | Set | Mapping)
        or _is_frame(column)
        or not isinstance(column, Iterable)
    ):
        raise TypeError(
            f"give a column, such as a list, a series or an array, not {type(column).__name__}"
        )
    rows = column.tolist() if hasattr(column, "tolist") else column
    return _core.text_column(tuple(rows), _is_missing).__arrow_c_array__()


def _holds_objects(column: Any) -> bool:
    """Polars exports a column of Python objects as their addresses, with no sign that they are."""
    polars = sys.modules.get("polars")
    if polars is None or not isinstance(column, polars.Series | polars.DataFrame):
        return False
    return polars.Object in (column.dtypes if _is_frame(column) else [column.dtype])


def _out_of_pandas(column: Any) -> Any:
    """The values alone, since pandas would export a frame's index as a second column."""
    if _is_frame(column):
        column = _only_column_of(column)
    if hasattr(column, "__arrow_c_stream__") and column.dtype.name == "category":
        return column if "pyarrow" in sys.modules else column.array
    return column.array


def _as_arrow(array: Any) -> Any:
    """One of pandas' arrays in the Arrow form that it has, if it has one."""
    has_arrow_form = getattr(array.dtype, "storage", None) == "pyarrow"
    return array.__arrow_array__() if has_arrow_form else array
