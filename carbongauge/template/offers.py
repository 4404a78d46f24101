"""What each dropdown offers, and each item's usual unit."""

import re
from collections.abc import Collection, Sequence

from ..factors.catalogues import catalogue_rows, has_catalogue
from ..factors.files import shipped_table, split_names
from ..factors.library import IN_FULL, FactorLibrary
from ..factors.sets import FactorSet, item_names
from ..model import Factor
from ..model.sheets.schedule import OWN_ITEMS
from ..model.terms import FUEL_KINDS, MATERIAL_CATEGORIES
from ..model.units import display_unit

# Lists of the items that have a factor, by the kinds that they hold. The user's own factors join each of them.
FACTOR_LISTS: dict[str, tuple[str, ...]] = {
    "Factors": (),
    "Concretes": ("concrete",),
    "Steels": ("steel",),
    "Aggregates": ("aggregate",),
    "Energy": (*FUEL_KINDS, "electricity"),
    "Layer materials": tuple(kind for kind in MATERIAL_CATEGORIES if kind not in ("material", "timber")),
    "Schedule items": (*MATERIAL_CATEGORIES, *FUEL_KINDS, "process", "waste", "water"),
}
_UNITS = "t kg m3 kL L m2 ha m km kWh MWh GJ months years each passenger-km t.km"
PUNCTUATION = " ,-–()/"

# An item's published factor in each set that has it, by the set's name.
Published = dict[str, dict[str, Factor]]


def published_items(factor_sets: Sequence[FactorSet], region: str) -> Published:
    """The items of all these sets in alphabetical order, with the many kinds of vegetation last."""
    found: Published = {}
    for factor_set in factor_sets:
        for place in dict.fromkeys((region or "NSW", "NSW", "NZ")):
            library = FactorLibrary(factor_set, place)
            for item in library.items:
                if factor := library.described(item):
                    found.setdefault(item, {}).setdefault(factor_set.name, factor)
    order = sorted(found, key=lambda item: (usual(found[item]).kind == "vegetation", _by_number(item)))
    return {item: found[item] for item in order}


def _by_number(item: str) -> str:
    """Sorts 100MPa after 80MPa."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(6), item.casefold())


def usual(by_set: dict[str, Factor]) -> Factor:
    return next(iter(by_set.values()))


def released(published: Published) -> Published:
    """Without the added items, whose usual unit gives way to that of an own factor."""
    kept = {item: {name: row for name, row in rows.items() if not row.added} for item, rows in published.items()}
    return {item: rows for item, rows in kept.items() if rows}


def unpunctuated(name: str) -> str:
    """The part of matching names that a formula can do too."""
    return "".join(letter for letter in name.lower() if letter not in PUNCTUATION)


def spellings(items: Collection[str]) -> dict[str, str]:
    """The item that each accepted spelling names."""
    names = item_names(items, IN_FULL)
    written = [*items, *(record["also"] for record in shipped_table("items/names"))]
    written += [name.partition("(")[0] for name in written]
    return {unpunctuated(name): item for name in reversed(written) if (item := names.get(name))}


def offered(name: str, factor_sets: Sequence[FactorSet], published: Published) -> list[str]:
    """The fixed part of the list that a field's `offers` names. An unlisted item is still accepted if it is typed."""
    if name in FACTOR_LISTS:
        kinds = FACTOR_LISTS[name]
        agency = {item for one in factor_sets for each in one.lineage if not each.shipped for item, _ in each.lines}
        rules = [
            rule["pattern"] for rule in shipped_table("items/unlisted") if name not in split_names(rule["except_in"])
        ]
        fitting = (item for item, by_set in published.items() if not kinds or usual(by_set).kind in kinds)
        items = [item for item in fitting if item in agency or not re.search("|".join(rules), item)]
        if name == "Schedule items":
            return list(
                dict.fromkeys(
                    [*OWN_ITEMS, *items, *(x.item for x in (*catalogue_rows("Works"), *catalogue_rows("Vegetation")))]
                )
            )
        return items
    if name == "Factor sets":
        return [factor_set.name for factor_set in factor_sets]
    if name == "Units":
        return [display_unit(unit) for unit in _UNITS.split()]
    if name == "Trucks":
        return [entry.item for entry in catalogue_rows("Site") if entry.unit == "km" and entry.item.endswith("Truck")]
    listed = catalogue_rows(name) if has_catalogue(name) else ()
    return [entry.item for entry in listed if name != "Clearing types" or entry.text("group") == "New Zealand"]
