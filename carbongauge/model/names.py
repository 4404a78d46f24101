"""Matches names as people type them. A near miss is suggested, never guessed."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import SequenceMatcher, get_close_matches
from functools import lru_cache
from typing import Generic, TypeVar

from .wording import join_words, quote

T = TypeVar("T")

_BRACKETED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_NOISE = re.compile(r"[^\w.<>]|_|(?<!\d)\.|\.(?!\d)")
_WORD = re.compile(r"[^\W\d_]+|\d+")
_FEW_ENOUGH_TO_LIST = 12
_ALIKE, _VERY_ALIKE = 0.65, 0.87


class EntryError(ValueError):
    """What one cell holds cannot be used. The message says why; whoever knows the cell adds its address."""


@lru_cache(maxsize=65_536)
def name_key(text: str) -> str:
    """A name without its case, spacing, dashes or other punctuation."""
    plain = unicodedata.normalize("NFKC", text).casefold().replace("×", "x").replace("&", "and")
    return _NOISE.sub("", plain)


@lru_cache(maxsize=4096)
def short_key(text: str) -> str:
    """As `key`, without any bracketed part."""
    return name_key(_BRACKETED.sub("", unicodedata.normalize("NFKC", text)))


@lru_cache(maxsize=4096)
def own_key(text: str) -> str:
    """As `key`, for a name that the user made up. A plus sign counts: Bitumen+ is not Bitumen."""
    return "+".join(map(name_key, unicodedata.normalize("NFKC", text).split("+")))


def is_near(text: str, name: str, likeness: float) -> bool:
    """Whether `text` could be a misspelling of `name`. `likeness` runs from 0 to 1."""
    match = SequenceMatcher(None, short_key(text), short_key(name))
    return match.real_quick_ratio() >= likeness and match.ratio() >= likeness


class Names(Generic[T]):
    """Finds a value by its name or by another spelling. An exact name wins over a short form."""

    def __init__(self) -> None:
        self._exact: dict[str, tuple[str, T]] = {}
        self._other: dict[str, dict[str, T]] = {}
        self._own: dict[str, T] = {}
        self._settled: set[str] = set()
        self._suggested: dict[str, dict[str, None]] = {}
        self._hints: dict[str, list[str]] = {}
        self._near: dict[str, list[str]] = {}

    def add(
        self, name: str, value: T, also: Iterable[str] = (), hints: Iterable[str] = (), *, short: bool = True
    ) -> None:
        """`also` are accepted as the name, as is each without its brackets if `short`. `hints` only suggest it."""
        for hint in hints:
            self._hints.setdefault(name_key(hint), []).append(name)
        if name_key(name) not in self._settled:
            self._exact[name_key(name)] = (name, value)
        for spelling in (name, *also):
            for form in (name_key(spelling), short_key(spelling) if short else name_key(spelling)):
                self._suggested.setdefault(form, {})[name] = None
                if form not in self._settled:
                    self._other.setdefault(form, {})[name] = value

    def settle(self) -> None:
        """Every spelling so far keeps its meaning, whatever is added later."""
        self._settled = set(self._other)

    def add_own(self, name: str, value: T) -> None:
        """A name that the user made up wins over any other, and is found only in full."""
        self._own[own_key(name)] = value
        for form in (name_key(name), short_key(name)):
            self._suggested[form] = {name: None, **self._suggested.get(form, {})}

    def get(self, text: str) -> T | None:
        """The one value that `text` names, if there is just one."""
        if self._own and own_key(text) in self._own:
            return self._own[own_key(text)]
        typed = name_key(text)
        if typed in self._exact:
            return self._exact[typed][1]
        fits = self._other.get(typed, {})
        return next(iter(fits.values())) if len(fits) == 1 else None

    def find(self, text: str, what: str, otherwise: str = "Pick one from the cell's list.") -> T:
        """As `get`, but raises `EntryError` with the nearest names. `what` completes "... is not"."""
        found = self.get(text)
        if found is not None:
            return found
        if fits := self._other.get(name_key(text)):
            raise EntryError(
                f"{quote(text)} could mean {join_words(map(quote, fits), 'or')}. Enter one of these in full."
            )
        if len(self._exact) <= _FEW_ENOUGH_TO_LIST:
            advice = f"Enter {join_words((name for name, _ in self._exact.values()), 'or')}."
        else:
            near = self._near[text] if text in self._near else self._near.setdefault(text, self.nearest(text))
            advice = f"Did you mean {join_words(map(quote, near), 'or')}? {otherwise}" if near else otherwise
        raise EntryError(f"{quote(text)} is not {what}. {advice}")

    def nearest(self, text: str, most: int = 3) -> list[str]:
        typed = name_key(text)[:80]
        if typed in self._hints:
            return list(dict.fromkeys([*self._suggested.get(typed, ()), *sorted(self._hints[typed])]))[:most]
        hinted = self._hinted(text)
        holding = [form for form in self._exact if len(typed) > 3 and typed in form]
        close = get_close_matches(typed, self._suggested, n=most * 2, cutoff=_VERY_ALIKE if hinted else _ALIKE)
        forms = [*({typed} & self._suggested.keys()), *holding, *close]
        return list(dict.fromkeys([*(name for form in forms for name in self._suggested[form]), *hinted]))[:most]

    def _hinted(self, text: str) -> list[str]:
        """The names for the first hint among the words of `text`, at its longest. DGB20 is two words."""
        words = _WORD.findall(text[:80])
        runs = (
            name_key("".join(words[start:end])) for start in range(len(words)) for end in range(len(words), start, -1)
        )
        return next((self._hints[run] for run in runs if run in self._hints), [])
