"""Many patterns in one pass."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence
from enum import Enum
from functools import cached_property, partial

from . import _core
from ._containers import bytes_view, frozen_pattern, patterns_in
from ._core import Profile
from ._fields import Fields, Member, checked_size, folding_for
from ._motifs import WrittenMotif, letters_of
from ._searchers import BaseSearcher, Match, matched_part, trimmed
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
        members: Sequence[Member],
        common: Fields,
        planning: tuple[Text, str, Profile | None],
        arguments: tuple[object, ...],
        kind: MatchKind | None,
        both_strands: bool = False,
        every_end: bool = False,
    ) -> None:
        number = None if kind is None else number_of_kind(kind)
        self._compiled = _core.compile(members, common, planning, number, both_strands, every_end)
        super().__init__(self._compiled.search(), *arguments)
        self._size = len(members) * (2 if both_strands else 1)
        self._kind = kind
        self._has_strands = bool(both_strands)
        self._compile_again = partial(
            _core.compile,
            members,
            common,
            (_kept_of_sample(planning[0]), *planning[1:]),
            both_strands=both_strands,
            every_end=every_end,
        )

    def __len__(self) -> int:
        return self._size

    def count(self, text: Text, overlap: bool = False) -> int:
        """The number of matches."""
        return _core.Search.count(self._for(overlap), text)

    def count_each(self, text: Text) -> list[int]:
        """By its index, the number of matches that each pattern has alone.

        They may overlap each other only if the kind was given as `overlapping`.
        """
        keeps_overlaps = self._kind == MatchKind.overlapping
        return self._for(True)._count_each(text, len(self), keeps_overlaps)

    def find_all(self, text: Text, overlap: bool = False) -> array[int]:
        """The offset of each match, as an array of int64."""
        return _core.Search.find_all(self._for(overlap), text)

    def differences(self, text: Text, match: Match) -> int:
        """The mismatches or edits in a match that was found in `text`."""
        return self._compiled.differences(matched_part(text, match), match.pattern)

    def cigar(self, text: Text, match: Match) -> str:
        """Its alignment, as `EditSearcher.cigar` gives it."""
        return self._compiled.cigar(matched_part(text, match), match.pattern)

    def _for(self, overlap: bool) -> BaseSearcher:
        same = not overlap or self._kind == MatchKind.overlapping
        return self if same else self._overlapping

    @cached_property
    def _overlapping(self) -> BaseSearcher:
        return BaseSearcher(self._compile_again(number_of_kind(MatchKind.overlapping)).search())


def number_of_kind(kind: MatchKind) -> int:
    return list(MatchKind).index(kind)


def _kept_of_sample(sample: Text) -> str | bytes:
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
        k = checked_size("mismatches", mismatches)
        folding = folding_for(ignore_case, map(letters_of, kept))
        common = Fields(ignore_case=folding, whole_words=whole_words, mismatches=k)
        members = [one._member(common) if isinstance(one, WrittenMotif) else one for one in kept]
        arguments = (kept, kind, ignore_case, k, *trimmed(whole_words, both_strands))
        super().__init__(members, common, (sample, kernel, profile), arguments, kind, both_strands)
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
        ignore_accents: bool = False,
        *,
        sample: Text = b"",
        kernel: str = "",
        profile: Profile | None = None,
    ) -> None:
        kept = tuple(frozen_pattern(*one) for one in enumerate(patterns_in(patterns)))
        kind = MatchKind(kind)
        common = Fields(
            0, folding_for(ignore_case, [], True), canonical, ignore_accents, whole_words
        )
        arguments = (kept, kind, ignore_case, canonical, whole_words, *trimmed(ignore_accents))
        super().__init__(kept, common, (sample, kernel, profile), arguments, kind)
