"""The one list of units and their spellings, and conversion within one kind of measure.

How much of the list is read depends on where the text stands:

- `find_unit` reads the plain metric spellings. It serves for a factor's unit, and for a heading or a number format,
  where any word may be only a remark.
- `quantity_unit` also reads trade spellings and US units, such as Mtr, pcs and CY. It serves for the unit of a
  quantity, in a Unit cell or typed after a number.
- `factors.measures` also reads what is clear only in a schedule of quantities. MT is a tonne there and a set is one
  each, but elsewhere MT may be a megatonne, and a set is a unit of its own.
"""

import math
import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

METRIC, US = "metric", "US"
LUMP_SUM, TIME = "lump sum", "time"


class Unit(NamedTuple):
    symbol: str
    measure: str
    size: float  # in t, m3, m2, m, kWh or months, by measure


class ListedUnit(NamedTuple):
    """A unit with its spellings, which spaces separate. Case, stops and the spaces in typed text do not matter."""

    symbol: str
    measure: str
    size: float
    system: str = ""  # where the unit shows whether a schedule is metric or US
    plain: str = ""  # read everywhere, with or without a plural s
    trade: str = ""  # read as the unit of a quantity, on any sheet
    schedule: str = ""  # read only in a schedule, where it comes before any other meaning

    @property
    def unit(self) -> Unit:
        return Unit(self.symbol, self.measure, self.size)


