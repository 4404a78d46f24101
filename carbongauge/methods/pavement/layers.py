"""Pavement layers, laid or milled, at construction and in the years of a maintenance schedule."""

from collections.abc import Iterator

from ...factors.conversions import Conversion, density
from ...model.factor import Factor
from ...model.flow import Flow, Origin
from ...model.inputs import Row
from ...model.terms import CATEGORY_OF_KIND, CONSTRUCTION, MAINTENANCE
from ...model.units import find_unit, ratio
from ...model.wording import figure, listing, quote
from ..context import Context, joined, module_of
from ..haulage import HAULED, haul_of, transport
from ..tagg.defaults import site_diesel

_MM_PER_M = 1000
_LATEST_COUNT = 1000  # a larger number of years is a date


def layer_flows(context: Context) -> Iterator[Flow | None]:
    rows = context.inputs.rows("Layers")
    unfuelled = [row for row in rows if "Plant fuel" not in row.values and row.text("Work") != "Mill"]
    if unfuelled and not context.inputs.rows("Plant"):
        message = (
            "No fuel is counted for laying layers whose Plant fuel is blank, though a pavement on the Works sheet "
            "includes it. Enter it here, or on the Plant or Quantities sheet."
        )
        context.note("method-limit", unfuelled[0].cell("Plant fuel"), message)
    for row in rows:
        if 0 < (mm := row.number("Thickness") or 0.0) < 1:
            message = f"{figure(mm)} mm is very thin. If that is in metres, enter {figure(mm * _MM_PER_M)}."
            context.warn("unit-slip", row.cell("Thickness"), message)
        factor = context.named_factor(row)
        if factor and (heavy := _density(context, row, factor)):
            for year in scheduled_years(context, row):
                yield from _flows(context, row, factor, heavy, year)


def scheduled_years(context: Context, row: Row) -> list[int]:
    """The years in which a row falls. The last year of the assessment period counts, and a later one does not."""
    years = row.years("Years") or (0,)
    if later := [year for year in years if year > context.period]:
        message = (
            f"Year {listing(map(str, later))} is after the {context.period}-year assessment period, so it is left out."
        )
        if max(later) > _LATEST_COUNT:
            message = f"{max(later)} looks like a calendar year. Enter years after opening, such as 10; 20; 30."
            context.error("out-of-range", row.cell("Years"), message)
        else:
            context.note("after-period", row.cell("Years"), message)
    return [year for year in years if year <= context.period]


def _density(context: Context, row: Row, factor: Factor) -> Conversion | None:
    if find_unit(factor.unit).measure not in ("mass", "volume", "area") or (
        not factor.own_cell and CATEGORY_OF_KIND[factor.kind] not in HAULED and factor.kind != "process"
    ):
        message = f"{quote(factor.item)} is not a material that a layer can be made of. Use the Quantities sheet."
        context.error("unknown-name", row.cell("Item"), message)
        return None
    given = row.number("Density")
    found = Conversion(given, f"{figure(given)} t/m³") if given else density(factor)
    if found is None:
        message = f"There is no published density for {quote(factor.item)}. Enter it in t/m³."
        context.error("missing-value", row.cell("Density"), message)
    return found


def _flows(context: Context, row: Row, factor: Factor, heavy: Conversion, year: int) -> Iterator[Flow | None]:
    stage, activity = (MAINTENANCE, "Major maintenance") if year else (CONSTRUCTION, "Pavements")
    milled = row.text("Work") == "Mill"
    name = f"Milling of {factor.item}" if milled else factor.item
    origin = context.origin(
        row, name, "m2", stage, activity, "Area", pavement=True, replaces=row.is_yes("Replaces default")
    )
    mm = row.number("Thickness") or 0.0
    t_per_m2 = Conversion(mm / _MM_PER_M * heavy.scale, f"{figure(mm)} mm at {heavy.working}")
    if milled:
        context.ignored(row, "Wastage", "nothing is ordered for milling")
        yield from taken_up(context, row, origin, factor, t_per_m2, (year, year))
        return
    wastage = row.number("Wastage") or 0.0
    # A factor for a cubic or square metre needs no density; the tonnes are then only for haulage.
    unit = next(unit for unit in ("t", "m3", "m2") if ratio(factor.unit, unit))
    per_m2 = {"t": t_per_m2, "m3": Conversion(mm / _MM_PER_M, f"{figure(mm)} mm"), "m2": Conversion(1)}[unit]
    working = joined(per_m2.working, f"{figure(wastage)}% wastage" if wastage else "")
    scale = per_m2.scale * (1 + wastage / 100)
    flow = context.flow(origin, factor, unit, scale=scale, working=working, years=(year, year))
    if flow and flow.scale and flow.category in HAULED:
        t_per_unit = t_per_m2.scale * (1 + wastage / 100) / flow.scale
        flow = flow._replace(haul=haul_of(context, row, factor, flow.module, t_per_unit))
    yield flow
    if "Plant fuel" in row.values:
        yield _plant_fuel(context, row, origin, t_per_m2, (year, year))


def taken_up(
    context: Context, row: Row, origin: Origin, material: Factor, tonnes: Conversion, years: tuple[int, int]
) -> Iterator[Flow | None]:
    """Milling or breaking out a material, and carting it away."""
    if "Plant fuel" in row.values:
        yield _plant_fuel(context, row, origin, tonnes, years)
    elif milling := context.factor("Milling", row.cell("Plant fuel")):
        yield context.flow(origin, milling, "t", scale=tonnes.scale, working=tonnes.working, years=years)
    module = module_of(origin.stage, "Waste")
    if haul := haul_of(context, row, material, module, 1.0):
        yield transport(Flow(origin, material, origin.quantity, origin.unit, 1, tonnes.scale, "", module, years), haul)


def _plant_fuel(context: Context, row: Row, origin: Origin, tonnes: Conversion, years: tuple[int, int]) -> Flow | None:
    litres = row.number("Plant fuel") or 0.0
    diesel = context.factor(site_diesel(context), row.cell("Plant fuel"))
    working = joined(tonnes.working, f"{figure(litres)} L/t")
    if diesel is None:
        return None
    return context.flow(origin, diesel, "L", scale=tonnes.scale * litres, working=working, years=years)
