"""The units that schedules of quantities are measured in, metric and US."""

import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

from .files import shipped_table, split_names

LUMP_SUM, TIME = "lump sum", "time"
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
    return {
        spelling(name): Measure(record["unit"], float(record["size"]), record["in"], record["system"])
        for record in shipped_table("schedule/units")
        for name in (record["unit"], *split_names(record["spellings"]))
    }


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
