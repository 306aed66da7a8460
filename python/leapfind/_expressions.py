"""Questions about a column that is given as data, or as one of Polars' expressions."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable
from typing import Any, Literal, TypeAlias

from . import _core
from ._columns import Column
from ._containers import capsules_of

Result: TypeAlias = Literal["bool", "int64", "patterns", "matches", "string", "binary"]


def answer(
    column: Any,
    threads: int,
    result: Result,
    ask: Callable[[tuple[object, ...], int], _core.Column],
) -> Any:
    """A `Column`, or an expression if given one. `ask` gets Arrow's capsules and the threads."""
    if not 0 <= operator.index(threads) <= 1024:
        raise ValueError(f"the number of threads must be from 0 to 1024 (got {threads})")
    polars = sys.modules.get("polars")
    if polars is None or not isinstance(column, polars.Expr):
        return Column(ask(capsules_of(column), threads))
    match = {"offset": polars.Int64, "length": polars.Int64, "pattern": polars.Int32}
    dtype = {
        "bool": polars.Boolean,
        "int64": polars.Int64,
        "patterns": polars.List(polars.Int32),
        "matches": polars.List(polars.Struct(match)),
        "string": polars.String,
        "binary": polars.Binary,
    }[result]

    def on_batch(series: Any) -> Any:
        return polars.Series(ask(capsules_of(series), threads)).cast(dtype)

    return column.map_batches(on_batch, return_dtype=dtype, is_elementwise=True)