UNITS = (
    ListedUnit("t", "mass", 1, METRIC, plain="t tonne metricton metrictonne te", trade="tne", schedule="mt mton mg"),
    ListedUnit("kg", "mass", 1e-3, METRIC, plain="kg kilogram kilo", trade="kgs"),
    ListedUnit("kt", "mass", 1e3, plain="kt kilotonne"),
    ListedUnit("quintal", "mass", 0.1, METRIC, trade="quintal quintals qtl qtls qntl", schedule="qt"),
    ListedUnit("short ton", "mass", 0.90718474, US, trade="shortton shorttons uston ustons"),
    ListedUnit("lb", "mass", 0.00045359237, US, trade="lb lbs pound pounds"),
    ListedUnit("cwt", "mass", 0.045359237, US, schedule="cwt"),
    ListedUnit(
        "m3",
        "volume",
        1,
        METRIC,
        plain="m3 cum cubicmetre cubicmeter cubicm cumetre cumeter cbm bcm",
        trade="cumt cumtr cubm m3solid m3compacted",
        schedule="cmt mc",
    ),
    ListedUnit("kL", "volume", 1, METRIC, plain="kl kilolitre kiloliter"),
    ListedUnit("L", "volume", 1e-3, METRIC, plain="l litre liter ltr lt", trade="lit"),
    ListedUnit("ML", "volume", 1e3, plain="ml megalitre megaliter"),
    ListedUnit(
        "yd3",
        "volume",
        0.764554857984,
        US,
        trade="yd3 cy cys cuyd cuyds cyd cyds cubicyard cubicyards",
        schedule="ccy bcy ecy",
    ),
    ListedUnit("ft3", "volume", 0.028316846592, trade="ft3 cft cuft cubicfoot cubicfeet", schedule="cf"),
    ListedUnit(
        "US gallon",
        "volume",
        0.003785411784,
        US,
        trade="usgallon usgallons usgal",
        schedule="gal gals gallon gallons ga",
    ),
    ListedUnit("1000 US gallons", "volume", 3.785411784, US, schedule="1000usgallons mgal kgal tgal"),
    ListedUnit(
        "m2",
        "area",
        1,
        METRIC,
        plain="m2 sqm squaremetre squaremeter squarem sqmetre sqmeter",
        trade="sqmt sqmtr msq",
        schedule="sm smt",
    ),
    ListedUnit("ha", "area", 1e4, METRIC, plain="ha hectare", trade="hect", schedule="hec"),
    ListedUnit("km2", "area", 1e6, plain="km2 sqkm squarekilometre"),
    ListedUnit(
        "yd2", "area", 0.83612736, US, trade="yd2 sy sqyd sqyds syd syds squareyard squareyards", schedule="sys"
    ),
    ListedUnit("ft2", "area", 0.09290304, trade="ft2 sf sft sqft squarefoot squarefeet", schedule="sff"),
    ListedUnit("acre", "area", 4046.8564224, US, trade="acre acres", schedule="ac acr"),
    ListedUnit(
        "m",
        "length",
        1,
        METRIC,
        plain="m metre meter lm linm linmetre linearmetre linealmetre linearmeter",
        trade="mtr mtrs rmt rmtr runningmetre runningmeter linearm linealm mlin mrun",
        schedule="rm",
    ),
    ListedUnit("km", "length", 1e3, METRIC, plain="km kilometre kilometer", trade="kms"),
    ListedUnit("mm", "length", 1e-3, plain="mm millimetre millimeter"),
    ListedUnit("cm", "length", 1e-2, plain="cm centimetre centimeter"),
    ListedUnit("vehicle-km", "length", 1e3, plain="vehiclekm vkt vkm vehkm"),
    ListedUnit(
        "ft",
        "length",
        0.3048,
        trade="ft foot feet lf lft linft lnft rft linearfoot linearfeet linealfoot linealfeet",
        schedule="vf vlf",
    ),
    ListedUnit("yd", "length", 0.9144, US, trade="yd yard yards", schedule="ly"),
    ListedUnit("station", "length", 30.48, US, schedule="station stations sta"),
    ListedUnit("mile", "length", 1609.344, US, trade="mile miles", schedule="mi"),
    ListedUnit("kWh", "energy", 1, plain="kwh kilowatthour kwhr"),
    ListedUnit("MWh", "energy", 1e3, plain="mwh megawatthour mwhr"),
    ListedUnit("GWh", "energy", 1e6, plain="gwh gigawatthour"),
    ListedUnit("MJ", "energy", 1 / 3.6, plain="mj megajoule"),
    ListedUnit("GJ", "energy", 1e3 / 3.6, plain="gj gigajoule"),
    ListedUnit("W", "power", 1, plain="w watt"),
    ListedUnit("kW", "power", 1e3, plain="kw kilowatt"),
    ListedUnit("months", "time", 1, plain="months month mth mo constructionmonth", trade="mos"),
    ListedUnit("years", "time", 12, plain="years year yr y"),
    ListedUnit("hours", "running time", 1, plain="hours hour hr h", trade="hrs"),
    ListedUnit(
        "each",
        "number",
        1,
        plain="each ea no number nr item unit u intersection building trip",
        trade="nos pcs piece pieces",
        schedule="un pc set sets pair pairs point points loc location locations site sites assembly as test tests "
        "visit visits tree trees load loads bag bags ed pi lo kit sheet",
    ),
    ListedUnit("passenger-km", "passenger distance", 1, plain="passengerkm pkm paxkm passengerkilometre"),
    ListedUnit("t.km", "freight task", 1, plain="tkm tonnekm tonnekilometre"),
    ListedUnit("km/h", "speed", 1, plain="km/h kph kmh km/hr"),
    ListedUnit("t/m3", "density", 1, plain="t/m3"),
    ListedUnit("kg/m3", "density", 1e-3, plain="kg/m3"),
    ListedUnit("t CO2-e", "emission", 1, plain="tco2e tco2 tco2eq"),
    ListedUnit("kg CO2-e", "emission", 1e-3, plain="kgco2e kgco2 kgco2eq"),
    ListedUnit("%", "percentage", 1, plain="% percent pct"),
    ListedUnit(
        LUMP_SUM,
        LUMP_SUM,
        1,
        schedule="ls lsum lumpsum lump sum item items it itm job lot ps psum provsum provisionalsum provisional prov"
        " provitem provisionalitem pcsum primecost allow allowance est calc fa forceaccount $ £ € dol doll "
        "dollar dollars dlr % percent pct lp",
    ),
    ListedUnit(
        "other time",
        TIME,
        1,
        schedule="time mh manhour manhours day days d da dy cday wday cd calda calday unday manday mandays night "
        "nights shift shifts week weeks wk wks mon mnth calmo permonth manmonth vehicleday",
    ),
)


def _plain(text: str) -> str:
    return re.sub(r"[\s.^·\-–]", "", unicodedata.normalize("NFKC", text))


