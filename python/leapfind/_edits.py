"""Search by edit distance."""

from __future__ import annotations

from typing import Any

from . import _core
from ._containers import frozen
from ._core import Profile
from ._fields import Fields, Member, checked_size, folding_for
from ._motifs import Motif, WrittenMotif, fixed_motif, letters_of
from ._searchers import BaseSearcher, Match, matched_part
from ._sets import MatchKind, number_of_kind
from ._types import Text


class EditSearcher(BaseSearcher):
    """The stretches within `edits` substitutions, insertions and deletions of a pattern.

    It gives about one match for each occurrence, or with `every_end` one for each end. A list of
    patterns is searched one by one. With `both_strands`, pattern i has the indices 2i and 2i + 1.
    Edits count characters for a `str`, and otherwise bytes, as they also do with both strands.
    """

    def __init__(
        self,
        pattern: Motif | Text | list[Any] | tuple[Motif | Text, ...],
        edits: int = 0,
        ignore_case: bool = False,
        every_end: bool = False,
        both_strands: bool = False,
        *,
        sample: Text = b"",
        kernel: str = "",
        profile: Profile | None = None,
    ) -> None:
        given = pattern if isinstance(pattern, list | tuple) else [pattern]
        kept = [fixed_motif(one) if isinstance(one, WrittenMotif) else frozen(one) for one in given]
        common = Fields(edits=checked_size("edits", edits), takes_either=True)

        def member(one: Motif | str | bytes) -> Member:
            own = common._replace(
                ignore_case=folding_for(ignore_case, [letters_of(one)]),
                characters=isinstance(one, str) and not both_strands,
            )
            return one._member(own) if isinstance(one, Motif) else (one, own)

        planning = (sample, kernel, profile)
        kind = number_of_kind(MatchKind.overlapping)
        members = [member(one) for one in kept]
        self._compiled = _core.compile(members, common, planning, kind, both_strands, every_end)
        super().__init__(self._compiled.search(), kept, edits, ignore_case, every_end, both_strands)
        self._has_strands = bool(both_strands)
        self._is_inexact = True
        self._is_exact = edits == 0

    def edits(self, text: Text, match: Match) -> int:
        """The edits in a match that was found in `text`, or -1 for what cannot be one."""
        part = matched_part(text, match)
        if self._is_exact:
            found = zip(*self.find_matches(part), strict=True)
            return 0 if (0, match.length, match.pattern) in found else -1
        return self._compiled.differences(part, match.pattern)

    def cigar(self, text: Text, match: Match) -> str:
        """Its alignment, with `=`, `X`, `I` and `D` as in SAM, where the text is the reference."""
        if self._is_exact and self.edits(text, match) < 0:
            raise ValueError("that is no match of this searcher in this text")
        return self._compiled.cigar(matched_part(text, match), match.pattern)
