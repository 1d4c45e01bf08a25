"""What a match is, by brute force, and the inputs on which to ask."""

import unicodedata

from hypothesis import strategies as st

RULES = ["all", "longest", "first"]
FURTHER_FLAGS = ["normalize", "ignore_accents", "domains", "unspaced", "any_space", "ignore_typography"]

# Each is small, so that patterns occur. Their characters differ in size, and some change size when folded.
ALPHABETS = [
    "ab",
    "aAb _\n",
    "kK\N{KELVIN SIGN}sſ ",
    "ßẞsİıiI-",
    "σςΣ ż1",
    "a😀\U00010400\U00010428\N{VARIATION SELECTOR-16}\0",
    "eéÉ\N{COMBINING ACUTE ACCENT}\N{COMBINING DOT BELOW} \n",
]
# Next to each other these two are still two characters, not the emoji that they spell in UTF-16.
WITH_SURROGATES = [*ALPHABETS, ["a", "😀", " ", "\ud83d", "\ude00"]]

plain_options = st.fixed_dictionaries(
    {"rule": st.sampled_from(RULES), "ignore_case": st.booleans(), "whole_words": st.booleans()}
)
all_options = st.builds(
    lambda options, flags, chars: {**options, **dict.fromkeys(flags, True), "word_chars": chars},
    plain_options,
    st.sets(st.sampled_from(FURTHER_FLAGS), max_size=2),
    st.sampled_from([None, None, "", "-😀"]),
)


def strings(alphabet, min_size, max_size):
    return st.lists(st.sampled_from(list(alphabet)), min_size=min_size, max_size=max_size).map("".join)


@st.composite
def searches(draw, alphabets=WITH_SURROGATES):
    """A list of patterns and a list of texts, over one alphabet."""
    alphabet = draw(st.sampled_from(alphabets))
    patterns = draw(st.lists(strings(alphabet, 1, 3), min_size=1, max_size=6))
    return patterns, draw(st.lists(strings(alphabet, 0, 12), min_size=1, max_size=6))


def fold(text):
    """Simple case folding: the mappings that keep one character as one."""
    return "".join(next(f for f in (c.casefold(), c.lower(), c) if len(f) == 1) for c in text)


def in_word(text, at):
    """A mark belongs to a word if the character that it stands on does."""
    while 0 <= at < len(text) and unicodedata.category(text[at])[0] == "M":
        at -= 1
    return 0 <= at < len(text) and (text[at] == "_" or unicodedata.category(text[at])[0] in "LN")


def find_all(patterns, text, rule="all", ignore_case=False, whole_words=False):
    if ignore_case:
        patterns, text = [fold(pattern) for pattern in patterns], fold(text)
    found = [
        (number, start, start + len(pattern))
        for number, pattern in enumerate(patterns)
        if patterns.index(pattern) == number
        for start in range(len(text))
        if text.startswith(pattern, start)
    ]
    if whole_words:
        found = [(p, s, e) for p, s, e in found if not in_word(text, s - 1) and not in_word(text, e)]
    order = {
        "all": lambda m: (m[1], m[2]),
        "longest": lambda m: (m[1], -m[2]),
        "first": lambda m: (m[1], m[0]),
    }
    kept = []
    for match in sorted(found, key=order[rule]):
        if rule == "all" or not kept or match[1] >= kept[-1][2]:
            kept.append(match)
    return kept


def replace(patterns, text, replacements, rule, **options):
    for pattern, start, end in reversed(find_all(patterns, text, rule.replace("all", "longest"), **options)):
        text = text[:start] + replacements[pattern] + text[end:]
    return text


def mask(patterns, text, mask, **options):
    out, covered = "", 0
    for _, start, end in find_all(patterns, text, **{**options, "rule": "all"}):
        if start >= covered:
            out += text[covered:start] + mask
        covered = max(covered, end)
    return out + text[covered:]


def utf8(text):
    return text.encode("utf-8", "surrogatepass")


def as_structs(matches):
    return [{"pattern": pattern, "start": start, "end": end} for pattern, start, end in matches]


def by_rows(matcher, name, rows, *arguments):
    """What a column function should return, from the matcher's method for one text."""
    method = getattr(matcher, {"contains": "is_match"}.get(name, name))
    convert = as_structs if name == "find_all" else lambda result: result
    return [None if row is None else convert(method(row, *arguments)) for row in rows]


def operations(patterns, encode=str):
    """The name of each column function, with its further arguments."""
    replacements = [encode(f"<{number}ż>") for number in range(len(patterns))]
    return [
        *zip(["contains", "count", "find_all", "extract"]),
        ("replace", replacements),
        ("mask", encode("█")),
    ]
