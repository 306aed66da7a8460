"""SQL's LIKE."""

from __future__ import annotations

from . import _core
from ._columns import Column
from ._containers import capsules_of
from ._types import Rows, Text


def like(
    column: Rows,
    pattern: Text,
    ignore_case: bool = False,
    escape: Text | None = "\\",
    *,
    ascii_only: bool = False,
) -> Column:
    """For each row, whether all of it matches the pattern of SQL's LIKE.

    `%` stands for any characters, and `_` for one character of a string or one byte of a binary
    value. `escape` makes the next character stand for itself. `ignore_case` is simple case folding,
    or that of ASCII in binary values and with `ascii_only`.
    """
    return Column(_core.like(capsules_of(column), pattern, ignore_case, escape or b"", ascii_only))
