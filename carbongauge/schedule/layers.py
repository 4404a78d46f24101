"""A line that lists the layers of a pavement. Those of its Item make its Thickness, and another its Second item."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from math import inf
from typing import NamedTuple

from ..model.sheets import schedule as sheet
from ..model.wording import figure, listing, quote
from .dimensions import thickness
from .lines import Line
from .match import NEEDS_THICKNESS, Match
from .matching import Matcher
from .vocabulary import layer_kg_per_m3

_JOINS = re.compile(
    r"([;:+(]|,(?!\d{3})| / |(?<=\))|\b(?:and|on|over|with|plus|comprising|including|incl)\b)", re.IGNORECASE
)
_STACKS = ("on", "over", "and", "plus", "+", "/")  # after these, a like layer is another one
_ON = re.compile(r"\b(?:on|over)\b", re.IGNORECASE)
_EXISTING = re.compile(r"\bexist", re.IGNORECASE)
_NOT_ALL_NEW = re.compile(r"\b(?:or|remov\w+|mill(?:ing)?|profil\w+|excavat\w+|previously)\b", re.IGNORECASE)
_LAID = ("Asphalt", "Aggregate", "Concrete")
_THINNEST_COURSE, _ABOVE_ANY_STONE = 20, 41  # mm


class _Part(NamedTuple):
    join: str
    words: str
    match: Match  # of these words alone

    @property
    def mm(self) -> float:
        """0 unless it is a layer of a known material. In a list of layers, a smaller size is a thickness too."""
        is_asphalt = self.match[sheet.KIND] == "Asphalt"
        thinnest = _THINNEST_COURSE if is_asphalt else _ABOVE_ANY_STONE if _ON.match(self.join) else inf
        return float(self.match[sheet.THICKNESS] or thickness(self.text, thinnest) or 0) if _is_laid(self.match) else 0

    @property
    def text(self) -> str:
        return self.match.wordings[0].text


def count_layers(matched: Sequence[tuple[Line, Match]], matcher: Matcher) -> None:
    """A layer that may be there already or in another line, or that the cells have no room for, is `left_out`."""
    listing_layers, billed = [], set[object]()
    for line, match in matched:
        if (_is_laid(match) or _is_sprayed(match)) and (layers := _layers(match, _parts(line, matcher))):
            listing_layers.append((line, match, layers))
        elif match.is_counted:
            sizes = (line.quantity, match[sheet.THICKNESS]) if match.measure == "area" else (None,)
            billed.update((match[sheet.KIND], size) for size in sizes)
    for line, match, layers in listing_layers:
        counted = _fill_cells(match, _certain(line, match, layers, billed))
        match.left_out = [part.words for part in layers if not any(part is each for each in counted)]
        if match.left_out:
            match.remarks.append(f"Not counted here: {listing(map(quote, match.left_out))}")


def _is_sprayed(match: Match) -> bool:
    return match.is_counted and match.sized_as == "spray"


def _is_laid(match: Match) -> bool:
    is_material = (match[sheet.KIND] in _LAID and bool(match[sheet.ITEM])) or match[sheet.ITEM] == "Imported Fill"
    is_by_thickness = bool(match[sheet.THICKNESS]) or match.needs == NEEDS_THICKNESS
    return is_material and is_by_thickness and match.sized_as != "stabiliser" and not match.sized_by_profile


def _parts(line: Line, matcher: Matcher) -> list[_Part]:
    """The pieces of its wording that have a number. A size after a comma stays with its name."""
    measure = matcher.measure(line)
    pieces = ["", *_JOINS.split(line.description)] if measure and measure.base == "m2" else []
    found: list[tuple[str, str]] = []
    for join, words in zip(pieces[::2], pieces[1::2], strict=True):
        if found and join in (",", "(", ":") and matcher.words.read(words, matcher.us).is_bare:
            found[-1] = found[-1][0], found[-1][1] + join + words
        else:
            found.append((join.strip().lower(), words))
    sized = [(join, words.strip(" ." if "(" in words else " .)")) for join, words in found if re.search(r"\d", words)]
    return [
        _Part(join, words, matcher.match(replace(line, ref="", description=words, under=())))
        for join, words in (sized if any(join for join, _ in sized) else ())
        if not _EXISTING.search(words)
    ]


def _layers(whole: Match, parts: list[_Part]) -> list[_Part]:
    """With any of an unknown material. None if the line is one layer, however many times it says so."""
    layers = [part for part in parts if part.mm]
    if len(layers) > 2 and layers[0].mm == sum(part.mm for part in layers[1:]):
        layers = layers[1:]  # the first is all of them together
    elif len(layers) == 2 and _is_said_twice(*layers) and whole[sheet.KIND] == "Asphalt":
        return []
    is_in_a_pavement = bool(layers) and parts[0] is not layers[0] and " pavement " in parts[0].text
    if len(layers) < (1 if is_in_a_pavement or _is_sprayed(whole) else 2):
        return []
    return layers + [part for part in parts[1:] if not part.match.rule and thickness(part.text, _ABOVE_ANY_STONE)]


def _is_said_twice(one: _Part, other: _Part) -> bool:
    return other.join not in _STACKS and (one.mm, one.match[sheet.KIND]) == (other.mm, other.match[sheet.KIND])


def _certain(line: Line, whole: Match, layers: list[_Part], billed: Collection[object]) -> list[_Part]:
    """The layers that this line pays for. `billed` has each other line's kind, with its area, thickness or None."""
    if _NOT_ALL_NEW.search(line.description):
        return [part for part in layers if part.mm == whole[sheet.THICKNESS] and _is_own(part, whole)][:1]
    certain, is_beneath = list[_Part](), False
    for part in (part for part in layers if part.mm):
        kind, is_own = part.match[sheet.KIND], _is_own(part, whole)
        is_beneath = is_beneath or _ON.match(part.join) is not None
        # A path's price has its bedding, but a surfacing is often said to lie "on" what another line builds.
        is_billed = any((kind, size) in billed for size in (line.quantity, part.mm, *(() if is_own else [None])))
        is_apart = is_beneath and whole[sheet.KIND] != "Concrete" and (is_billed or _is_sprayed(whole))
        is_again = len(layers) == 2 and part is layers[1] and _is_said_twice(*layers)
        if (is_own and not certain) or not (is_apart or is_again or (whole.wordings[0].excludes and is_beneath)):
            certain.append(part)
    return certain


