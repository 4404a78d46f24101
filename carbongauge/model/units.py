"""Units as they appear on invoices and drawings, and conversion within one kind of measure."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple


class Unit(NamedTuple):
    symbol: str
    measure: str
    size: float  # in t, m3, m2, m, kWh or months, by measure


def _unit(symbol: str, measure: str, size: float, spellings: str = "") -> tuple[Unit, list[str]]:
    return Unit(symbol, measure, size), [symbol, *spellings.split()]


_TABLE = (
    _unit("t", "mass", 1, "tonne metricton metrictonne te"),
    _unit("kg", "mass", 1e-3, "kilogram kilo"),
    _unit("kt", "mass", 1e3, "kilotonne"),
    _unit("m3", "volume", 1, "cum cubicmetre cubicmeter cubicm cumetre cumeter cbm bcm"),
    _unit("kL", "volume", 1, "kilolitre kiloliter"),
    _unit("L", "volume", 1e-3, "litre liter ltr lt"),
    _unit("ML", "volume", 1e3, "megalitre megaliter"),
    _unit("m2", "area", 1, "sqm squaremetre squaremeter squarem sqmetre sqmeter"),
    _unit("ha", "area", 1e4, "hectare"),
    _unit("km2", "area", 1e6, "sqkm squarekilometre"),
    _unit("m", "length", 1, "metre meter lm linm linmetre linearmetre linealmetre linearmeter"),
    _unit("km", "length", 1e3, "kilometre kilometer"),
    _unit("mm", "length", 1e-3, "millimetre millimeter"),
    _unit("cm", "length", 1e-2, "centimetre centimeter"),
    _unit("vehicle-km", "length", 1e3, "vkt vkm vehkm"),
    _unit("kWh", "energy", 1, "kilowatthour kwhr"),
    _unit("MWh", "energy", 1e3, "megawatthour mwhr"),
    _unit("GWh", "energy", 1e6, "gigawatthour"),
    _unit("MJ", "energy", 1 / 3.6, "megajoule"),
    _unit("GJ", "energy", 1e3 / 3.6, "gigajoule"),
    _unit("W", "power", 1, "watt"),
    _unit("kW", "power", 1e3, "kilowatt"),
    _unit("months", "time", 1, "month mth mo constructionmonth"),
    _unit("years", "time", 12, "year yr y"),
    _unit("hours", "running time", 1, "hour hr h"),
    _unit("each", "number", 1, "ea no number nr item unit u intersection building trip"),
    _unit("passenger-km", "passenger distance", 1, "pkm paxkm passengerkilometre"),
    _unit("t.km", "freight task", 1, "tonnekm tonnekilometre"),
    _unit("km/h", "speed", 1, "kph kmh km/hr"),
    _unit("t/m3", "density", 1),
    _unit("kg/m3", "density", 1e-3),
    _unit("t CO2-e", "emission", 1, "tco2 tco2eq"),
    _unit("kg CO2-e", "emission", 1e-3, "kgco2 kgco2eq"),
    _unit("%", "percentage", 1, "percent pct"),
)


def _plain(text: str) -> str:
    return re.sub(r"[\s.^·\-–]", "", unicodedata.normalize("NFKC", text))


_BY_SPELLING = {_plain(spelling).lower(): unit for unit, spellings in _TABLE for spelling in spellings}
_CARBON_DIOXIDE = re.compile(r"(?:of)?co2(?:e|eqv?|equiv|equivalents?)?$", re.IGNORECASE)
_ANY_UNIT = re.compile(r"(?:declared |functional )?unit|[DF]U", re.IGNORECASE)
_MULTIPLE = re.compile(r"([1-9]\d{0,2}(?:[, ]\d{3})+|[1-9]\d{0,8}(?:\.\d+)?)\s*([^\W\d].*)")
_PER = re.compile(r"^\s*(?:t(?:onnes?)?\s*CO[2₂][-\s]?(?:eq?\.?)?\s*)?(?:per\s|/)\s*", re.IGNORECASE)
LITRES = ("L", "kL", "ML")


@lru_cache(maxsize=4096)
def find_unit(text: str) -> Unit:
    """The unit that `text` spells. One that we do not know, such as "bag", is a measure of its own."""
    plain = _plain(text)
    lower = plain.lower()
    # Millilitres and megalitres differ only in case; "ms" and "mms" are not plurals that anyone writes.
    if lower != "ml" or plain == "ML":
        singular = lower.removesuffix("s") if lower not in ("ms", "mms", "mls") else lower
        if found := _BY_SPELLING.get(lower) or _BY_SPELLING.get(singular):
            return found
    if (declared := _MULTIPLE.fullmatch(text.strip())) and is_known(one := find_unit(declared[2])):
        return _multiple(float(declared[1].replace(",", "").replace(" ", "")), one)
    return Unit(text.strip(), f"?{lower.removesuffix('s')}", 1)


def _multiple(count: float, one: Unit) -> Unit:
    """An EPD's declared unit. 1000 kg is a tonne, and 25 kg is a unit of its own size."""
    size = count * one.size
    alike = (unit for unit, _ in _TABLE if unit.measure == one.measure and math.isclose(unit.size, size))
    same = [unit for unit in alike if (unit.symbol in LITRES) == (one.symbol in LITRES)]
    return one if count == 1 else same[0] if same else Unit(f"{count:.10g} {one.symbol}", one.measure, size)


