"""Patterns with options of their own."""

from __future__ import annotations

import operator
import sys
from dataclasses import KW_ONLY, dataclass, fields, replace
from typing import Literal

from ._containers import frozen
from ._motifs import SYNTAXES
from ._searchers import needs_unicode_folding
from ._types import Text

# In the order of `leapfind::Folding`, and of `leapfind::Anchor`.
_FOLDINGS = ("none", "ascii", "simple", "full")
_ANCHORS = ("none", "start", "end", "both")
_NO_BOUND = 2 * sys.maxsize + 1


@dataclass(frozen=True)
class Pattern:
    """What to find. A field that is None takes the default that `compile` is given.

    `ignore_case=True` is "full" for a `str` with letters beyond ASCII, and otherwise "ascii".
    `characters` makes mismatches and edits count characters, and is the default for a literal
    `str`. `min_start` and `max_end` count bytes, which in a `str` are those of its UTF-8.
    """

    text: Text
    _: KW_ONLY
    syntax: Literal["literal", "hex", "iupac", "classes"] | None = None
    ignore_case: bool | Literal["none", "ascii", "simple", "full"] | None = None
    canonical: bool | None = None
    whole_words: bool | None = None
    mismatches: int | None = None
    edits: int | None = None
    characters: bool | None = None
    min_start: int | None = None
    max_end: int | None = None
    anchor: Literal["none", "start", "end", "both"] | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "text", frozen(self.text))

    def _with_defaults(self, defaults: Pattern) -> Pattern:
        unset = (name for name in _OPTIONS if getattr(self, name) is None)
        return replace(self, **{name: getattr(defaults, name) for name in unset})

    def _folding(self) -> str:
        if isinstance(self.ignore_case, str):
            return self.ignore_case
        if not self.ignore_case:
            return "none"
        has_letters = self.syntax in (None, "literal", "classes")
        is_full = self.canonical or (has_letters and needs_unicode_folding((self.text,)))
        return "full" if is_full else "ascii"

    def _members(self, both_strands: bool) -> tuple[object, ...]:
        """Those of `leapfind::Pattern`, in their order."""
        is_text = isinstance(self.text, str) and self.syntax in (None, "literal")
        return (
            self.text,
            _number_in(SYNTAXES, "syntax", self.syntax or "literal"),
            _number_in(_FOLDINGS, "ignore_case", self._folding()),
            bool(self.canonical),
            bool(self.whole_words),
            _size("mismatches", self.mismatches or 0),
            _size("edits", self.edits or 0),
            is_text and not both_strands if self.characters is None else bool(self.characters),
            _size("min_start", self.min_start or 0),
            _NO_BOUND if self.max_end is None else _size("max_end", self.max_end),
            _number_in(_ANCHORS, "anchor", self.anchor or "none"),
        )


_OPTIONS = [field.name for field in fields(Pattern)][1:]


def _number_in(names: tuple[str, ...], field: str, name: str) -> int:
    if name not in names:
        raise ValueError(f"{field} is one of {', '.join(names)} (got {name!r})")
    return names.index(name)


def _size(field: str, number: int) -> int:
    if operator.index(number) < 0:
        raise ValueError(f"{field} cannot be negative (got {number})")
    return min(operator.index(number), sys.maxsize)


def members_of(patterns: tuple[Pattern, ...], both_strands: bool) -> list[tuple[object, ...]]:
    members = []
    for index, pattern in enumerate(patterns):
        try:
            members.append(pattern._members(both_strands))
        except ValueError as error:
            raise ValueError(f"pattern {index}: {error}") from None
    return members
