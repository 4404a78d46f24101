"""A factor set: its own rows, over those of any set that it extends."""

import hashlib
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from ..model import Factor
from ..model.names import Names, name_key
from ..model.terms import country_of
from .files import FACTOR_TABLES, shipped_table, trade_terms

BASE_SET = "tagg-2013"
DERIVED = "Derived from "

ByRegion = dict[str, Factor]


@dataclass(frozen=True, eq=False)
class FactorSet:
    name: str
    title: str
    countries: tuple[str, ...]
    year: int
    credit: str
    parent: "FactorSet | None"
    factors: dict[str, ByRegion]  # this set's own rows, by item
    lines: dict[tuple[str, str], str] = field(default_factory=dict)  # the file and line of each item and region
    folder: Path | None = None
    spellings: dict[str, str] = field(default_factory=dict)  # what its files call each item
    common: dict[str, ByRegion] = field(default_factory=dict)  # the rows that every set shares, for the hash

    @cached_property
    def shipped(self) -> bool:
        return self.folder is not None and self.folder.resolve().parent == FACTOR_TABLES

    @property
    def lineage(self) -> tuple["FactorSet", ...]:
        """This set, then each that it inherits from."""
        return (self, *(self.parent.lineage if self.parent else ()))

    @cached_property
    def items(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(item for member in reversed(self.lineage) for item in member.factors))

    @cached_property
    def hash(self) -> str:
        """Changes with any item, unit, kind or number here or inherited, but not with a file's layout or notes.

        The items that a shipped set gained after its release are outside it.
        """
        inherited = self.parent.hash if self.parent else _content(self.common)
        content = (inherited, self.countries, _content(self.factors))
        return hashlib.sha256(repr(content).encode()).hexdigest()[:12]

    def row(self, item: str, places: Sequence[str]) -> Factor | None:
        """The newest row for the first of `places` that has one. Its scopes may all be unpublished."""
        for member in self.lineage:
            by_region = member.factors.get(item, {})
            if found := next((by_region[place] for place in places if place in by_region), None):
                return found
        return None


def _content(factors: dict[str, ByRegion]) -> list[tuple[str, ...]]:
    """Rows in a form that no spelling, order or last-digit rounding can change."""
    return sorted(
        (name_key(item), region, factor.unit, factor.kind, *map(_digits, (*factor.scopes, factor.density)))
        for item, by_region in factors.items()
        for region, factor in by_region.items()
    )


def _digits(number: float | None) -> str:
    return "" if number is None else f"{number:.10g}"


def places_for(region: str) -> tuple[str, ...]:
    """The regions whose rows serve `region`, nearest first."""
    wider = ("WA",) if region == "WA-NWIS" else ()
    return tuple(dict.fromkeys((region, *wider, country_of(region), ""))) if region else ("",)


def item_names(items: Iterable[str], in_full: Collection[str] = ()) -> Names[str]:
    """Finds these items by their names, and by the spellings of their source tables."""
    also: dict[str, list[str]] = {}
    for record in shipped_table("items/names"):
        also.setdefault(record["item"], []).append(record["also"])
    names: Names[str] = Names()
    for item in items:
        names.add(item, item, also.get(item, ()), trade_terms().get(item, ()), short=item not in in_full)
    return names
