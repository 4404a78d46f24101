"""Puts a description into plain words, splits it into clauses, and finds the vocabulary's phrases in it."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from ..factors.files import shipped_table, split_names

Words = tuple[str, ...]

_SIGNS = str.maketrans(
    {"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "⅜": " 3/8", "×": " x ", "ø": " dia ", "⌀": " dia ", "φ": " dia "}
    | {"&": " and ", "”": '"', "″": '"', "“": '"', "’": "'", "′": "'", "–": "-", "—": "-", "*": " x ", "#": " no "}
    | dict.fromkeys(";:[]", " , ")
    | {"(": ", ", ")": ", "}
)
# Each pattern after a quick test for it, which spares most lines most of them.
_TIDYING = [
    (sign, re.compile(pattern), plain)
    for sign, pattern, plain in (
        (",", r",(?<=\d,)(?=\d{3}\b)", ""),
        ("w/o", r"\bw/o\b", " without "),
        ("w/", r"\bw/", " with "),
        ("e/o", r"\be/o\b", " extra over "),
        ('"', r'(?<=\d) ?"', " inch "),
        ("''", r"(?<=\d) ?''", " inch "),
        ("'", r"(?<=\d)'", " ft "),
        ("in", r"in(?:(?<=\din)|(?<=\d[ -]in))(?:\.|(?=,|$))", " inch "),
        ("inch", r"(\d)[ -]+inch +(?:to|-) *(?=\d[\d./ ]* inch)", r"\1 ~ "),
        ("", r"(\d) ?(?:mm)? ?(?:-|to) ?(?=\d+(?:\.\d+)? ?(?:mm|cm|m\b|kg|l\b|lit|%|gal))", r"\1 ~ "),
        (". ", r"\. (?<=[a-z]{4}\. )", " , "),
        (" - ", " - ", " , "),
    )
]
_US_INCH = re.compile(r"(?<=\d)[ -]?in\b")
_FRACTION = re.compile(r"(?<![\d.])(?:(\d{1,2})[ -]+)?(\d{1,2})/(2|4|8|16)(?=[ -]*inch)")
_TOKEN = re.compile(r"(?<![a-z])m[23](?![\d.])|[a-z]+\*?|\d{1,9}(?:\.\d{1,6})?|(?<![\w.])\.\d{1,6}|[%/,~#@]")
_KEEPS_S = ("ss", "us", "is", "millings", "planings", "profilings", "fines")
_LONGEST = 160  # words
_PLAIN = re.compile(r"[a-z]{4,}")


class Clause(NamedTuple):
    opener: str  # "" in the part that names the subject
    words: Words

    @property
    def tells_means(self) -> bool:
        return self.opener == "," or self.opener in group_words("means")


class Phrases:
    """Finds phrases among words. In a phrase, # is any number, and * any ending."""

    def __init__(self, phrases: Iterable[Words]) -> None:
        self._by_start: dict[str, list[Words]] = {}
        for phrase in sorted(set(phrases), key=lambda phrase: (-len(phrase), phrase)):
            self._by_start.setdefault(phrase[0][:3], []).append(phrase)
        self._starting = lru_cache(maxsize=20_000)(self._find_starting)

    def _find_starting(self, word: str) -> list[Words]:
        near = self._by_start.get(word[:3], []) + (self._by_start.get("#", []) if is_figure(word) else [])
        return [phrase for phrase in near if _fits(phrase[0], word)]

    def at(self, words: Words, place: int) -> Iterator[Words]:
        """The longest first."""
        for phrase in self._starting(words[place]):
            if len(phrase) == 1 or (
                place + len(phrase) <= len(words) and all(map(_fits, phrase, words[place : place + len(phrase)]))
            ):
                yield phrase

    def longest(self, words: Words, place: int) -> Words:
        return next(self.at(words, place), ()) if self._starting(words[place]) else ()

    def among(self, words: Words) -> dict[Words, int]:
        """Each phrase, with the place of the word after it."""
        return {
            phrase: place + len(phrase)
            for place, word in enumerate(words)
            if self._starting(word)
            for phrase in self.at(words, place)
        }


@cache
def group_words(*groups: str) -> frozenset[str]:
    """From groups.csv, as written. After one of "means" or "asides", a description has stopped naming its subject."""
    return frozenset(
        x for row in shipped_table("schedule/groups") if row["group"] in groups for x in split_names(row["words"])
    )


def _fits(pattern: str, word: str) -> bool:
    return pattern == word or (
        is_figure(word) if pattern == "#" else pattern[-1] == "*" and word.startswith(pattern[:-1])
    )


def is_figure(word: str) -> bool:
    return word[-1].isdigit() and word[0] != "m"


@lru_cache(maxsize=20_000)
def _singular(word: str) -> str:
    if len(word) < 4 or word[-1] != "s" or word.endswith(_KEEPS_S):
        return word
    return (
        word[:-3] + "y"
        if word.endswith("ies")
        else word[:-2]
        if word.endswith(("ches", "shes", "xes", "sses"))
        else word[:-1]
    )


def _tokens(text: str) -> Words:
    return tuple(map(_singular, _TOKEN.findall(text)[:_LONGEST]))


@cache
def _spellings() -> tuple[Phrases, dict[Words, Words]]:
    plain = {
        _tokens(written): _tokens(record["read as"])
        for record in shipped_table("schedule/spellings")
        for written in split_names(record["written"])
    }
    return Phrases(plain), plain


def _respelt(words: Words) -> Words:
    (phrases, plain), found, place = _spellings(), list[str](), 0
    while place < len(words):
        written = phrases.longest(words, place)
        found += plain[written] if written else words[place : place + 1]
        place += len(written) or 1
    return tuple(found)


def phrase_of(text: str) -> Words:
    """A phrase of the vocabulary."""
    return _respelt(_tokens(text.lower()))


def words_of(text: str, *, us: bool = False) -> Words:
    """In a US schedule, "in" after a number is inches."""
    plain = unicodedata.normalize("NFKC", text.lower().translate(_SIGNS))
    for sign, pattern, replacement in _TIDYING:
        plain = pattern.sub(replacement, plain) if sign in plain else plain
    plain = _US_INCH.sub(" inch", plain) if us else plain
    plain = (
        _FRACTION.sub(lambda found: f" {int(found[1] or 0) + int(found[2]) / int(found[3]):g}", plain)
        if "inch" in plain
        else plain
    )
    return _respelt(_tokens(plain))


def clauses_of(words: Words, whole: Phrases) -> list[Clause]:
    """Without what the line says it excludes. A phrase of `whole`, such as "cut to fill", is never split."""
    clauses, opener, run, held, excluded = list[Clause](), "", list[str](), 0, False
    openers = group_words("means", "asides")
    for place, word in enumerate((*words, ",")):
        if place >= held and (word in (",", "excluding") or word in openers):
            clauses += [Clause(opener, tuple(run))] if run and not excluded else []
            run, excluded = [], word == "excluding" or (excluded and (word != "," or "or" in words[place : place + 3]))
            if word != "excluding" and (word != "," or opener not in ("", "including")):
                opener = word
            continue
        run.append(word)
        held = max(held, place + len(whole.longest(words, place)))
    return clauses


def runs_on(words: Words) -> bool:
    return next((word for word in reversed(words) if word != ","), "") in group_words("means", "asides")


def long_words(words: Words) -> Iterator[int]:
    """The places of those that are neither a number nor a code."""
    return (place for place, word in enumerate(words) if _PLAIN.fullmatch(word))
