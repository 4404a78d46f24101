"""Reads thickness, diameter, grade and rate from plain words. Where they leave a doubt, the answer is None."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..factors.measures import measure_of

_N = r"(\d*\.?\d+)"
_MM = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "inch": 25.4, "ft": 304.8}
_UNIT = "(mm|cm|m|inch|ft)"
_SIZE = re.compile(rf"(?<= )(?:{_N} ~ )?{_N}(?: {_UNIT})?(?= )")
_ROLE_AFTER = re.compile(
    r" (?:(?:nominal|nom|compacted|finished|average|avg|min|minimum|total|internal|uniform|consolidated) )*"
    r"(thick|deep|layer|compacted|dia|nb|id|od|bore|wide|long|high|wall|span|"
    r"aggregate|stone|chip|chipping|size|down|minus|max|maximum|graded|gauge|coated|mix|"
    r"spacing|centre|c|radius|cover|slump|lap|overlap)\b"
)
_ROLE_BEFORE = re.compile(
    r" (thick|deep|dia|dn|nb|bore|wide|long|high|size|aggregate size|d 50|radius|wall|cl|class)"
    r"(?: (?:of|is|,|nominal|average|not exceeding|ne|upto))* $"
)
_ROLES = {"deep": "thick", "layer": "thick", "compacted": "thick"} | dict.fromkeys(
    ("dn", "nb", "id", "od", "bore"), "dia"
)
_LIMIT = re.compile(r" (?:exceeding|up to|upto|than|max|maximum|over|ne|layer of|lift of|in layer|in lift) (?:of )?$")
_TIMES = {"two": 2, "three": 3, "four": 4, "2": 2, "3": 3, "4": 4}
_COUNT, _COURSE = f"(?<!class)(?<!type)(?<!grade) (?P<count>{'|'.join(_TIMES)})(?: no)?", "(?:layer|course|lift)"
_LAYERS = [
    re.compile(pattern.replace("SIZE", r"(?P<mm>\d*\.?\d+)"))
    for pattern in (
        rf"{_COUNT}(?: equal)? {_COURSE}(?: ,)?(?: of| each| at| @| x)+ SIZE (?:mm|thick) (?!x)",
        rf"{_COUNT} x SIZE mm (?!x)",
        rf"{_COUNT}(?: x| /)? SIZE(?: mm)?(?: thick)? {_COURSE} ",
        rf"{_COUNT} {_COURSE}(?: ,)? SIZE mm(?: thick)? (?:each|per) ",
        rf" SIZE mm(?: thick)? x{_COUNT} {_COURSE} ",
    )
]
_BENEATH = re.compile(r" (?:on|over|onto|including) (?=.*\d)")
_CHAIN = re.compile(
    rf"(?<= ){_N}(?: {_UNIT})?(?: [a-z]+)? x {_N}(?: {_UNIT})?(?:(?: [a-z]+)? x {_N}(?: {_UNIT})?)?(?= )"
)
_RATE = re.compile(
    rf" (?:{_N} (?:~|to) )?{_N} (l|kg|g|t|lb|gal) (?:/|per) (?:{_N} )?(m2|m3|m|sy|sf|ft|lf)(?= )| {_N} gsm "
)
_EACH = re.compile(rf" {_N} (t|kg) (?:each|per unit|/ each|ea) ")
_STRENGTHS = (
    (re.compile(rf" {_N} mpa "), 1.0),
    (re.compile(rf" {_N} psi "), 0.00689476),
    (re.compile(r" vr \d+ / (\d+) "), 1.0),
    (re.compile(r" (?:n|s|m|c|grade|class|rc|pav) (\d\d|100) (?!bar|dowel|@|at |mm|inch|%|x )"), 1.0),
)
_MIX = re.compile(r" (?:ac|dg|og|pa|sma|mix|size) (\d\d?) ")
_STONE_SIZES = (4.75, 9.5, 12.5, 19.0, 37.5)  # of Superpave mixes


class Dimension(NamedTuple):
    mm: float
    role: str  # thick, dia, wide, another word that says what it measures, or ""
    unit: str
    loose: bool  # a limit, or a wide range


def dimensions(text: str) -> Iterator[Dimension]:
    """`text` is a wording's. The sides of a section, such as 150 x 300, are left to `sides`."""
    for found in _SIZE.finditer(text):
        before, after = text[max(0, found.start() - 40) : found.start()], text[found.end() : found.end() + 60]
        side = before.endswith((" x ", " / ")) and not before.endswith(" wide x ")
        if (side and not re.match(r"(?: mm)? dia ", after)) or after.startswith((" x ", " / ", " % ")):
            continue
        named, following = _ROLE_BEFORE.search(before), _ROLE_AFTER.match(after)
        if named and re.search(rf"\d (?:{_UNIT} )?(?:[a-z]+ )?$", before[: named.start() + 1]) and named[1] != "dn":
            named = None  # the word belongs to the number before it
        if following and not found[3] and re.match(r" (?:of )?\d", after[following.end() :]) and float(found[2]) < 100:
            following = None
        role = following[1] if following else named[1] if named else ""
        if not found[3] and (role not in ("thick", "deep", "dia", "dn", "nb", "od", "wide") or float(found[2]) < 20):
            continue
        high, low = float(found[2]), float(found[1] or found[2])
        is_a_lift = before.endswith(" in ") and after.startswith((" layer ", " lift "))
        loose = is_a_lift or bool(_LIMIT.search(before)) or not low <= high <= 2 * low
        yield Dimension(
            round((low + high) / 2 * _MM[found[3] or "mm"], 2), _ROLES.get(role, role), found[3] or "", loose
        )


