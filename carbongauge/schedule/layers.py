"""A line that lists the layers of a pavement. Those of its Item make its Thickness, and another its Second item."""

import re
from collections.abc import Collection, Sequence

from ..model.sheets import schedule as sheet
from ..model.wording import format_number
from .dimensions import thickness
from .lines import SourceLine
from .match import NEEDS_THICKNESS, Match
from .parts import INCLUDING, STACKS, THINNEST_COURSE, Part, is_laid, takes_out
from .vocabulary import kg_per_m3, layer_kg_per_m3

_NOT_ALL_NEW = re.compile(r"\b(?:or|previously)\b", re.IGNORECASE)


def count_layers(matched: Sequence[tuple[SourceLine, Match, list[Part]]]) -> set[Part]:
    """Gives the parts that the cells now hold."""
    listing_layers, billed, used = [], set[object](), set[Part]()
    for line, match, parts in matched:
        _lead_with_the_greater(match, parts)
        is_flat = match.measure == "area" or match[sheet.WIDTH]
        if is_flat and (is_laid(match) or _is_sprayed(match)) and (layers := _layers(match, parts)):
            listing_layers.append((line, match, layers))
        elif match.is_counted:
            sizes = (line.quantity, match[sheet.THICKNESS]) if match.measure == "area" else (None,)
            billed.update((match[sheet.KIND], size) for size in sizes)
    for line, match, layers in listing_layers:
        used.update(_fill_cells(match, _certain(line, match, layers, billed)))
    return used.union(*(_milling(match, parts) for _, match, parts in matched))


def _is_sprayed(match: Match) -> bool:
    return match.is_counted and match.sized_as == "spray"


def _lead_with_the_greater(match: Match, parts: list[Part]) -> None:
    """What is laid outweighs the digging before it, and asphalt or concrete outweighs a coat of bitumen."""
    if len(parts) < 2 or not match.rule:
        return
    if match[sheet.KIND] == "Pipe" and takes_out(parts[0].read_in(parts[0].line.unit)):
        laid = [x for x in parts[1:] if not x.is_old and x.read_in(x.line.unit)[sheet.KIND] == "Pipe"]
    elif match.measure not in ("area", "volume"):
        return
    elif takes_out(match) and takes_out(next((x.match for x in parts if x.match.rule), match)):
        first = next((n for n, x in enumerate(parts) if takes_out(x.match)), len(parts))
        laid = [x for x in parts[first + 1 :] if x.is_layer]
    else:
        laid = [x for x in parts if _is_sprayed(match) and x.mm and not x.is_beneath and _is_bound(x)]
    if not laid:
        return
    lead = max(laid, key=lambda part: (_is_bound(part), part.mm))
    new, depth = lead.read_in(lead.line.unit), match[sheet.THICKNESS]
    if new.measure == "area" and new[sheet.ITEM]:
        new[sheet.THICKNESS] = lead.mm or (depth if len(laid) == 1 else None)
        new.needs = "" if new[sheet.THICKNESS] else NEEDS_THICKNESS
    if new[sheet.ITEM] and (lead.line.quantity or 0) > 0:
        match.rule, match.cells, match.needs = new.rule, new.cells, new.needs
        match.remarks, match.offers = new.remarks, new.offers


def _is_bound(part: Part) -> bool:
    return part.match[sheet.KIND] in ("Asphalt", "Concrete")


def _layers(whole: Match, parts: list[Part]) -> list[Part]:
    """None if the line is one layer, however many times it says so."""
    layers = [part for part in parts if part.mm] if len(parts) > 1 else []
    if len(layers) > 2 and layers[0].mm == sum(part.mm for part in layers[1:]):
        layers = layers[1:]  # the first is all of them together
    elif len(layers) == 2 and _is_said_twice(*layers) and whole[sheet.KIND] == "Asphalt":
        layers = layers[:1]
    is_in_a_pavement = bool(layers) and parts[0] is not layers[0] and " pavement " in parts[0].text
    is_enough = is_in_a_pavement or _is_sprayed(whole) or any(takes_out(part.match) for part in parts if layers)
    is_misread = any(part.join != "," and whole[sheet.THICKNESS] not in ("", part.mm) for part in layers)
    return layers if is_enough or is_misread or len(layers) > 1 else []


def _is_said_twice(one: Part, other: Part) -> bool:
    return other.join not in STACKS and (one.mm, one.match[sheet.KIND]) == (other.mm, other.match[sheet.KIND])


def _certain(line: SourceLine, whole: Match, layers: list[Part], billed: Collection[object]) -> list[Part]:
    """The layers that this line pays for. `billed` has each other line's kind, with its area, thickness or None."""
    if _NOT_ALL_NEW.search(line.description):
        return [part for part in layers if part.mm == whole[sheet.THICKNESS] and _is_own(part, whole)][:1]
    certain, is_beneath = list[Part](), False
    for part in layers:
        kind, is_own = part.match[sheet.KIND], _is_own(part, whole)
        is_beneath = is_beneath or part.is_beneath
        # A path's price has its bedding, but a surfacing is often said to lie "on" what another line builds.
        is_billed = any((kind, size) in billed for size in (line.quantity, part.mm, *(() if is_own else [None])))
        is_only_sprayed_on = _is_sprayed(whole) and len(layers) == 1
        is_apart = is_beneath and whole[sheet.KIND] != "Concrete" and (is_billed or is_only_sprayed_on)
        is_again = len(layers) == 2 and part is layers[1] and _is_said_twice(*layers)
        is_again = is_again or (is_own and part.join in INCLUDING)
        if (is_own and not certain) or not (is_apart or is_again or (whole.wordings[0].excludes and is_beneath)):
            certain.append(part)
    return certain


def _is_own(part: Part, whole: Match) -> bool:
    """Courses of asphalt are taken as one mix, and a path's concrete is not told from any other."""
    kind = whole[sheet.KIND]
    is_alike = kind == "Asphalt" or all(str(x[sheet.ITEM]).endswith("MPa") for x in (part.match, whole))
    return part.match[sheet.KIND] == kind and (is_alike or part.match[sheet.ITEM] == whole[sheet.ITEM])


def _fill_cells(match: Match, layers: list[Part]) -> list[Part]:
    """Gives the layers that found a place. Of several other materials, the thickest does."""
    own, others = list[Part](), dict[str, list[Part]]()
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
    match.remarks.append(f"Its Second item is {_thicknesses(second)} at {format_number(density)} kg/m³")
    return own + second


def _milling(match: Match, parts: list[Part]) -> list[Part]:
    """Asphalt that is milled and replaced in one line. With no depth of its own, as much goes out as comes in."""
    if match[sheet.KIND] != "Asphalt" or not (match.rule and match[sheet.THICKNESS]) or match[sheet.SECOND]:
        return []
    milled = [x for x in parts[:-1] if x.match[sheet.ITEM] == "Milling" and not x.is_beneath][:1]
    for part in milled:
        mm = thickness(part.text, THINNEST_COURSE) if re.search(r"\d", part.words) else float(match[sheet.THICKNESS])
        if not mm:
            return []
        match[sheet.SECOND], match[sheet.SECOND_RATE] = "Milling", mm / 1000 * kg_per_m3("Asphalt")
        match.remarks.append(
            f"Its Second item is {format_number(mm)} mm at {format_number(kg_per_m3('Asphalt'))} kg/m³"
        )
    return milled


def _thicknesses(layers: list[Part]) -> str:
    return f"{' + '.join(format_number(part.mm) for part in layers)} mm"
