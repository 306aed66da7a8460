"""Patterns with options of their own."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass, fields, replace
from typing import Literal

from ._containers import frozen
from ._fields import ANCHORS, FOLDINGS, SYNTAXES, Fields, Member, checked_size, folding_for
from ._types import Text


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
    ignore_accents: bool | None = None
    whole_words: bool | None = None
    mismatches: int | None = None
    edits: int | None = None
    characters: bool | None = None
    min_start: int | None = None
    max_end: int | None = None
    anchor: Literal["none", "start", "end", "both"] | None = None
    reverse_complement: bool | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "text", frozen(self.text))

    def _with_defaults(self, defaults: Pattern) -> Pattern:
        unset = (name for name in _OPTIONS if getattr(self, name) is None)
        return replace(self, **{name: getattr(defaults, name) for name in unset})

    def _folding(self) -> int:
        if isinstance(self.ignore_case, str):
            return _number_in(FOLDINGS, "ignore_case", self.ignore_case)
        letters = [self.text] if self.syntax in (None, "literal", "classes") else []
        return folding_for(
            bool(self.ignore_case), letters, bool(self.canonical or self.ignore_accents)
        )

    def _fields(self, both_strands: bool) -> Fields:
        is_literal = self.syntax in (None, "literal")
        has_strand = both_strands or bool(self.reverse_complement)
        is_text = is_literal and isinstance(self.text, str) and not has_strand
        return Fields(
            _number_in(SYNTAXES, "syntax", self.syntax or "literal"),
            self._folding(),
            bool(self.canonical),
            bool(self.ignore_accents),
            bool(self.whole_words),
            checked_size("mismatches", self.mismatches or 0),
            checked_size("edits", self.edits or 0),
            is_text if self.characters is None else bool(self.characters),
            checked_size("min_start", self.min_start or 0),
            Fields().max_end if self.max_end is None else checked_size("max_end", self.max_end),
            _number_in(ANCHORS, "anchor", self.anchor or "none"),
            bool(self.reverse_complement),
            takes_either=not is_literal,
        )


_OPTIONS = [field.name for field in fields(Pattern)][1:]


def _number_in(names: tuple[str, ...], field: str, name: str) -> int:
    if name not in names:
        raise ValueError(f"{field} is one of {', '.join(names)} (got {name!r})")
    return names.index(name)


def members_of(patterns: tuple[Pattern, ...], both_strands: bool) -> list[Member]:
    members: list[Member] = []
    for index, pattern in enumerate(patterns):
        try:
            members.append((frozen(pattern.text), pattern._fields(both_strands)))
        except ValueError as error:
            raise ValueError(f"pattern {index}: {error}") from None
    return members