def _is_own(part: _Part, whole: Match) -> bool:
    """Courses of asphalt are taken as one mix, and a path's concrete is not told from any other."""
    kind = whole[sheet.KIND]
    is_alike = kind == "Asphalt" or all(str(x[sheet.ITEM]).endswith("MPa") for x in (part.match, whole))
    return part.match[sheet.KIND] == kind and (is_alike or part.match[sheet.ITEM] == whole[sheet.ITEM])


def _fill_cells(match: Match, layers: list[_Part]) -> list[_Part]:
    """Gives the layers that found a place. Of several other materials, the thickest does."""
    own, others = list[_Part](), dict[str, list[_Part]]()
    for part in layers:
        (own if _is_own(part, match) else others.setdefault(str(part.match[sheet.ITEM]), [])).append(part)
    if own:
        match[sheet.THICKNESS] = sum(part.mm for part in own)
        match.needs = "" if match.needs == NEEDS_THICKNESS else match.needs
        match.remarks.append(f"Its Thickness is {_thicknesses(own)}")
    if not others or match[sheet.SECOND] or not (own or _is_sprayed(match)):
        return own
    item, second = max(others.items(), key=lambda each: sum(part.mm for part in each[1]))
    density = layer_kg_per_m3(item, str(second[0].match[sheet.KIND]))
    match[sheet.SECOND], match[sheet.SECOND_RATE] = item, sum(part.mm for part in second) / 1000 * density
    match.remarks.append(f"Its Second item is {_thicknesses(second)} at {figure(density)} kg/m³")
    return own + second


def _thicknesses(layers: list[_Part]) -> str:
    return f"{' + '.join(figure(part.mm) for part in layers)} mm"