def thickness(text: str, thinnest: float) -> float | None:
    """A size that does not say what it measures is taken only from `thinnest` up: below that it may be a stone's."""
    if re.search(r" (?:variable|varies|varying|var) ", text) and not re.search(" (?:average|avg|nominal) ", text):
        return None
    if layers := next(filter(None, (pattern.search(text) for pattern in _LAYERS)), None):
        whole = [each.mm for each in dimensions(text[: layers.start() + 1]) if each.role == "thick"]
        return whole[0] if whole else _TIMES[layers["count"]] * float(layers["mm"])
    top, *rest = _BENEATH.split(text, maxsplit=1)
    found = list(dimensions(f"{top} "))
    if not any(each.role == "thick" or (not each.role and each.mm >= thinnest) for each in found) and rest:
        # "AC14 on bridge deck, 75 mm" gives its own thickness late, where "on 75 mm AP40" gives another layer's.
        found = list(dimensions(" " + rest[0].partition(" , ")[2]))
    sizes = {each.mm for each in found if each.role == "thick" and not each.loose} or _unnamed(found, text, thinnest)
    return next((size for size in sizes if 3 <= size <= 2000), None) if len(sizes) == 1 else None


def _unnamed(found: list[Dimension], text: str, thinnest: float) -> set[float]:
    """The sizes that could be a thickness. A stone is at most 40 mm, and under half of its layer."""
    mix = _MIX.search(text)
    least, stones = (min(thinnest, 15), (float(mix[1]), *_STONE_SIZES)) if mix else (thinnest, _STONE_SIZES)
    plain = [each for each in found if not (each.role or each.loose) and each.unit not in ("m", "ft")]
    sizes = {each.mm for each in plain if least <= each.mm <= 1000 and (each.unit != "mm" or each.mm not in stones)}
    return {size for size in sizes if size > 40 or 2 * size > max(sizes)}


def width(text: str) -> float | None:
    return next(
        (each.mm for each in dimensions(text) if each.role == "wide" and not each.loose and each.mm < 50_000), None
    )


def diameter(text: str) -> float | None:
    found = [each for each in dimensions(text) if 10 <= each.mm <= 4000]
    sizes = [each.mm for each in found if each.role == "dia"]
    sizes = sizes or [
        each.mm for each in found if each.role in ("", "class", "cl", "size", "c") and each.unit in ("mm", "inch")
    ]
    if not sizes and (section := sides(text)) and len(section) == 2:
        return sum(section) / 2  # an arch or an ellipse
    plain = re.findall(r"(?<!class)(?<!type)(?<!/)(?<! pe)(?<! as) (\d{3,4}) (?![/x%]|mm|m |ft)", text)
    return next(
        iter(
            sizes
            or [float(each) for each in plain if not int(each) % 75 or each in ("100", "110", "160", "200", "250")]
        ),
        None,
    )