def is_known(unit: Unit) -> bool:
    return not unit.measure.startswith("?")


def unit_ratio(given: str, wanted: str) -> float | None:
    """How many `wanted` make one `given`, or None if they measure different things."""
    start, end = find_unit(given), find_unit(wanted)
    return start.size / end.size if start.measure == end.measure else None


def declared_unit(text: str) -> str:
    """What a factor is for, from "per tonne" or "t CO2-e/m3"."""
    return _PER.sub("", text)


def same_amount(one: str, other: str) -> bool:
    """Whether two units are equal. Either may start with a number, as an EPD's "1000 kg" does."""
    return math.isclose(unit_ratio(declared_unit(one), declared_unit(other)) or 0, 1)


class EmissionUnit(NamedTuple):
    tonnes: float  # of CO2-e, in one of the unit
    per: str  # "" if it does not say, or only says "per unit"


def emission_rate(text: str) -> EmissionUnit | None:
    """An emission's unit as an EPD prints it: kg, kg CO2-eq., kgCO₂e/t, t CO2-e per m³."""
    mass, *per = re.split(r"/|\bper\b", text, maxsplit=1, flags=re.IGNORECASE)
    mass = _CARBON_DIOXIDE.sub("", _plain(mass))
    tonnes = 1e-6 if mass == "g" else unit_ratio(mass, "t")
    each = "".join(per).strip()
    return EmissionUnit(tonnes, "" if _ANY_UNIT.fullmatch(each) else each) if tonnes else None


def printed_per(text: str) -> str:
    """What an EPD's unit that is not in tonnes of CO2-e is for: t, from "kg CO2e/t"."""
    rate = emission_rate(text) if "co2" in _plain(text).lower() else None
    return rate.per if rate and rate.tonnes != 1 else ""


def units_like(unit: str) -> list[str]:
    """Every unit of the same measure, to offer in a message or a dropdown."""
    wanted = find_unit(unit)
    others = [known.symbol for known, _ in _TABLE if known.measure == wanted.measure]
    if wanted.symbol not in LITRES:
        others = [symbol for symbol in others if symbol not in (*LITRES, "vehicle-km", "mm", "cm")]
    return [display_unit(symbol) for symbol in dict.fromkeys([wanted.symbol, *others])]


def display_unit(unit: str) -> str:
    """m² for m2."""
    return unit.replace("m2", "m²").replace("m3", "m³")
