"""How every searcher of patterns reaches the library's `compile`."""

from __future__ import annotations

import operator
import sys
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from . import _core

# In the order of `leapfind::Syntax`, `leapfind::Folding` and `leapfind::Anchor`.
SYNTAXES = ("literal", "hex", "iupac", "classes")
FOLDINGS = ("none", "ascii", "simple", "full")
ANCHORS = ("none", "start", "end", "both")


class Fields(NamedTuple):
    """The members of `leapfind::Pattern` that follow its text, in their order."""

    syntax: int = 0
    ignore_case: int = 0
    canonical: bool = False
    ignore_accents: bool = False
    whole_words: bool = False
    mismatches: int = 0
    edits: int = 0
    characters: bool = False
    min_start: int = 0
    max_end: int = 2 * sys.maxsize + 1
    anchor: int = 0
    reverse_complement: bool = False
    # If not, a `str` pattern is sought only in a `str`, and bytes only in buffers.
    takes_either: bool = False


# A bare text has the fields that are common to its list.
Member: TypeAlias = str | bytes | tuple[str | bytes, Fields]


def folding_for(ignore_case: bool, letters: Iterable[object], canonical: bool = False) -> int:
    """What `ignore_case` means for patterns that have these letters. Bytes have only ASCII's."""
    if not _core.as_flag(ignore_case):
        return FOLDINGS.index("none")
    is_full = canonical or any(
        isinstance(one, str) and not one.isascii() and _core.has_case_beyond_ascii(one)
        for one in letters
    )
    return FOLDINGS.index("full" if is_full else "ascii")


def checked_size(field: str, number: int) -> int:
    if operator.index(number) < 0:
        raise ValueError(f"{field} cannot be negative (got {number})")
    return min(operator.index(number), sys.maxsize)
