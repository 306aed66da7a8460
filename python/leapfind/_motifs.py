"""Motifs: a set of bytes for each position."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

from . import _core
from ._containers import bytes_view, frozen
from ._core import Profile
from ._fields import FOLDINGS, SYNTAXES, Fields, Member, checked_size, folding_for
from ._searchers import BaseSearcher, trimmed
from ._types import Text


@dataclass(frozen=True, repr=False)
class WrittenMotif(ABC):
    """A motif's text, which is checked at once and parsed again for each searcher."""

    _syntax: str
    _text: str | bytes
    _reverse: bool = False

    def __post_init__(self) -> None:
        self._parsed()

    def __repr__(self) -> str:
        strand = ".reverse_complement()" if self._reverse else ""
        return f"{type(self).__name__}.{self._syntax}({self._text!r}){strand}"

    def _letters(self) -> str | bytes:
        """Its text, unless that is in codes, whose comments and marks are no part of a match."""
        return self._text if self._syntax in ("literal", "classes") else b""

    def _member(self, common: Fields) -> Member:
        syntax = SYNTAXES.index(self._syntax)
        own = common._replace(syntax=syntax, reverse_complement=self._reverse, takes_either=True)
        return self._text, own

    @abstractmethod
    def _parsed(self) -> object: ...


def letters_of(pattern: WrittenMotif | str | bytes) -> str | bytes:
    return pattern._letters() if isinstance(pattern, WrittenMotif) else pattern


@dataclass(frozen=True, repr=False)
class Motif(WrittenMotif):
    """Made by `literal`, `hex`, `iupac` or `classes`. Bad syntax raises `ValueError`."""

    def __len__(self) -> int:
        return len(self._parsed())

    @classmethod
    def literal(cls, text: Text) -> Motif:
        """These bytes."""
        return cls("literal", frozen(text))

    @classmethod
    def hex(cls, text: Text) -> Motif:
        """As in YARA, IDA and x64dbg: `48 8D ?5 ? ?? ~00 [4] (E8|E9)`."""
        return cls("hex", frozen(text))

    @classmethod
    def iupac(cls, text: Text) -> Motif:
        """Nucleotide codes, such as `GGNRYCC`. Case is ignored, U is T, and I is N."""
        return cls("iupac", frozen(text))

    @classmethod
    def classes(cls, text: Text) -> Motif:
        r"""A regular expression of one length, with ASCII classes: `\d{4}-[01]\d.[^ ]`."""
        return cls("classes", frozen(text))

    def reverse_complement(self) -> Motif:
        """The motif of the other strand."""
        return Motif(self._syntax, self._text, not self._reverse)

    def _parsed(self) -> _core.Motif:
        motif = _core.Motif(SYNTAXES.index(self._syntax), self._text)
        return motif.reverse_complement() if self._reverse else motif


def plain_sequence(printed: str) -> str:
    """A sequence without the blanks and end marks with which it is printed, as in 5'-ACG TGA-3'."""
    return _core.plain_sequence(printed).decode(errors="replace")


def fixed_motif(given: WrittenMotif | Text) -> Motif:
    if isinstance(given, Motif):
        return given
    if isinstance(given, WrittenMotif):
        raise TypeError("mismatches and edits do not go with a GappedMotif; use GappedSearcher")
    return Motif.literal(given)


class MotifSearcher(BaseSearcher):
    """The windows in which at most `mismatches` bytes lie outside their position's set.

    It takes buffers and `str` alike, and sees a `str` as UTF-8. Text in place of a motif stands for
    `Motif.literal`.
    """

    def __init__(
        self,
        motif: Motif | Text,
        mismatches: int = 0,
        ignore_case: bool = False,
        whole_words: bool = False,
        *,
        sample: Text = b"",
        kernel: str = "",
        profile: Profile | None = None,
    ) -> None:
        motif = fixed_motif(motif)
        k = checked_size("mismatches", mismatches)
        folding = folding_for(ignore_case, [motif._letters()])
        if FOLDINGS[folding] == "full":
            raise ValueError(
                "a motif's positions are bytes, so ignore_case cannot fold a letter beyond ASCII; "
                "give leapfind.compile a literal str, or give each case as a pattern"
            )
        fields = Fields(ignore_case=folding, whole_words=whole_words, mismatches=k)
        search = _core.compile([motif._member(fields)], fields, (sample, kernel, profile)).search()
        super().__init__(search, motif, k, ignore_case, *trimmed(whole_words))
        self._motif = motif._parsed()
        self._ignore_case = ignore_case
        self._is_inexact = k > 0

    def mismatches(self, text: Text, offset: int) -> int:
        """The number of mismatches in the window at `offset`, or -1 if that does not fit."""
        size = len(self._motif)
        if isinstance(text, str):
            window = text[offset : offset + size].encode(errors="surrogatepass")
        else:
            window = bytes_view(text).cast("B")[offset : offset + size].tobytes()
        if offset < 0 or len(window) < size:
            return -1
        return self._motif.mismatches(window, self._ignore_case)
