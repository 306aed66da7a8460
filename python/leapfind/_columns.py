"""Columns and tables of results."""

from __future__ import annotations

import operator
from typing import Any, SupportsIndex, overload

from . import _core

_SHOWN = 10


class Column(_core.Column):
    """An Arrow array of results, with a null for each null row.

    NumPy, pandas, Polars and pyarrow take it. Each is imported only by the method that needs it.
    """

    def __repr__(self) -> str:
        first = [repr(self._value(row)) for row in range(min(len(self), _SHOWN))]
        more = ", ..." if len(self) > _SHOWN else ""
        return f"<Column of {len(self)} {self._type}: [{', '.join(first)}{more}]>"

    def __bool__(self) -> bool:
        raise ValueError("a column has no one truth value; use any(), all() or len()")

    def __eq__(self, other: object) -> bool:
        # Otherwise `column == 0` would be one False, which NumPy spreads over every row.
        if hasattr(other, "__index__") or isinstance(other, float):
            raise TypeError("to compare each row, convert the column first, as with to_numpy()")
        return NotImplemented

    def __and__(self, other: Column) -> Column:
        """Masks combine as in SQL, where a null is a value that is not known."""
        return Column(self._and(other)) if isinstance(other, Column) else NotImplemented

    def __or__(self, other: Column) -> Column:
        return Column(self._or(other)) if isinstance(other, Column) else NotImplemented

    def __invert__(self) -> Column:
        return Column(self._not())

    def __hash__(self) -> int:
        return object.__hash__(self)

    @overload
    def __getitem__(self, rows: SupportsIndex) -> Any: ...
    @overload
    def __getitem__(self, rows: slice) -> list[Any]: ...
    def __getitem__(self, rows: SupportsIndex | slice) -> Any:
        if isinstance(rows, slice):
            return [self._value(row) for row in range(len(self))[rows]]
        row = operator.index(rows)
        if not -len(self) <= row < len(self):
            raise IndexError(f"the column has no row {row}")
        return self._value(row % len(self))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        if copy is False:
            raise ValueError("a column cannot become a NumPy array without a copy")
        values = self.to_numpy()
        return values if dtype is None else values.astype(dtype, copy=False)

    def __call__(self, frame: object) -> Any:
        """pandas calls an index that is a function. So `frame[column]` selects rows."""
        return self.to_pandas().array

    def as_table(self, name: str = "result") -> Column:
        """The same as a table of one column, as DuckDB takes it."""
        return Column(self._named(name))

    def to_numpy(self) -> Any:
        """With nulls, it is as pyarrow makes it: booleans become objects, and numbers floats."""
        import numpy

        if self._type not in ("bool", "int64"):
            return numpy.fromiter(self, object, len(self))
        values, nulls = self._values_and_nulls()
        if self.null_count == 0:
            return values
        is_bool = self._type == "bool"
        values = values.astype(object if is_bool else float)
        values[nulls] = None if is_bool else numpy.nan
        return values

    def to_pandas(self) -> Any:
        """A series of one of the types that have nulls: "boolean", "Int64", "string" or object."""
        import pandas

        if self._type == "string":
            return pandas.Series(self.to_pylist(), dtype="string")
        if self._type in ("binary", "list"):
            return pandas.Series(self.to_numpy(), dtype=object)
        masked = pandas.arrays.BooleanArray if self._type == "bool" else pandas.arrays.IntegerArray
        return pandas.Series(masked(*self._values_and_nulls()))

    def _values_and_nulls(self) -> tuple[Any, Any]:
        import numpy

        def unpacked(bits: bytearray) -> Any:
            packed = numpy.frombuffer(bits, numpy.uint8)
            return numpy.unpackbits(packed, count=len(self), bitorder="little").view(bool)

        validity, data = self._buffers()
        values = unpacked(data) if self._type == "bool" else numpy.frombuffer(data, numpy.int64)
        return values, ~unpacked(validity) if self.null_count else numpy.zeros(len(self), bool)


class Table(_core.Table):
    """An Arrow table, which pyarrow, Polars and DuckDB take."""

    def __repr__(self) -> str:
        columns = [f"  {name}: {self[name]!r}" for name in self.column_names]
        return "\n".join([f"<Table of {len(self)} rows>", *columns])

    def __getitem__(self, name: str) -> Column:
        return Column(self._column(name))
