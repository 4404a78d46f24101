"""Splits a description where it may turn to another layer, material or piece of work, and matches each part alone."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf

from ..model.sheets import schedule as sheet
from .dimensions import thickness
from .lines import SourceLine
from .match import NEEDS_THICKNESS, Match
from .matching import Matcher
from .vocabulary import ACTION

THINNEST_COURSE, ABOVE_ANY_STONE = 20, 41  # mm
STACKS = (
    "on",
    "over",
    "and",
    "&",
    "plus",
    "+",
    "/",
    "then",
    "followed by",
    "above",
)  # after these, a like layer is another one
INCLUDING = ("including", "includes", "incl")
_JOINS = re.compile(
    r"([;:+(&\n]|,(?!\d{3})| [/–-] (?=\d+ ?[a-z]|[a-z])|(?<=\))"
    r"|(?:(?<=[a-z]{2})|(?<=[a-z]\d\d)|(?<=\.\d))/(?=\d{2,3} ?mm|\d{3} )"
    r"|\b(?:and|on|over|with|plus|then|followed by|above|comprising|including|includes|incl)\b)",
    re.IGNORECASE,
)
_NO_UNIT = re.compile(
    r"(?:^|(?<= )(?=\d{3} [a-z]{2,3}\d))((?:\d x )?\d{1,2}[05])"
    r"(?= (?!(?:[cm]?m|mpa|kg|gsm|dia|to|x|t|wide|long|high)\b)[a-z])",
    re.IGNORECASE,
)
_TYPED_LAYER = re.compile(r" *\d{2,3} ?(?:mm)? (?:type|class|grade) ", re.IGNORECASE)
_PROFILE = re.compile(r"^profile\b", re.IGNORECASE)
_LAYS = re.compile(
    r"\b(?:replac|reinstat|resheet|resurfac|reconstruct|repav|(?:back|re)?fill|(?:re|in|over)?lay\b|plac[ei]|suppl|new\b)",
    re.IGNORECASE,
)
_REPAIRS = re.compile(r"\b(?:dig-?outs?|box(?:ing)? out|patch\w*|repairs?)\b", re.IGNORECASE)
_EXCLUDES = re.compile(r"\b(?:excl|except|without|not incl|other than)", re.IGNORECASE)
_LAID = ("Asphalt", "Aggregate", "Concrete")


@dataclass(eq=False)
class Part:
    join: str  # the word or sign before it
    words: str
    line: SourceLine
    matcher: Matcher
    is_old: bool = False  # it is being taken out

    def read_in(self, unit: str) -> Match:
        """Among layers, "150 DGB20" is in millimetres."""
        words = _PROFILE.sub("Mill", self.words if self.matcher.us else _NO_UNIT.sub(r"\1 mm", self.words))
        return self.matcher.match(replace(self.line, ref="", description=words, unit=unit, quantity=1.0, under=()))

    @cached_property
    def match(self) -> Match:
        return self.read_in("SY" if self.matcher.us else "m2")

    @property
    def text(self) -> str:
        return self.match.wordings[0].text

    @property
    def lays(self) -> bool:
        return bool(_LAYS.search(self.words))

    @property
    def is_beneath(self) -> bool:
        return self.join in ("on", "over", "above")

    @property
    def is_layer(self) -> bool:
        """Of a known material, and new."""
        return is_laid(self.match) and not self.is_old and " exist" not in self.text

    @cached_property
    def mm(self) -> float:
        """0 unless it is a layer. In a list of layers, a smaller size is a thickness too."""
        is_asphalt = self.match[sheet.KIND] == "Asphalt" and self.join != ","
        thinnest = THINNEST_COURSE if is_asphalt else ABOVE_ANY_STONE if self.join in STACKS else inf
        return float(self.match[sheet.THICKNESS] or thickness(self.text, thinnest) or 0) if self.is_layer else 0


def is_laid(match: Match) -> bool:
    is_material = (match[sheet.KIND] in _LAID and bool(match[sheet.ITEM])) or match[sheet.ITEM] == "Imported Fill"
    is_by_thickness = bool(match[sheet.THICKNESS]) or match.needs == NEEDS_THICKNESS
    return is_material and is_by_thickness and match.sized_as != "stabiliser" and not match.sized_by_profile


def takes_out(match: Match) -> bool:
    is_removal = match[sheet.KIND] == "Removal" and bool(match.rule and match.rule.rank == ACTION)
    return is_removal or match[sheet.ITEM] in ("Milling", "Cut to spoil")


def parts_of(line: SourceLine, matcher: Matcher) -> list[Part]:
    """Without what the line excludes. A size after a comma stays with its name."""
    pieces, found = ["", *_JOINS.split(line.description)], list[tuple[str, str]]()
    for join, words in zip(pieces[::2], pieces[1::2], strict=True):
        is_aside = join.strip() in (",", "(", ":", "-", "–") and not _TYPED_LAYER.match(words)
        if found and is_aside and matcher.words.read(words, matcher.us).is_bare and not _LAYS.search(words):
            found[-1] = found[-1][0], found[-1][1] + join + words
        elif any(map(str.isalnum, words)):
            runs_on = join == "," and found and found[-1][0] in INCLUDING
            found.append((found[-1][0] if runs_on else join.strip().lower(), words))
    parts, is_old, is_excluded = list[Part](), False, False
    for join, words in found:
        part = Part(join, words.strip(" .," if "(" in words else " .,)"), line, matcher)
        part.is_old = is_old and not part.lays
        if len(found) > 1:
            is_old = part.is_old or (takes_out(part.match) and not part.lays)
            is_old = is_old and not _REPAIRS.search(words)
        is_excluded = is_excluded and join in (",", "and", "&", "/") and not words.strip()[0].isdigit()
        parts += [] if is_excluded else [part]
        is_excluded = is_excluded or bool(_EXCLUDES.search(words))
    return parts
