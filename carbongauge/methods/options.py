"""Reads the Option column: one design option, several, or all of them."""

import re
from collections.abc import Iterable, Mapping

_EVERY = re.compile(r"\W*(?:all|both|any|either|every|common|shared)(?:toall|toboth)?(?:options?)?\W*|\*")
_WORD = re.compile(r"^(?:options?|opts?|alternatives?|alts?)\b[\s.:-]*|^option(?=\w{1,2}$)", re.IGNORECASE)
_BETWEEN = re.compile(r"\s*(?:[,;/&+\n]|\band\b|\bor\b)\s*", re.IGNORECASE)
_JOINS = re.compile(r"[&+]|\band\b", re.IGNORECASE)  # "Warm mix + RAP" may be an option of its own
_SPAN = re.compile(r"(\w)(?:-|–|to)(\w)")
_LONGEST_LABEL = 2


def label_key(text: str) -> str:
    """A name that the user made up, without its case and spacing. Punctuation counts: B+ is not B."""
    return "".join(text.casefold().split())


def option_key(option: str) -> str:
    """As `label_key`, and without a first word such as Option."""
    return label_key(_WORD.sub("", option.strip()))


def read_options(cells: Iterable[str]) -> dict[str, tuple[str, ...]]:
    """The options that each text names, as they were first spelt. There are none for a text that means all."""
    texts = [text for text in dict.fromkeys(cells) if text and not _EVERY.fullmatch(label_key(text))]
    alone = {option_key(text): text for text in reversed(texts)}
    spelt: dict[str, str] = {}
    return {
        text: tuple(dict.fromkeys(spelt.setdefault(label_key(name), name) for name in _names_in(text, alone)))
        for text in texts
    }


def _names_in(text: str, alone: Mapping[str, str]) -> list[str]:
    """A list is of short labels, such as A and B or 1-3, or of names that also stand alone."""
    if (span := _SPAN.fullmatch(option_key(text))) and {*span.groups()} <= alone.keys():
        return [alone[label] for label in sorted(alone) if len(label) == 1 and span[1] <= label <= span[2]]
    parts = list(filter(None, _BETWEEN.split(text.strip("()[] "))))
    if len(parts) < 2 or not all(map(option_key, parts)):
        return [text]
    labels, known = (
        all(len(option_key(part)) <= _LONGEST_LABEL for part in parts),
        [option_key(part) in alone for part in parts],
    )
    if (labels and any(known)) or (all(known) and not _JOINS.search(text)):
        return [alone.get(option_key(part), part) for part in parts]
    return [text]
