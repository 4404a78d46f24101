"""ROADEO's two stages: from the road to a bill of quantities, and from that to flows."""

from dataclasses import dataclass

from ...factors.catalogues import Entry, entries
from ...model.flow import Flow, Origin
from ...model.sheets.concept import CONCEPT, WORKS
from ...model.terms import CONSTRUCTION
from ...model.wording import figure, listing
from ..context import Context
from . import checks
from .bill import Bill, Quantity, read_entered
from .classes import DesignClass, design_classes
from .earthworks import add_areas, add_earthworks
from .land_use import COVERS, M2_PER_HA, add_land_use
from .pavement import add_pavements
from .road import read_road
from .supply import flow_of, item_flows
from .tables import LISTED_SHEETS, by_symbol, symbol_of


@dataclass(frozen=True)
class ConceptEstimate:
    flows: list[Flow]
    quantities: tuple[Quantity, ...]
    classes: tuple[DesignClass, ...]
    limits: tuple[str, ...]
    description: str  # the road in one line


def concept_estimate(context: Context) -> ConceptEstimate | None:
    """None if the concept sheets are absent or unused, or lack something essential, which is then an error."""
    form = context.inputs.forms.get(CONCEPT.name)
    rows = [row for sheet in LISTED_SHEETS for row in context.inputs.rows(sheet)]
    if not rows and not (form and form.values):
        return None
    entered = read_entered(context)
    if form is None:
        context.error(
            "missing-sheet",
            rows[0].cell("Quantity"),
            f"This needs the {CONCEPT.name} sheet, which the workbook lacks. "
            "Make a copy that has it with: carbongauge new COPY.xlsx --from THIS.xlsx --with concept",
        )
        return None
    if (road := read_road(context, form)) is None:
        return None
    bill = Bill(context, road, entered)
    add_areas(bill)
    add_earthworks(bill)
    add_pavements(bill)
    add_land_use(bill)
    for entry in entries(WORKS.name):
        if entry.text("component"):
            bill.given(symbol_of(entry))
    flows = _flows(bill)

    missing = checks.not_estimated(bill)
    checks.report_gaps(bill, missing)
    checks.report_errata(bill, flows)
    checks.report_overlaps(bill, flows)
    bill.warn_of_unused()
    gaps = [f"Nothing was entered, and so nothing is counted, for {listing(missing, 'or')}."] if missing else []
    return ConceptEstimate(
        flows,
        bill.quantities,
        design_classes(bill),
        (*gaps, *checks.LIMITS),
        f"{road.road_type}, {road.works_type.lower()}, {figure(road.length / 1000)} km",
    )


def _flows(bill: Bill) -> list[Flow]:
    biomass_of = {f"LCA{number}": f"ILCT{number}" for number in COVERS}
    paved_m2 = sum(bill[symbol] for symbol in ("NPA", "OPR", "WPA"))
    paved_m2 += bill["POA"] if bill.road.form.text("Overlay type") != "None" else 0.0
    flows: list[Flow] = []
    for symbol, entry in by_symbol().items():
        if not (entry.text("component") and bill[symbol]):
            continue
        origin = _origin(bill, entry)
        if origin.pavement:
            origin = origin._replace(paved_m2=paved_m2)
        if symbol in biomass_of:
            biomass = bill.quantity(biomass_of[symbol])
            table = f"Your own rate, {biomass.cell}" if biomass.overridden else biomass.source
            working = f"{figure(biomass.value)} t/ha of dry matter ({biomass.working})"
            found = flow_of(bill, origin, "Above-ground Biomass", "t", biomass.value, table=table, working=working)
        else:
            found = item_flows(bill, entry, origin)
        if found and origin.pavement:
            paved_m2 = 0.0
        flows += found
    return flows


def _origin(bill: Bill, entry: Entry) -> Origin:
    quantity = bill.quantity(symbol_of(entry))
    extents = {"CGA": quantity.value / M2_PER_HA, "LBR": quantity.value, "TEA": quantity.value, "TLV": quantity.value}
    return Origin(
        quantity.cell,
        entry.item,
        quantity.value,
        entry.unit,
        CONSTRUCTION,
        entry.text("activity"),
        data_source=quantity.data_source,
        question=entry.text("question"),
        extent=extents.get(quantity.symbol, 0.0),
        pavement=entry.text("activity") == "Pavements",
        earthworks_m3=quantity.value if quantity.symbol in ("CUT", "FBP") else 0.0,
        component=entry.text("component"),
    )
