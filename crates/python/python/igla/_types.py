"""Names for the types that several modules accept."""

from collections.abc import Callable, Mapping, Sequence
from typing import Protocol, TypeAlias

from igla._igla import Match


class ArrowArray(Protocol):
    def __arrow_c_array__(self) -> tuple[object, object]: ...


class ArrowStream(Protocol):
    def __arrow_c_stream__(self) -> object: ...


Column: TypeAlias = ArrowArray | ArrowStream
StrReplacements: TypeAlias = str | Sequence[str] | Mapping[str, str] | Column | Callable[[Match], str]
BytesReplacements: TypeAlias = (
    bytes | Sequence[bytes] | Mapping[bytes, bytes] | Column | Callable[[Match], bytes]
)
Replacements: TypeAlias = StrReplacements | BytesReplacements
