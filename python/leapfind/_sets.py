"""Many patterns in one pass."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable
from enum import Enum
from functools import cached_property

from . import _core
from ._containers import bytes_view, frozen_pattern, patterns_in
from ._core import Profile
from ._motifs import WrittenMotif, checked_mismatches
from ._searchers import BaseSearcher, needs_unicode_folding, refuse_unicode_folding, trimmed
from ._types import ArrowArray, ArrowStream, Text


class MatchKind(Enum):
    """Which matches of a set count. Among equals, the lower index wins."""

    leftmost_longest = "leftmost_longest"
    leftmost_first = "leftmost_first"
    overlapping = "overlapping"


class BaseSet(BaseSearcher):
    """`overlap=True` stands for the kind `overlapping`."""

    def __init__(
        self,
        search: _core.Search,
        size: int,
        prepare: Callable[[int], _core.Search],
        *arguments: object,
    ) -> None:
        """`prepare` makes the search for the overlapping kind, given that kind's number."""
        super().__init__(search, *arguments)
        self._size = size
        self._prepare = prepare

    def __len__(self) -> int:
        return self._size

    def count(self, text: Text, overlap: bool = False) -> int:
        """The number of matches."""
        return _core.Search.count(self._for(overlap), text)

    def count_each(self, text: Text) -> list[int]:
        """By its index, the number of matches that each pattern has alone.

        They may overlap each other only if the kind was given as `overlapping`.
        """
        keeps_overlaps = self._arguments[1] == MatchKind.overlapping
        return self._for(True)._count_each(text, len(self), keeps_overlaps)

    def find_all(self, text: Text, overlap: bool = False) -> array[int]:
        """The offset of each match, as an array of int64."""
        return _core.Search.find_all(self._for(overlap), text)

    def _for(self, overlap: bool) -> BaseSearcher:
        same = not overlap or self._arguments[1] == MatchKind.overlapping
        return self if same else self._overlapping

    @cached_property
    def _overlapping(self) -> BaseSearcher:
        return BaseSearcher(self._prepare(number_of_kind(MatchKind.overlapping)))


def number_of_kind(kind: MatchKind) -> int:
    return list(MatchKind).index(kind)


def kept_of_sample(sample: Text) -> str | bytes:
    """What is kept of a sample, to plan with again."""
    most = 1 << 16
    if isinstance(sample, str):
        return sample[:most]
    view = bytes_view(sample)
    return bytes(view.cast("B")[:most]) if view.nbytes else b""


class SetSearcher(BaseSet):
    """Patterns, motifs or gapped motifs, none of them empty.

    `both_strands` adds each one's reverse complement, and searches each strand on its own. Pattern
    i then has the index 2i, and its reverse complement 2i + 1.

    The kind is by default `leftmost_longest` for plain patterns. Several that are motifs, or that
    have mismatches or strands, are `overlapping`, so that none hides another. `ignore_case` is as
    in `Searcher`, and folds all the patterns in the same way.
    """

    def __init__(
        self,
        patterns: Iterable[Text | WrittenMotif] | ArrowArray | ArrowStream,
        kind: MatchKind | str | None = None,
        ignore_case: bool = False,
        mismatches: int = 0,
        whole_words: bool = False,
        both_strands: bool = False,
        *,
        sample: Text = b"",
        kernel: str = "",
        profile: Profile | None = None,
    ) -> None:
        kept = tuple(
            one if isinstance(one, str | bytes | WrittenMotif) else frozen_pattern(index, one)
            for index, one in enumerate(patterns_in(patterns))
        )
        kind = None if kind is None else MatchKind(kind)
        k = checked_mismatches(mismatches)
        literals = tuple(one for one in kept if not isinstance(one, WrittenMotif))
        if ignore_case and (k or both_strands or len(literals) < len(kept)):
            refuse_unicode_folding(
                one._letters() if isinstance(one, WrittenMotif) else one for one in kept
            )
        folds_unicode = ignore_case and needs_unicode_folding(literals)
        start = kept_of_sample(sample)

        def prepare(number: int | None, sample: Text = start) -> _core.Search:
            planning = (sample, kernel, profile)
            if folds_unicode:
                return _core.unicode_search(
                    literals, number or 0, ignore_case, False, whole_words, planning
                )
            parsed = tuple(one._parsed() if isinstance(one, WrittenMotif) else one for one in kept)
            return _core.set_search(
                parsed, number, ignore_case, k, whole_words, both_strands, planning
            )

        search = prepare(None if kind is None else number_of_kind(kind), sample)
        size = len(kept) * (2 if both_strands else 1)
        flags = trimmed(whole_words, both_strands)
        super().__init__(search, size, prepare, kept, kind, ignore_case, k, *flags)
        self._has_strands = bool(both_strands)
        self._is_inexact = k > 0


class UnicodeSetSearcher(BaseSet):
    """Patterns that each match as in a `UnicodeSearcher`."""

    def __init__(
        self,
        patterns: Iterable[Text] | ArrowArray | ArrowStream,
        kind: MatchKind | str = MatchKind.leftmost_longest,
        ignore_case: bool = False,
        canonical: bool = True,
        whole_words: bool = False,
        *,
        sample: Text = b"",
        kernel: str = "",
        profile: Profile | None = None,
    ) -> None:
        kept = tuple(frozen_pattern(*one) for one in enumerate(patterns_in(patterns)))
        kind = MatchKind(kind)

        start = kept_of_sample(sample)

        def prepare(number: int, sample: Text = start) -> _core.Search:
            planning = (sample, kernel, profile)
            return _core.unicode_search(kept, number, ignore_case, canonical, whole_words, planning)

        search = prepare(number_of_kind(kind), sample)
        super().__init__(
            search, len(kept), prepare, kept, kind, ignore_case, canonical, whole_words
        )
