"""Many patterns in one pass."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable
from enum import Enum
from functools import cached_property
from typing import Any

from . import _core
from ._core import Column, Profile
from ._motifs import Motif, checked_mismatches
from ._searchers import BaseSearcher, trimmed
from ._types import ArrowColumn, Text, frozen


class MatchKind(Enum):
    """Which matches of a set count. Among equals, the lower index wins."""

    leftmost_longest = "leftmost_longest"
    leftmost_first = "leftmost_first"
    overlapping = "overlapping"


class BaseSet(BaseSearcher):
    """`overlap=True` stands for the kind `overlapping`."""

    def __init__(
        self, search: _core.Search, size: int, planning: dict[str, Any], *arguments: object
    ) -> None:
        super().__init__(search, *arguments)
        self._size = size
        self._planning = planning

    def __len__(self) -> int:
        return self._size

    def count(self, text: Text, overlap: bool = False) -> int:
        """The number of matches."""
        return _core.Search.count(self._for(overlap), text)

    def count_each(self, text: Text) -> list[int]:
        """The number of matches of each pattern, by its index."""
        return self._count_each(text, len(self))

    def find_all(self, text: Text, overlap: bool = False) -> array[int]:
        """The offset of each match, as an array of int64."""
        return _core.Search.find_all(self._for(overlap), text)

    def count_per_row(self, column: ArrowColumn, overlap: bool = False) -> Column:
        """For each row, what `count` gives."""
        return _core.Search.count_per_row(self._for(overlap), column)

    def _for(self, overlap: bool) -> BaseSearcher:
        same = not overlap or self._arguments[1] == MatchKind.overlapping
        return self if same else self._overlapping

    @cached_property
    def _overlapping(self) -> BaseSearcher:
        patterns, _kind, *others = self._arguments
        make: Callable[..., BaseSearcher] = (
            UnicodeSetSearcher if isinstance(self, UnicodeSetSearcher) else SetSearcher
        )
        return make(patterns, MatchKind.overlapping, *others, **self._planning)


def _kept_planning(sample: Text, kernel: str, profile: Profile | None) -> dict[str, Any]:
    """The options with which to plan again. Only the start of the sample is copied."""
    most = 1 << 16
    start = sample[:most] if isinstance(sample, str) else bytes(memoryview(sample).cast("B")[:most])
    return {"sample": start, "kernel": kernel, "profile": profile}


def _check_is_list(patterns: object) -> None:
    if isinstance(patterns, str | bytes):
        raise TypeError("give a list of patterns, not one pattern")


class SetSearcher(BaseSet):
    """Patterns or motifs, none of them empty.

    `both_strands` adds each one's reverse complement, and searches each strand on its own. Pattern
    i then has the index 2i, and its reverse complement 2i + 1.
    """

    def __init__(
        self,
        patterns: Iterable[Text | Motif],
        kind: MatchKind | str = MatchKind.leftmost_longest,
        ignore_case: bool = False,
        mismatches: int = 0,
        whole_words: bool = False,
        both_strands: bool = False,
        *,
        sample: Text = b"",
        kernel: str = "",
        profile: Profile | None = None,
    ) -> None:
        _check_is_list(patterns)
        kept = tuple(one if isinstance(one, Motif) else frozen(one) for one in patterns)
        kind = MatchKind(kind)
        k = checked_mismatches(mismatches)
        parsed = tuple(one._parsed() if isinstance(one, Motif) else one for one in kept)
        search = _core.set_search(
            parsed,
            list(MatchKind).index(kind),
            ignore_case,
            k,
            whole_words,
            both_strands,
            (sample, kernel, profile),
        )
        size = len(kept) * (2 if both_strands else 1)
        planning = _kept_planning(sample, kernel, profile)
        flags = trimmed(whole_words, both_strands)
        super().__init__(search, size, planning, kept, kind, ignore_case, k, *flags)


class UnicodeSetSearcher(BaseSet):
    """Patterns that each match as in a `UnicodeSearcher`."""

    def __init__(
        self,
        patterns: Iterable[Text],
        kind: MatchKind | str = MatchKind.leftmost_longest,
        ignore_case: bool = False,
        canonical: bool = True,
        whole_words: bool = False,
        *,
        sample: Text = b"",
        kernel: str = "",
        profile: Profile | None = None,
    ) -> None:
        _check_is_list(patterns)
        kept = tuple(map(frozen, patterns))
        kind = MatchKind(kind)
        search = _core.unicode_search(
            kept,
            list(MatchKind).index(kind),
            ignore_case,
            canonical,
            whole_words,
            (sample, kernel, profile),
        )
        planning = _kept_planning(sample, kernel, profile)
        super().__init__(
            search, len(kept), planning, kept, kind, ignore_case, canonical, whole_words
        )
