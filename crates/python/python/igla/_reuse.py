"""The passages that documents share."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

from igla._igla import DEFAULT_MAX_PAIRS, DEFAULT_MIN_WORDS, compare_documents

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
    against: Mapping[Name, str] | None = None,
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
    of those sources. Case, punctuation and line breaks make no difference.

    `min_share` drops a pair unless one of its shares reaches that fraction. `template` is a text that every
    document may contain, such as the assignment. `groups` maps names to authors, say: documents of one group
    are not compared. `max_pairs` and `max_passages` (for each pair) cap what is listed.

    `max_gap` lets a passage go on over that many changed, added or dropped words; only the equal ones count.
    `discount_quoted` treats a document's quotations and references like the template, and `discount_common`
    the passages that more than that many documents hold.
    """
    if not isinstance(documents, Mapping) or not isinstance(against, Mapping | None):
        raise TypeError("documents and sources must be dicts from a name to a text")
    sources = against or {}
    names = [*documents, *sources]
    group_numbers: dict[Hashable, int] = {}
    group_of = {
        number: group_numbers.setdefault(groups[name], len(group_numbers))
        for number, name in enumerate(names)
        if groups and name in groups
    }
    first_source = None if against is None else len(documents)
    texts = (*documents.values(), *sources.values())
    shares, found, pairs_capped = compare_documents(
        texts,
        group_of,
        first_source,
        min_words,
        min_share,
        max_gap,
        discount_quoted,
        discount_common,
        template,
        max_pairs,
        max_passages,
    )
    pairs = [
        Pair(names[a], names[b], a_share, b_share, [Passage(*fields) for fields in passages], capped)
        for a, b, a_share, b_share, passages, capped in found
    ]
    return Comparison(pairs, dict(zip(documents, shares, strict=False)), pairs_capped)
