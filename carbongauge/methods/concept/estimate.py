"""ROADEO's two stages: from the road to a bill of quantities, and from that to flows."""

from ...factors.catalogues import CatalogueRow, catalogue_rows
from ...model import Extent, Flow, Origin, col, error
from ...model.sheets.concept import CONCEPT, CONCEPT_WORKS, LAND_COVERS, OVERLAY_TYPE
from ...model.sums import stable_sum
from ...model.terms import CONSTRUCTION
from ...model.wording import format_number, join_words
from ..context import Context
from ..details import is_used
from ..refusals import WithFindings
from . import checks
from .bill import ConceptQuantities, can_mend, read_entered
from .classes import design_classes
from .earthworks import add_areas, add_earthworks
from .land_use import M2_PER_HA, add_land_use
from .pavement import add_pavements
from .result import ConceptEstimate
from .road import read_road
from .supply import biomass_flows, item_flows
from .tables import LISTED_SHEETS, by_symbol, symbol_of


def concept_estimate(context: Context) -> WithFindings[ConceptEstimate | None]:
    """None if the concept sheets are absent or unused, or lack something essential, which is then an error."""
    form = context.inputs.forms.get(CONCEPT.name)
    rows = [row for sheet in LISTED_SHEETS for row in context.inputs.rows(sheet)]
    if not rows and not (form and form.values):
        return None
    entered = yield from read_entered(context)
    if form is None:
        yield error(
            "missing-sheet",
            rows[0].cell(col.QUANTITY),
            f"This needs the {CONCEPT.name} sheet, which the workbook lacks. "
            "Carry it over with the concept sheets, on the page or by carbongauge new --from and --with concept.",
        )
        return None
    if (road := (yield from read_road(context, form))) is None:
        return None
    mended = context.corrects_errata and can_mend(context)
    bill, other = (ConceptQuantities(context, road, entered, corrected=side) for side in (mended, not mended))
    flows = _flows(bill)
    # The other bill only gives the tonnes at stake in the manual's faults.
    unused = [flow for flow in _flows(other) if not is_used(flow)]

    missing = checks.not_estimated(bill)
    bill.warn_of_unused()
    classes = design_classes(bill)
    yield from (*bill.findings, *checks.gaps(bill, missing), *checks.overlaps(bill, flows))
    gaps = [f"Nothing was entered, and so nothing is counted, for {join_words(missing, 'or')}."] if missing else []
    description = f"{road.road_type}, {road.works_type.lower()}, {format_number(road.length / 1000)} km"
    return ConceptEstimate(
        [*filter(is_used, flows), *unused], bill.quantities, classes, (*gaps, *checks.LIMITS), description
    )


def _flows(bill: ConceptQuantities) -> list[Flow]:
    for add in (add_areas, add_earthworks, add_pavements, add_land_use):
        add(bill)
    for entry in catalogue_rows(CONCEPT_WORKS.name):
        if entry.text("component"):
            bill.given(symbol_of(entry))
    biomass_of = {f"LCA{number}": f"ILCT{number}" for number in LAND_COVERS}
    paved_m2 = stable_sum(bill[symbol] for symbol in ("NPA", "OPR", "WPA"))
    paved_m2 += bill["POA"] if bill.road.form.text(OVERLAY_TYPE) != "None" else 0.0
    flows: list[Flow] = []
    for symbol, entry in by_symbol().items():
        if not (entry.text("component") and bill[symbol]):
            continue
        origin = _origin(bill, entry)
        if origin.pavement:
            origin = origin._replace(extent=Extent(paved_m2=paved_m2))
        cover = biomass_of.get(symbol)
        found = biomass_flows(bill, entry, origin, cover) if cover else item_flows(bill, entry, origin)
        if found and origin.pavement:
            paved_m2 = 0.0
        flows += found
    return flows


def _origin(bill: ConceptQuantities, entry: CatalogueRow) -> Origin:
    quantity = bill.quantity(symbol_of(entry))
    extents = {"CGA": quantity.value / M2_PER_HA, "LBR": quantity.value, "TEA": quantity.value, "TLV": quantity.value}
    dug = quantity.value if quantity.symbol in ("CUT", "FBP") else 0.0
    extent = Extent(extents.get(quantity.symbol, 0.0), earthworks_m3=dug)
    row = own.row if (own := bill.entered.get(quantity.symbol)) else bill.road.form
    origin = Origin(row, quantity.cell, entry.item, quantity.value, entry.unit, CONSTRUCTION, entry.text("activity"))
    return origin._replace(question=entry.text("question"), pavement=origin.activity == "Pavements", extent=extent)
