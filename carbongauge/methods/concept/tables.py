"""ROADEO's tables, indexed as the method looks them up."""

from functools import cache

from ...factors.catalogues import CatalogueRow, catalogue_rows
from ...factors.files import CsvRow, shipped_table
from ...model.sheets.concept import CONCEPT_WORKS, OVERRIDES, RATES

LISTED_SHEETS = (CONCEPT_WORKS, OVERRIDES, RATES)
LAYERS = range(1, 13)
SMALL_TRUCK, MEDIUM_TRUCK, _LARGE_TRUCK = (f"Truck freight, {size} t" for size in ("6 to 11", "11 to 19", "21 to 33"))


def symbol_of(entry: CatalogueRow) -> str:
    """An item's symbol is also its other name, so a user may type either."""
    return entry.text("also")


@cache
def by_symbol() -> dict[str, CatalogueRow]:
    """Every quantity, distance, density and rate, in the order of the input sheets."""
    return {symbol_of(entry): entry for sheet in LISTED_SHEETS for entry in catalogue_rows(sheet.name)}


@cache
def rates_of(symbol: str) -> tuple[CatalogueRow, ...]:
    """The materials and machines of a works item or a mix."""
    return tuple(entry for entry in catalogue_rows(RATES.name) if entry.text("of") == symbol)


@cache
def material(name: str) -> CsvRow:
    """A material's factor, density, usual route and mix."""
    return next(record for record in shipped_table("methods/roadeo/materials") if record["material"] == name)


@cache
def correction(symbol: str) -> CsvRow:
    """The value that mends a published number, or the item that prices a rate's material. Empty if there is none."""
    return next((record for record in shipped_table("methods/roadeo/corrections") if record["symbol"] == symbol), {})


def subgrade_of(soil: str, water_table_m: float) -> tuple[str, str]:
    """The class and its source. Between two depths, the shallower is taken."""
    rows = shipped_table("methods/roadeo/subgrades")
    row = next((row for row in reversed(rows) if water_table_m >= float(row["water_table_m"])), rows[0])
    return row[soil], row["source"]


@cache
def coefficient(name: str) -> float:
    return next(
        float(record["value"]) for record in shipped_table("methods/roadeo/coefficients") if record["name"] == name
    )


def truck_for(km: float) -> str:
    """Table 31. Blank for a short haul, which is shared between the two smaller trucks."""
    if km < coefficient("short haul"):
        return ""
    return _LARGE_TRUCK if km > coefficient("long haul") else MEDIUM_TRUCK


def class_of(scale: str, value: float) -> CsvRow | None:
    """The class that `value` falls in, or None if it is off the scale."""
    classes = [record for record in shipped_table("methods/roadeo/classes") if record["scale"] == scale]
    if classes[0]["from"]:
        return next((record for record in reversed(classes) if value >= float(record["from"])), None)
    return next((record for record in classes if value <= float(record["up_to"] or "inf")), None)


def pavement_catalogue(pavement: str) -> str:
    """Where ROADEO takes that type of pavement's layers from (Table 9)."""
    return next(
        record["catalogue"] for record in shipped_table("methods/roadeo/catalogues") if record["pavement"] == pavement
    )