_PLAIN_UNITS = tuple(listed.unit for listed in UNITS if listed.plain)
_BY_PLAIN_SPELLING = {spelling: listed.unit for listed in UNITS for spelling in listed.plain.split()}
_BY_TRADE_SPELLING = {spelling: listed.unit for listed in UNITS for spelling in listed.trade.split()}
_CARBON_DIOXIDE = re.compile(r"(?:of)?co2(?:e|eqv?|equiv|equivalents?)?$", re.IGNORECASE)
_ANY_UNIT = re.compile(r"(?:declared |functional )?unit|[DF]U", re.IGNORECASE)
_MULTIPLE = re.compile(r"([1-9]\d{0,2}(?:[, ]\d{3})+|[1-9]\d{0,8}(?:\.\d+)?)\s*([^\W\d].*)")
_PER = re.compile(r"^\s*(?:t(?:onnes?)?\s*CO[2₂][-\s]?(?:eq?\.?)?\s*)?(?:per\s|/)\s*", re.IGNORECASE)
LITRES = ("L", "kL", "ML")


@lru_cache(maxsize=4096)
def find_unit(text: str) -> Unit:
    """The unit that `text` spells plainly. Any other, such as "bag", is a measure of its own."""
    return _unit_spelt(text, {})


@lru_cache(maxsize=4096)
def quantity_unit(text: str) -> Unit:
    """The unit of a quantity, which may also have a trade spelling or be a US unit."""
    return _unit_spelt(text, _BY_TRADE_SPELLING)


def _unit_spelt(text: str, other_spellings: Mapping[str, Unit]) -> Unit:
    plain = _plain(text)
    if found := _plainly_spelt(plain) or other_spellings.get(plain.lower()):
        return found
    if declared := _MULTIPLE.fullmatch(text.strip()):
        one = _unit_spelt(declared[2], other_spellings)
        if is_known(one):
            return _multiple(float(declared[1].replace(",", "").replace(" ", "")), one)
    return Unit(text.strip(), f"?{plain.lower().removesuffix('s')}", 1)


def _plainly_spelt(plain: str) -> Unit | None:
    lower = plain.lower()
    if lower == "ml" and plain != "ML":  # millilitres and megalitres differ only in case
        return None
    if lower in ("ms", "mms", "mls"):  # not plurals that anyone writes
        return None
    return _BY_PLAIN_SPELLING.get(lower) or _BY_PLAIN_SPELLING.get(lower.removesuffix("s"))


def _multiple(count: float, one: Unit) -> Unit:
    """An EPD's declared unit. 1000 kg is a tonne, and 25 kg is a unit of its own size."""
    if count == 1:
        return one
    size = count * one.size
    for unit in _PLAIN_UNITS:
        is_as_large = unit.measure == one.measure and math.isclose(unit.size, size)
        if is_as_large and (unit.symbol in LITRES) == (one.symbol in LITRES):
            return unit
    return Unit(f"{count:.10g} {one.symbol}", one.measure, size)


def is_known(unit: Unit) -> bool:
    return not unit.measure.startswith("?")


def unit_ratio(given: str, wanted: str) -> float | None:
    """How many `wanted` make one `given`, or None if they measure different things."""
    return _ratio(find_unit(given), find_unit(wanted))


def quantity_ratio(given: str, wanted: str) -> float | None:
    """As `unit_ratio`, for the unit of a quantity. A unit of its own still matches its plural, as pc does pcs."""
    return unit_ratio(given, wanted) or _ratio(quantity_unit(given), quantity_unit(wanted))


def _ratio(given: Unit, wanted: Unit) -> float | None:
    return given.size / wanted.size if given.measure == wanted.measure else None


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
    """Every metric unit of the same measure, to offer in a message or a dropdown."""
    wanted = find_unit(unit)
    others = [known.symbol for known in _PLAIN_UNITS if known.measure == wanted.measure]
    if wanted.symbol not in LITRES:
        others = [symbol for symbol in others if symbol not in (*LITRES, "vehicle-km", "mm", "cm")]
    return [display_unit(symbol) for symbol in dict.fromkeys([wanted.symbol, *others])]


def display_unit(unit: str) -> str:
    """m² for m2."""
    return unit.replace("m2", "m²").replace("m3", "m³")
