"""Motifs whose parts lie a varying distance apart."""

from __future__ import annotations

from dataclasses import dataclass

from . import _core
from ._containers import frozen
from ._core import Profile
from ._fields import SYNTAXES, Fields, folding_for
from ._motifs import WrittenMotif
from ._searchers import BaseSearcher
from ._types import Text


@dataclass(frozen=True, repr=False)
class GappedMotif(WrittenMotif):
    """Made by `hex`, `iupac` or `classes`. Bad syntax raises `ValueError`."""

    @classmethod
    def hex(cls, text: Text) -> GappedMotif:
        """As `Motif.hex`, with jumps and any alternatives: `E8 [2-8] (48 85 C0|84 C0)`."""
        return cls("hex", frozen(text))

    @classmethod
    def iupac(cls, text: Text) -> GappedMotif:
        """As `Motif.iupac`, with repeats: `TTGN{15,19}TA`."""
        return cls("iupac", frozen(text))

    @classmethod
    def classes(cls, text: Text) -> GappedMotif:
        r"""As `Motif.classes`, with `{n,m}` and `?`: `-?\d{1,3}\.\d{2}`."""
        return cls("classes", frozen(text))

    def reverse_complement(self) -> GappedMotif:
        """The motif of the other strand."""
        return GappedMotif(self._syntax, self._text, not self._reverse)

    def _parsed(self) -> _core.GappedMotif:
        return _core.GappedMotif(SYNTAXES.index(self._syntax), self._text)


class GappedSearcher(BaseSearcher):
    """The shortest match at each start. It takes buffers and `str` alike."""

    def __init__(
        self,
        motif: GappedMotif,
        ignore_case: bool = False,
        *,
        sample: Text = b"",
        kernel: str = "",
        profile: Profile | None = None,
    ) -> None:
        if not isinstance(motif, GappedMotif):
            raise TypeError(f"give a GappedMotif, not {type(motif).__name__}")
        fields = Fields(ignore_case=folding_for(ignore_case, [motif._letters()]))
        search = _core.compile([motif._member(fields)], fields, (sample, kernel, profile)).search()
        super().__init__(search, motif, ignore_case)
