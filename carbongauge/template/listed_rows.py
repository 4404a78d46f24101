"""The rows that a catalogue sheet lists: what each says, which of its cells apply, and where entries go."""

from collections.abc import Callable
from typing import NamedTuple

from ..factors.catalogues import CatalogueRow, catalogue_rows
from ..model import Field, Sheet, col
from ..model.names import Names
from ..model.sheets import tagg
from .content import Entries

_COUNTRY_OF_GROUP = {"Australia": "AU", "New Zealand": "NZ"}


class TemplateRow(NamedTuple):
    """A row of a table. `entry` is its listed item, if it has one."""

    entry: CatalogueRow | None
    values: Entries


def _uses(word: str) -> Callable[[CatalogueRow], bool]:
    return lambda entry: any(word in rate.item for rate in entry.rates)


# Columns that mean something for only some of a sheet's items.
_APPLIES: dict[Field, Callable[[CatalogueRow], bool]] = {
    tagg.PLANT_LOAD: lambda entry: entry.text("group").endswith("plant"),
    **{column: _uses(column.name) for column in (tagg.CONCRETE, tagg.STEEL, tagg.AGGREGATE)},
    tagg.OWN_BIOMASS_CLASS: lambda entry: entry.text("group") == "Australia",
    tagg.CLEARING_TYPE: lambda entry: entry.text("group") == "New Zealand",
    tagg.WATTS: lambda entry: not entry.rates or bool(entry.text("watts")),
}


def applies(sheet: Sheet, field: Field, entry: CatalogueRow) -> bool:
    if sheet.name == tagg.WORKS.name and field in (col.HAUL, col.PAYLOAD):
        return any(rate.unit in ("t", "m3") for rate in entry.rates)
    return field not in _APPLIES or _APPLIES[field](entry)


def info_text(field: Field, entry: CatalogueRow) -> str:
    """What a grey column says about an item."""
    if field.name == col.GROUP.name:
        return entry.text("group") or entry.text("stage")
    if field.name != col.BASIS.name:
        return entry.text(field.name.lower()) or entry.text(field.name)
    basis = entry.text("basis")
    if entry.text("low") and entry.text("high"):
        return f"{basis}. Starts at {entry.text('low')}% lower and {entry.text('high')}% higher"
    return f"{basis} ({entry.source})" if basis else entry.source


def lay_out(sheet: Sheet, country: str, rows: list[Entries]) -> list[TemplateRow]:
    """The listed rows, each with the first of `rows` that names it, then the rest of `rows`."""
    listed = [
        entry
        for entry in (catalogue_rows(sheet.name) if sheet.listed else ())
        if country not in _COUNTRY_OF_GROUP.values() or _COUNTRY_OF_GROUP.get(entry.text("group"), country) == country
    ]
    lines = _place(listed, rows, None)
    first = _first_option(rows)
    # The option named first is the one reported, so moving rows up must not put another ahead of it.
    return lines if _first_option([line.values for line in lines]) == first else _place(listed, rows, first)


def _place(listed: list[CatalogueRow], rows: list[Entries], only_option: str | float | None) -> list[TemplateRow]:
    names: Names[CatalogueRow] = Names()
    for entry in listed:
        names.add(entry.item, entry)
    placed: dict[CatalogueRow, Entries] = {}
    others = []
    for row in rows:
        found = names.get(str(row.get(col.ITEM.name, ""))) if listed else None
        if found and found not in placed and (only_option is None or row.get(col.OPTION.name, "") in ("", only_option)):
            placed[found] = row
        else:
            others.append(TemplateRow(None, row))
    return [*(TemplateRow(entry, placed.get(entry, {})) for entry in listed), *others]


def _first_option(rows: list[Entries]) -> str | float:
    return next((row[col.OPTION.name] for row in rows if row.get(col.OPTION.name)), "")
