"""The types of arguments."""

import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

if sys.version_info >= (3, 12):
    from collections.abc import Buffer
elif TYPE_CHECKING:
    from typing_extensions import Buffer
else:
    Buffer = bytes

__all__ = ["ArrowArray", "ArrowStream", "Buffer", "Expression", "Replacements", "Rows", "Text"]


class NumpyArray(Protocol):
    """Before Python 3.12, NumPy's own types do not say that an array is a buffer."""

    @property
    def __array_interface__(self) -> Any: ...


Text: TypeAlias = str | Buffer | NumpyArray


class ArrowArray(Protocol):
    def __arrow_c_array__(self, requested_schema: Any = None) -> Any: ...


class ArrowStream(Protocol):
    def __arrow_c_stream__(self, requested_schema: Any = None) -> Any: ...


Rows: TypeAlias = ArrowArray | ArrowStream | Iterable[str | bytes | None]
Replacements: TypeAlias = Text | Iterable[Text] | ArrowArray | ArrowStream


class Expression(Protocol):
    """One of Polars'."""

    @property
    def meta(self) -> Any: ...
    def map_batches(self, *arguments: Any, **options: Any) -> Any: ...
