"""Reads the unit of a line in a schedule of quantities, from the list in `model.units`."""

import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

from ..model import units

LUMP_SUM, TIME = units.LUMP_SUM, units.TIME
_BASE_OF_MEASURE = {
    "mass": "t",
    "volume": "m3",
    "area": "m2",
    "length": "m",
    "number": "each",
    "running time": TIME,
    TIME: TIME,
    LUMP_SUM: LUMP_SUM,
}
# In a schedule, CM may be cubic metres, ML linear metres and Y yes. The rest are not units that work is paid in.
_NOT_IN_A_SCHEDULE = {"cm", "ML", "y", "kt", "km2", "mm", "vehicle-km"}
_SHORTEST_WITH_A_PLURAL = 3  # "ts" and "has" are not tonnes and hectares
_MULTIPLE = re.compile(r"%0?|10{0,3}(?= ?[a-z])")


class Measure(NamedTuple):
    """One of the unit is `size` of `base`: t, m3, m2, m, each, a lump sum or time."""

    unit: str
    size: float
    base: str
    system: str = ""  # metric or US, where the unit shows which a schedule is in


@lru_cache(maxsize=4096)
def spelling(text: str) -> str:
    """A unit without its case, stops and spaces, or any remark in brackets."""
    plain = unicodedata.normalize("NFKC", text).lower()
    return re.sub(r"[\s.^,'_/-]", "", re.sub(r"(?<=\S) ?\(.*\)|[()]", "", plain))


@cache
def _by_spelling() -> dict[str, Measure]:
    """Every spelling that a schedule may use. One that is only for schedules wins, so that an item is a lump sum."""
    everywhere: dict[str, Measure] = {}
    only_here: dict[str, Measure] = {}
    for listed in units.UNITS:
        base = _BASE_OF_MEASURE.get(listed.measure)
        if base is None or listed.symbol in _NOT_IN_A_SCHEDULE:
            continue
        # Time is only counted, so that a rate is for one day or one month, whichever the line is in.
        measure = (
            Measure(TIME, 1.0, TIME)
            if base == TIME
            else Measure(listed.symbol, float(listed.size), base, listed.system)
        )
        plain = [name for name in listed.plain.split() if name not in _NOT_IN_A_SCHEDULE]
        plurals = [f"{name}s" for name in plain if len(name) >= _SHORTEST_WITH_A_PLURAL]
        everywhere |= dict.fromkeys((*plain, *plurals, *listed.trade.split()), measure)
        only_here |= dict.fromkeys(listed.schedule.split(), measure)
    return everywhere | only_here


@lru_cache(maxsize=4096)
def measure_of(text: str) -> Measure | None:
    """None for a unit that is not known, or that depends on the country, as "ton" does. 100 m² and %cft are units."""
    if found := _by_spelling().get(spelling(text[:40])):
        return found
    rest = text[:40].strip().lower().removeprefix("per ")
    multiple = _MULTIPLE.match(rest)
    found = _by_spelling().get(spelling(rest[multiple.end() :] if multiple else rest))
    if found and multiple:
        return found._replace(size=found.size * int(multiple[0].replace("%", "100")))
    return found
