"""Many patterns in one pass."""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from enum import Enum
from functools import cached_property

from . import _core
from ._core import Column, Profile
from ._motifs import Motif, checked_mismatches
from ._searchers import BaseSearcher, Matches
from ._types import ArrowColumn, Text, frozen


class MatchKind(Enum):
    """Which matches of a set count. Among equals, the lower index wins."""

    leftmost_longest = "leftmost_longest"
    leftmost_first = "leftmost_first"
    overlapping = "overlapping"


class SetSearcher(BaseSearcher):
    """Patterns or motifs, none of them empty. `overlap=True` stands for the kind `overlapping`."""

    def __init__(
        self,
        patterns: Iterable[Text | Motif],
        kind: MatchKind | str = MatchKind.leftmost_longest,
        ignore_case: bool = False,
        mismatches: int = 0,
        *,
        sample: Text = b"",
        kernel: str = "",
        profile: Profile | None = None,
    ) -> None:
        if isinstance(patterns, str | bytes):
            raise TypeError("give a list of patterns, not one pattern")
        kept = tuple(one if isinstance(one, Motif) else frozen(one) for one in patterns)
        kind = MatchKind(kind)
        k = checked_mismatches(mismatches)
        parsed = tuple(one._parsed() if isinstance(one, Motif) else one for one in kept)
        planning = (sample, kernel, profile)
        search = _core.set_search(parsed, list(MatchKind).index(kind), ignore_case, k, planning)
        super().__init__(search, kept, kind, ignore_case, k)
        self._patterns = kept
        self._kind = kind
        self._ignore_case = ignore_case
        self._mismatches = k

    def __len__(self) -> int:
        return len(self._patterns)

    def count(self, text: Text, overlap: bool = False) -> int:
        """The number of matches."""
        return _core.Search.count(self._for(overlap), text)

    def count_each(self, text: Text) -> list[int]:
        """The number of matches of each pattern, by its index."""
        return self._count_each(text, len(self))

    def find_all(self, text: Text, overlap: bool = False) -> array[int]:
        """The offset of each match, as an array of int64."""
        return _core.Search.find_all(self._for(overlap), text)

    def find_matches(self, text: Text, overlap: bool = False) -> Matches:
        """As `find_all`, with each match's length and pattern."""
        return BaseSearcher.find_matches(self._for(overlap), text)

    def count_per_row(self, column: ArrowColumn, overlap: bool = False) -> Column:
        """For each row, what `count` gives."""
        return _core.Search.count_per_row(self._for(overlap), column)

    def _for(self, overlap: bool) -> SetSearcher:
        return self._overlapping if overlap and self._kind != MatchKind.overlapping else self

    @cached_property
    def _overlapping(self) -> SetSearcher:
        return SetSearcher(self._patterns, "overlapping", self._ignore_case, self._mismatches)
