"""SQL's LIKE."""

from __future__ import annotations

from typing import Any

from . import _core
from ._expressions import answer
from ._types import Expression, Rows, Text


def like(
    column: Rows | Expression,
    pattern: Text,
    ignore_case: bool = False,
    escape: Text | None = "\\",
    *,
    ascii_only: bool = False,
    threads: int = 1,
) -> Any:
    """For each row, whether all of it matches the pattern of SQL's LIKE.

    `%` stands for any characters, and `_` for one character of a string or one byte of a binary
    value. `escape` makes the next character stand for itself. `ignore_case` is simple case folding,
    or that of ASCII in binary values and with `ascii_only`.
    """
    options = (pattern, ignore_case, escape or b"", ascii_only)
    return answer(column, threads, "bool", lambda rows, n: _core.like(rows, *options, n))
