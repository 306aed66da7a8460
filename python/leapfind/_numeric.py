"""Windows that, read as numbers, satisfy a condition."""

from __future__ import annotations

import builtins
from dataclasses import dataclass

from . import _core
from ._containers import frozen
from ._core import Profile
from ._searchers import BaseSearcher
from ._types import Text


@dataclass(frozen=True)
class Alphabet:
    """From 2 to 256 distinct bytes. The first stands for 0, the next for 1, and so on."""

    symbols: str | builtins.bytes
    ignore_case: bool = False

    @classmethod
    def binary(cls) -> Alphabet:
        """0 and 1."""
        return cls("01")

    @classmethod
    def digits(cls) -> Alphabet:
        """0 to 9."""
        return cls("0123456789")

    @classmethod
    def hex(cls) -> Alphabet:
        """With the letters in either case."""
        return cls("0123456789abcdef", ignore_case=True)

    @classmethod
    def dna(cls) -> Alphabet:
        """A, C, G and T."""
        return cls("ACGT")

    @classmethod
    def bytes(cls) -> Alphabet:
        """Every byte, in ascending order."""
        return cls(builtins.bytes(range(256)))


@dataclass(frozen=True)
class Condition:
    """A value is written in the alphabet's symbols, and its length is the width of the windows."""

    _name: str
    _operands: tuple[str | bytes | int, ...]

    def __repr__(self) -> str:
        return f"Condition.{self._name}({', '.join(map(repr, self._operands))})"

    @classmethod
    def less(cls, value: Text) -> Condition:
        """Below the value."""
        return cls("less", (frozen(value),))

    @classmethod
    def less_equal(cls, value: Text) -> Condition:
        """At most the value."""
        return cls("less_equal", (frozen(value),))

    @classmethod
    def greater(cls, value: Text) -> Condition:
        """Above the value."""
        return cls("greater", (frozen(value),))

    @classmethod
    def greater_equal(cls, value: Text) -> Condition:
        """At least the value."""
        return cls("greater_equal", (frozen(value),))

    @classmethod
    def equal(cls, value: Text) -> Condition:
        """Equal to the value."""
        return cls("equal", (frozen(value),))

    @classmethod
    def not_equal(cls, value: Text) -> Condition:
        """Other than the value."""
        return cls("not_equal", (frozen(value),))

    @classmethod
    def between(cls, low: Text, high: Text) -> Condition:
        """Both are included."""
        return cls("between", (frozen(low), frozen(high)))

    @classmethod
    def remainder(cls, divisor: int, rest: int, width: int) -> Condition:
        """Windows of `width` symbols that leave `rest` when divided by `divisor`."""
        if not all(0 <= number < 2**64 for number in (divisor, rest, width)):
            raise ValueError("the divisor, the rest and the width lie from 0 to 2**64 - 1")
        return cls("remainder", (divisor, rest, width))

    @classmethod
    def multiple_of(cls, divisor: int, width: int) -> Condition:
        """Those that leave no rest."""
        return cls.remainder(divisor, 0, width)


class NumericSearcher(BaseSearcher):
    """It takes buffers and `str` alike. Its matches always overlap."""

    def __init__(
        self,
        alphabet: Alphabet | Text,
        condition: Condition,
        *,
        sample: Text = b"",
        kernel: str = "",
        profile: Profile | None = None,
    ) -> None:
        alphabet = alphabet if isinstance(alphabet, Alphabet) else Alphabet(frozen(alphabet))
        if not isinstance(condition, Condition):
            raise TypeError("give a Condition, such as Condition.less('0100')")
        native = getattr(_core.Condition, condition._name)(*condition._operands)
        planning = (sample, kernel, profile)
        search = _core.numeric_search(alphabet.symbols, alphabet.ignore_case, native, planning)
        super().__init__(search, alphabet, condition)
