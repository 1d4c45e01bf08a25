from collections.abc import Iterable, Iterator, Mapping, Sequence
from os import PathLike
from types import GenericAlias
from typing import Any, Generic, Literal, Self, TypeAlias, TypedDict, Unpack, final, overload

from typing_extensions import Buffer, TypeVar

from igla._types import BytesReplacements, Column, StrReplacements

__all__ = [
    "DEFAULT_MAX_PAIRS",
    "DEFAULT_MIN_WORDS",
    "VERSION",
    "Array",
    "ColumnOperation",
    "Index",
    "Match",
    "Matcher",
    "Run",
    "SearchWarning",
    "Stream",
    "compare_documents",
    "find_all",
    "run_command",
]

_Text: TypeAlias = str | Buffer
_Bytes: TypeAlias = bytes | bytearray | memoryview
_Patterns: TypeAlias = Iterable[str] | Iterable[_Bytes] | Column
_Phrases: TypeAlias = str | _Bytes | _Patterns
_Field: TypeAlias = int | str | Iterable[int | str]
_Escape: TypeAlias = Literal["json", "url", "ansi"]
_Match: TypeAlias = tuple[int, int, int]
_Path: TypeAlias = str | PathLike[str]
_Key = TypeVar("_Key")
_Name = TypeVar("_Name", bound=_Path)
_Value = TypeVar("_Value")
_Value_co = TypeVar("_Value_co", covariant=True, default=Any)

@overload
def find_all(text: str, pattern: str) -> list[int]: ...
@overload
def find_all(text: Buffer, pattern: Buffer) -> list[int]: ...

class SearchWarning(UserWarning): ...

@final
class Match(Generic[_Value_co]):
    def __class_getitem__(cls, key: Any) -> GenericAlias: ...
    @property
    def pattern(self) -> int: ...
    @property
    def start(self) -> int: ...
    @property
    def end(self) -> int: ...
    @property
    def text(self) -> Any: ...
    @property
    def value(self) -> _Value_co: ...
    @property
    def path(self) -> str | None: ...
    @property
    def line(self) -> int | None: ...
    def __iter__(self) -> Iterator[int]: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

class _Options(TypedDict, total=False):
    rule: Literal["all", "longest", "first"]
    ignore_case: bool
    whole_words: bool
    word_chars: str | None
    domains: bool
    unspaced: bool
    normalize: bool
    ignore_accents: bool
    ignore_typography: bool
    any_space: bool
    allow: _Phrases | None
    ngrams: int | None
    threads: int | None

@final
class Matcher(Generic[_Value_co]):
    def __class_getitem__(cls, key: Any) -> GenericAlias: ...
    @overload
    def __new__(
        cls,
        patterns: Mapping[str, _Value] | Mapping[bytes, _Value],
        rule: Literal["all", "longest", "first"] = "all",
        ignore_case: bool = False,
        whole_words: bool = False,
        *,
        word_chars: str | None = None,
        domains: bool = False,
        unspaced: bool = False,
        normalize: bool = False,
        ignore_accents: bool = False,
        ignore_typography: bool = False,
        any_space: bool = False,
        allow: _Phrases | None = None,
        ngrams: int | None = None,
        threads: int | None = None,
    ) -> Matcher[_Value]: ...
    @overload
    def __new__(
        cls,
        patterns: _Patterns,
        rule: Literal["all", "longest", "first"] = "all",
        ignore_case: bool = False,
        whole_words: bool = False,
        *,
        word_chars: str | None = None,
        domains: bool = False,
        unspaced: bool = False,
        normalize: bool = False,
        ignore_accents: bool = False,
        ignore_typography: bool = False,
        any_space: bool = False,
        allow: _Phrases | None = None,
        ngrams: int | None = None,
        threads: int | None = None,
    ) -> Matcher[Any]: ...
    @classmethod
    def from_file(
        cls,
        path: _Path,
        *,
        field: _Field | None = None,
        label: int | str | None = None,
        clean: bool = False,
        encoding: str | None = None,
        binary: bool = False,
        **options: Unpack[_Options],
    ) -> Matcher[Any]: ...
    @property
    def patterns(self) -> tuple[Any, ...]: ...
    @property
    def values(self) -> tuple[_Value_co, ...] | None: ...
    def find_all(self, text: _Text) -> list[_Match]: ...
    def find_iter(self, text: _Text) -> Iterator[Match[_Value_co]]: ...
    @overload
    def extract(self, text: str, *, values: Literal[False] = False) -> list[str]: ...
    @overload
    def extract(self, text: Buffer, *, values: Literal[False] = False) -> list[bytes]: ...
    @overload
    def extract(self, text: _Text, *, values: Literal[True]) -> list[_Value_co]: ...
    @overload
    def extract(self, text: _Text, *, values: bool) -> list[Any]: ...
    def count(self, text: _Text) -> int: ...
    def is_match(self, text: _Text) -> bool: ...
    def tally(self, text: _Text) -> list[int]: ...
    @overload
    def replace(self, text: str, replacements: StrReplacements | None = None) -> str: ...
    @overload
    def replace(self, text: Buffer, replacements: BytesReplacements | None = None) -> bytes: ...
    @overload
    def mask(self, text: str, mask: str) -> str: ...
    @overload
    def mask(self, text: Buffer, mask: Buffer) -> bytes: ...
    def _tally_all(self, texts: Sequence[_Text]) -> list[int]: ...
    def stream(self) -> Stream: ...
    def find_in_files(
        self,
        paths: _Path | Iterable[_Path],
        *,
        include: str | Iterable[str] | None = None,
        exclude: str | Iterable[str] | None = None,
        exclude_dir: str | Iterable[str] | None = None,
        gitignore: bool = False,
        archives: bool = False,
        documents: bool = False,
        encoding: str | None = None,
        raw: bool = False,
        line_numbers: bool = False,
        errors: Literal["raise", "warn"] = "raise",
        threads: int | None = None,
        field: _Field | None = None,
        unescape: _Escape | Iterable[_Escape] | None = None,
    ) -> Iterator[Match[_Value_co]]: ...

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

def run_command(arguments: Sequence[str]) -> int: ...

@final
class Array:
    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]: ...
    def __len__(self) -> int: ...

@final
class ColumnOperation:
    def __new__(cls, matcher: Matcher, name: str, argument: object) -> Self: ...
    @property
    def item_type(self) -> Literal["string", "binary", "int64"]: ...
    def apply(self, column: Column, threads: int | None) -> Array: ...
    def tally(self, column: Column, threads: int | None) -> list[int]: ...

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
    documents: Iterator[tuple[_Key, str, int | None]],
    sources: Iterator[tuple[_Key, str, int | None]] | None,
    min_words: int,
    min_share: float,
    max_gap: int,
    discount_quoted: bool,
    discount_common: int | None,
    template: str | None,
    max_pairs: int,
    max_passages: int | None,
) -> tuple[list[tuple[_Key, int, float]], list[_Pair], bool]: ...
