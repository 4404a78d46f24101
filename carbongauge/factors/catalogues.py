"""The items that each input sheet lists, from the methods' tables."""

import re
from dataclasses import dataclass
from functools import cache

from ..model.names import Names
from .files import CsvRow, shipped_table, split_names, trade_terms

_TABLES = {
    "Checklist": ("tagg/checklist",),
    "Site": ("tagg/site-offices-and-vehicles", "tagg/vehicles", "tagg/plant"),
    "Works": ("tagg/demolition-and-earthworks", "tagg/pavements", "tagg/structures", "tagg/drainage", "tagg/furniture"),
    "Vegetation": ("tagg/vegetation",),
    "Clearing types": ("tagg/clearing",),
    "Operation": ("tagg/lighting-and-signals", "tagg/ratings"),
    "Maintenance": ("tagg/maintenance",),
    "Ranges": ("ntro/ranges",),
    "Traffic": ("m4-m5/vehicles",),
    "Felled vegetation": ("grima-mudd/allocation",),
    "Concept works": ("roadeo/works",),
    "Concept overrides": ("roadeo/quantities", "roadeo/distances", "roadeo/fleet", "roadeo/densities"),
    "Concept rates": ("roadeo/rates",),
    "Land covers": ("roadeo/land-cover",),
}
# A heading such as "Bitumen (t)" holds a default quantity factor: that much of the item for one unit of the row.
_RATE_HEADING = re.compile(r"(.+) \((\w+)\)")


@dataclass(frozen=True, slots=True)
class DefaultRate:
    item: str
    amount: float
    unit: str


@dataclass(frozen=True, slots=True, eq=False)
class CatalogueRow:
    """One row of a published table."""

    item: str
    unit: str
    source: str
    rates: tuple[DefaultRate, ...]
    record: CsvRow

    def text(self, column: str) -> str:
        return self.record.get(column, "")

    def number(self, column: str) -> float | None:
        return float(self.record[column]) if self.record.get(column) else None

    def rate(self, item: str) -> DefaultRate | None:
        return next((rate for rate in self.rates if rate.item == item), None)


def has_catalogue(name: str) -> bool:
    return name in _TABLES


@cache
def catalogue_rows(name: str) -> tuple[CatalogueRow, ...]:
    """The catalogue of the sheet or list called `name`."""
    return tuple(_entry(record) for file in _TABLES[name] for record in shipped_table(f"methods/{file}"))


@cache
def entry_names(name: str) -> Names[CatalogueRow]:
    names: Names[CatalogueRow] = Names()
    for entry in catalogue_rows(name):
        names.add(entry.item, entry, split_names(entry.text("also")), trade_terms().get(entry.item, ()))
    return names


def _entry(record: CsvRow) -> CatalogueRow:
    rates = tuple(
        DefaultRate(found[1], float(cell), found[2])
        for heading, cell in record.items()
        if cell and (found := _RATE_HEADING.fullmatch(heading))
    )
    return CatalogueRow(record["item"], record.get("unit", ""), record["source"], rates, record)