def sides(text: str) -> list[float]:
    """In mm, from such as 1800 x 900, 2 x 1 x 1 m or 24 inch x 96 inch."""
    if not (found := _CHAIN.search(text)):
        return []
    pairs = [(float(size), unit) for size, unit in zip(found.groups()[::2], found.groups()[1::2], strict=True) if size]
    last = next((unit for _, unit in reversed(pairs) if unit), "mm" if max(size for size, _ in pairs) >= 50 else "")
    return [size * _MM[unit or last] for size, unit in pairs] if last and all(size for size, _ in pairs) else []


def cells(text: str) -> int:
    """How many pipes or boxes lie side by side."""
    if found := re.search(
        r" (twin|double|dual|triple) (?!wall|socket|flange)"
        r"| ([2-6]) (?:cell|barrel|row|(?:x|/|no) (?=\d{3,4} (?:mm )?(?:dia|x|rc|rein)))",
        text,
    ):
        return int(found[2]) if found[2] else 3 if found[1] == "triple" else 2
    return 1


def rate(text: str) -> tuple[float, str] | None:
    """As the Schedule sheet has it, such as (1.6, "L/m²"). A range gives its middle."""
    if each := _EACH.search(text):
        return float(each[1]) / (1000 if each[2] == "kg" else 1), "t/each"
    if not (found := _RATE.search(text)):
        return None
    if found[6]:
        return float(found[6]) / 1000, "kg/m²"
    top, bottom = measure_of("kg" if found[3] == "g" else found[3]), measure_of(found[5])
    if not (top and bottom and float(found[4] or 1)):
        return None
    amount = (float(found[1] or found[2]) + float(found[2])) / 2 * (1 if found[3] == "g" else 1000)
    unit = f"{'kg' if top.base == 't' else 'L'}/{bottom.base.replace('2', '²').replace('3', '³')}"
    return amount * top.size / bottom.size / float(found[4] or 1), unit


def spray_rate(text: str) -> tuple[float, str] | None:
    """The litres of binder, of both coats if each has a rate, though the stone's rate may come first."""
    litres = [x[0] for found in _RATE.finditer(text) if (x := rate(f"{found[0]} ")) and x[1] == "L/m²"]
    return (sum(litres[: 2 if " second " in text else 1]), "L/m²") if litres else rate(text)


def density(text: str) -> float | None:
    """In t/m³, from that or from m³/t."""
    found = re.search(rf" {_N} (?:(t) / m3|m3 / t) ", text)
    value = (float(found[1]) if found[2] else 1 / (float(found[1]) or 1)) if found else 0.0
    return value if 1.5 <= value <= 3 else None


def strength(text: str) -> float | None:
    """In MPa."""
    sizes = (float(found) * scale for pattern, scale in _STRENGTHS for found in pattern.findall(text))
    return next((round(size) for size in sizes if 5 <= size <= 100), None)


def percent(text: str, of: str) -> float | None:
    found = re.search(
        rf" {_N} % (?:of |by (?:weight|mass) of )?(?:[a-z]+ )?(?:{of}) | (?:{of}) (?:content |, |at |@ )*{_N} % ", text
    )
    return float(found[1] or found[2]) if found else None


def section_kg_per_m(text: str) -> float | None:
    """A rolled section's name holds its mass: 310UC137, 305 x 305 x 97 UC, and in pounds a foot, HP 12 x 53."""
    if found := re.search(
        r" \d{3} (?:uc|ub|ubp) (\d+\.?\d*) | \d{3} x \d{3} x (\d+) (?:kg / m )?u[bc]"
        r"|(?:uc|ub|ubp) \d{3} x \d{3} x (\d+) | (?:hp|w) \d{3} x (\d+) ",
        text,
    ):
        return float(next(filter(None, found.groups())))
    found = re.search(r" (?:hp|w|h pile|h piling)(?: ,)? \d\d? (?:inch )?x (\d+) ", text)
    return float(found[1]) * 0.45359237 / 0.3048 if found else None
