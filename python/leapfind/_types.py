"""The types of arguments."""

import sys
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

if sys.version_info >= (3, 12):
    from collections.abc import Buffer
elif TYPE_CHECKING:
    from typing_extensions import Buffer
else:
    Buffer = bytes

Text: TypeAlias = str | Buffer


class ArrowArray(Protocol):
    def __arrow_c_array__(self, requested_schema: Any = None) -> Any: ...


class ArrowStream(Protocol):
    def __arrow_c_stream__(self, requested_schema: Any = None) -> Any: ...


ArrowColumn: TypeAlias = ArrowArray | ArrowStream


def frozen(text: Text) -> str | bytes:
    """A copy that cannot change, and that pickles."""
    return text if isinstance(text, str | bytes) else memoryview(text).tobytes()
