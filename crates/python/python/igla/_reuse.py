"""The passages that documents share."""

import warnings
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

from igla._igla import DEFAULT_MAX_PAIRS, DEFAULT_MIN_WORDS, SearchWarning, compare_documents

Name = TypeVar("Name", bound=Hashable)


@dataclass(frozen=True, slots=True)
class Passage:
    """A run of words that stands in two documents, with offsets that slice their texts."""

    a_start: int
    a_end: int
    b_start: int
    b_end: int
    words: int


@dataclass(frozen=True, slots=True)
class Pair(Generic[Name]):
    """Two documents that share a passage. When there are sources, `b` is the source.

    A share is the fraction of that document's words that are in passages shared with the other.
    `passages_capped` says that `max_passages` left passages out; the shares count them all.
    """

    a: Name
    b: Name
    a_share: float
    b_share: float
    passages: list[Passage]
    passages_capped: bool


@dataclass(frozen=True, slots=True)
class Comparison(Generic[Name]):
    """What `reuse` found: the pairs, highest share first, and each document's share with all the others.

    `pairs_capped` says that `max_pairs` left pairs out.
    """

    pairs: list[Pair[Name]]
    shares: dict[Name, float]
    pairs_capped: bool


def reuse(
    documents: Mapping[Name, str],
    against: Mapping[Name, str] | Iterable[tuple[Name, str]] | None = None,
    *,
    min_words: int = DEFAULT_MIN_WORDS,
    min_share: float = 0.0,
    max_gap: int = 0,
    discount_quoted: bool = False,
    discount_common: int | None = None,
    template: str | None = None,
    groups: Mapping[Name, Hashable] | None = None,
    max_pairs: int = DEFAULT_MAX_PAIRS,
    max_passages: int | None = None,
) -> Comparison[Name]:
    """Find the passages of at least `min_words` words that the documents share.

    `documents` maps names to texts. Each is compared with each of the others or, given `against`, with each
    of those sources. Case, punctuation and line breaks make no difference. A document that is too short to
    hold a passage gets a warning.

    `against` is such a mapping, or any iterable of `(name, text)`. It is read once, and only the passages
    that a source shares are held.

    `min_share` drops a pair unless one of its shares reaches that fraction. `template` is a text that every
    document may contain, such as the assignment. `groups` maps names to authors, say: documents of one group
    are not compared. `max_pairs` and `max_passages` (for each pair) cap what is listed.

    `max_gap` lets a passage go on over that many changed, added or dropped words; only the equal ones count.
    `discount_quoted` treats a document's quotations and references like the template, and `discount_common`
    the passages that more than that many documents hold.
    """
    if not isinstance(documents, Mapping):
        raise TypeError("documents must be dicts from a name to a text")
    group_numbers: dict[Hashable, int] = {}

    def with_groups(texts: Iterable[tuple[Name, str]]) -> Iterator[tuple[Name, str, int | None]]:
        for item in texts:
            if not isinstance(item, tuple | list) or len(item) != 2:
                raise TypeError("sources must be dicts from a name to a text, or (name, text) pairs")
            name, text = item
            if groups and name in groups:
                yield name, text, group_numbers.setdefault(groups[name], len(group_numbers))
            else:
                yield name, text, None

    sources = against.items() if isinstance(against, Mapping) else against
    summaries, found, pairs_capped = compare_documents(
        with_groups(documents.items()),
        None if sources is None else with_groups(sources),
        min_words,
        min_share,
        max_gap,
        discount_quoted,
        discount_common,
        template,
        max_pairs,
        max_passages,
    )
    own, names = summaries[: len(documents)], [name for name, _, _ in summaries]
    if short := [repr(name) for name, words, _ in own if words < min_words]:
        more = f" and {len(short) - 10} more" if len(short) > 10 else ""
        warnings.warn(
            f"too short to hold a passage: {', '.join(short[:10])}{more}", SearchWarning, stacklevel=2
        )
    pairs = [
        Pair(names[a], names[b], a_share, b_share, [Passage(*fields) for fields in passages], capped)
        for a, b, a_share, b_share, passages, capped in found
    ]
    return Comparison(pairs, {name: share for name, _, share in own}, pairs_capped)
