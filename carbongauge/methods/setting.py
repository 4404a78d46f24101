"""Chooses the factors for a project: its region, its factor set and its own factors."""

from dataclasses import replace

from ..factors.catalogues import entry_names
from ..factors.library import Library
from ..factors.sets import FactorShelf
from ..model.factor import Factor
from ..model.finding import error
from ..model.inputs import Inputs, Row
from ..model.terms import CATEGORY_OF_KIND, LEVEL_NOT_STATED, REGION_NAMES, REGIONS, country_of
from ..model.units import LITRES, find_unit
from ..model.wording import listing, quote
from .context import Context

OWN = "own"
_KINDS = {"Other fuel": "fuel", "Other material": "material"} | {kind.capitalize(): kind for kind in CATEGORY_OF_KIND}
_KG_PER_TONNE = 1000


def open_context(inputs: Inputs, shelf: FactorShelf) -> Context:
    """If the region or the set is wrong, a stand-in is used so that the other cells can still be checked."""
    project, findings = inputs.project, []
    region, typed = project.text("Region"), project.text("Factor set")
    name = shelf.find(typed)
    if typed and name is None:
        message = (
            f"{quote(typed)} is not a factor set that is installed. Enter {listing(shelf.names, 'or')}. "
            "For an agency's own set, put its folder beside this workbook, or give it with --factors."
        )
        findings.append(error("unknown-factor-set", project.cell("Factor set"), message))
    elif name and region not in ("", "Other") and country_of(region) not in shelf.load(name).countries:
        message = f"{name} has no factors for {REGION_NAMES[region]}. Enter {shelf.newest(region)} or tagg-2013."
        findings.append(error("wrong-factor-set", project.cell("Factor set"), message))
        name = None
    provisional = not (name and region)
    region = region or REGIONS[0]
    factor_set = shelf.load(name or shelf.newest(region))
    grid = "WA-NWIS" if region == "WA" and project.text("WA grid") == "NWIS" else region
    context = Context(inputs, Library(factor_set, grid), findings, provisional)
    if region != "WA":
        context.ignored(project, "WA grid", "the region is not WA")
    _add_grid_factor(context)
    for row in inputs.rows("Own factors"):
        _add_own_factor(context, row)
    return context


def _add_grid_factor(context: Context) -> None:
    kg_per_kwh = context.project.number("Grid factor")
    if context.library.region != "Other":
        context.ignored(context.project, "Grid factor", "the region has a published grid, which Own factors can change")
    elif kg_per_kwh is not None:
        scopes, cell = (None, kg_per_kwh / _KG_PER_TONNE, None), context.project.cell("Grid factor")
        source = "Grid factor on the Project sheet"
        factor = Factor("Electricity", "kWh", scopes, "electricity", LEVEL_NOT_STATED, source, own_cell=cell)
        context.library.add_own(replace(factor, origins=("", OWN, "")))


def _add_own_factor(context: Context, row: Row) -> None:
    library, typed = context.library, row.text("Item")
    if not typed:
        return
    cleared = entry_names("Vegetation").get(typed) if find_unit(row.text("Unit")).measure == "area" else None
    item = cleared.item if cleared else library.names.get(typed) or typed
    if (earlier := library.own.get(item)) and earlier.own_cell:
        message = f"{quote(item)} already has a factor in {earlier.own_cell}. Delete one, or rename it."
        context.error("duplicate-factor", row.cell("Item"), message)
        return
    published = library.described(item)
    unit = find_unit(row.text("Unit") or (published.unit if published else "t")).symbol
    one, two, three = (row.number(f"Scope {scope}") for scope in (1, 2, 3))
    first, second, third = ("" if scope is None else OWN for scope in (one, two, three))
    factor = Factor(
        item,
        unit,
        (one, two, three),
        published.kind if published else _KINDS.get(row.text("Kind")) or _likely_kind(unit, one, two),
        row.text("Data level") or LEVEL_NOT_STATED,
        row.text("Source"),
        origins=(first, second, third),
        own_cell=row.cell("Item"),
        density=row.number("Density"),
    )
    if published and context.conversion(unit, published.unit, item, row.cell("Unit"), factor) is None:
        factor = replace(factor, unit=published.unit)
    library.add_own(factor)


def _likely_kind(unit: str, scope1: float | None, scope2: float | None) -> str:
    """Where to report a new item whose Kind is blank. This moves it between rows, and never changes a factor."""
    measure = find_unit(unit).measure
    if measure == "energy":
        return "electricity" if scope2 and not scope1 else "fuel"
    if unit in LITRES and scope1:
        return "fuel"
    if unit == "ha":
        return "vegetation"
    by_measure = {"freight task": "transport", "passenger distance": "travel", "running time": "process"}
    return by_measure.get(measure, "process" if scope1 or scope2 else "material")
