"""The biomass removed from the land that is cleared (chapter 4, section 4, and Table 33)."""

from ...factors.catalogues import entry_names
from ...model.sheets.concept import BIOMASS_LEVEL, CONCEPT_WORKS, LAND_COVERS
from ...model.sums import stable_sum
from ...model.wording import format_number
from ..context import look_up_name
from ..refusals import collect_findings, try_look_up
from .bill import ConceptQuantities
from .tables import by_symbol

_A_COVER = "a land cover of ROADEO's Table 33"
M2_PER_HA = 10_000


def add_land_use(bill: ConceptQuantities) -> None:
    road, form = bill.road, bill.road.form
    cleared = bill.given("CGA") / M2_PER_HA
    level = form.text(BIOMASS_LEVEL) or "Average"
    for number, (name, share) in LAND_COVERS.items():
        area = f"LCA{number}"
        own_biomass, own_area = f"ILCT{number}" in bill.entered, area in bill.entered
        if not (form.text(name) or road.share(share) or own_area):
            continue
        if not own_biomass:
            bill.require(name, "it has an area")
        if not own_area and bill.require(share, f"{name.name} is chosen") and "CGA" not in bill.entered:
            message = f"Land cover needs an area. On {CONCEPT_WORKS.name}, enter {by_symbol()['CGA'].item} in m²."
            bill.error("missing-value", form.cell(share), message)
        cover, faults = collect_findings(try_look_up(look_up_name, entry_names(name.offers), form, name, _A_COVER))
        bill.findings += faults
        working = f"{cover.item}, {level.lower()}" if cover else "No land cover chosen"
        bill.suggest(f"ILCT{number}", float(cover.text(level)) if cover else 0.0, working, form.cell(name))
        working = f"{format_number(cleared)} ha x {road.percent(share)}"
        bill.suggest(area, cleared * road.share(share), working, form.cell(share))
    if (total := stable_sum(form.number(share) or 0 for _, share in LAND_COVERS.values())) > 100:
        message = f"The two land covers add up to {format_number(total)}% of the area. Lower one, to make 100% or less."
        bill.error("out-of-range", form.cell(share), message)
