from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from typing import Any, Literal, Self, TypeAlias, TypeVar, final, overload

from typing_extensions import Buffer

from igla._types import BytesReplacements, Column, StrReplacements

__all__ = [
    "DEFAULT_MAX_PAIRS",
    "DEFAULT_MIN_WORDS",
    "VERSION",
    "Array",
    "ColumnOperation",
    "Index",
    "Matcher",
    "Run",
    "Stream",
    "compare_documents",
    "find_all",
]

_Text: TypeAlias = str | Buffer
_Bytes: TypeAlias = bytes | bytearray | memoryview
_Patterns: TypeAlias = Iterable[str] | Iterable[_Bytes]
_Match: TypeAlias = tuple[int, int, int]
_Path: TypeAlias = str | PathLike[str]
_Name = TypeVar("_Name", bound=_Path)

@overload
def find_all(text: str, pattern: str) -> list[int]: ...
@overload
def find_all(text: Buffer, pattern: Buffer) -> list[int]: ...

@final
class Matcher:
    def __new__(
        cls,
        patterns: _Patterns,
        rule: Literal["all", "longest", "first"] = "all",
        ignore_case: bool = False,
        whole_words: bool = False,
        *,
        normalize: bool = False,
        ignore_accents: bool = False,
    ) -> Self: ...
    @property
    def patterns(self) -> tuple[Any, ...]: ...
    def find_all(self, text: _Text) -> list[_Match]: ...
    def count(self, text: _Text) -> int: ...
    def is_match(self, text: _Text) -> bool: ...
    def tally(self, text: _Text) -> list[int]: ...
    @overload
    def replace(self, text: str, replacements: StrReplacements) -> str: ...
    @overload
    def replace(self, text: Buffer, replacements: BytesReplacements) -> bytes: ...
    @overload
    def mask(self, text: str, mask: str) -> str: ...
    @overload
    def mask(self, text: Buffer, mask: Buffer) -> bytes: ...
    def stream(self) -> Stream: ...

@final
class Stream:
    def push(self, chunk: _Text) -> list[_Match]: ...
    def finish(self) -> list[_Match]: ...

@final
class Index:
    def __new__(cls, path: _Path) -> Self: ...
    @staticmethod
    def build(
        path: _Path,
        documents: Mapping[_Name, _Text] | Iterable[tuple[_Name, _Text]],
        *,
        memory: int | None = None,
        threads: int | None = None,
    ) -> Index: ...
    @property
    def documents(self) -> tuple[str, ...]: ...
    def count(self, pattern: _Text) -> int: ...
    def tally(self, patterns: _Patterns) -> list[int]: ...
    def find_all(
        self, patterns: str | _Bytes | _Patterns, *, max_count: int | None = None
    ) -> list[tuple[int, int, int, int]]: ...
    def longest(self, text: _Text, min_length: int) -> list[tuple[int, int, int, int]]: ...
    def verify(self) -> None: ...

# The rest serves the package's own modules.

VERSION: str
DEFAULT_MIN_WORDS: int
DEFAULT_MAX_PAIRS: int

@final
class Array:
    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]: ...
    def __len__(self) -> int: ...

@final
class ColumnOperation:
    def __new__(cls, matcher: Matcher, name: str, argument: object) -> Self: ...
    @property
    def binary(self) -> bool: ...
    def apply(self, column: Column, threads: int | None) -> Array: ...

@final
class Run:
    def __new__(
        cls,
        algorithm: str,
        patterns: Sequence[str],
        text: str | None,
        hash: tuple[int | None, int | None, str | None],
        options: tuple[bool, bool, bool, bool],
    ) -> Self: ...
    def to_json(self) -> str: ...
    def to_html(self) -> str: ...
    def to_text(self, width: int) -> str: ...

_Pair: TypeAlias = tuple[int, int, float, float, list[tuple[int, int, int, int, int]], bool]

def compare_documents(
    texts: tuple[str, ...],
    groups: dict[int, int],
    first_source: int | None,
    min_words: int,
    min_share: float,
    template: str | None,
    max_pairs: int,
    max_passages: int | None,
) -> tuple[list[float], list[_Pair], bool]: ...
