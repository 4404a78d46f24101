"""The biomass removed from the land that is cleared (chapter 4, section 4, and Table 33)."""

from ...factors.catalogues import entry_names
from ...model.sheets.concept import WORKS
from ...model.wording import figure
from .bill import Bill
from .road import require
from .tables import by_symbol

COVERS = (1, 2)
M2_PER_HA = 10_000


def add_land_use(bill: Bill) -> None:
    context, road, form = bill.context, bill.road, bill.road.form
    cleared = bill.given("CGA") / M2_PER_HA
    level = form.text("Biomass level") or "Average"
    for number in COVERS:
        name, share, area = f"Land cover {number}", f"Land cover {number} share", f"LCA{number}"
        own_biomass, own_area = f"ILCT{number}" in bill.entered, area in bill.entered
        if not (form.text(name) or road.share(share) or own_area):
            continue
        if not own_biomass:
            require(context, form, name, "it has an area")
        if not own_area and require(context, form, share, f"{name} is chosen") and "CGA" not in bill.entered:
            message = f"Land cover needs an area. On {WORKS.name}, enter {by_symbol()['CGA'].item} in m²."
            context.error("missing-value", form.cell(share), message)
        cover = context.find(entry_names("Land covers"), form, name, "a land cover of ROADEO's Table 33")
        working = f"{cover.item}, {level.lower()}" if cover else "No land cover chosen"
        bill.suggest(f"ILCT{number}", float(cover.text(level)) if cover else 0.0, working, form.cell(name))
        working = f"{figure(cleared)} ha x {road.percent(share)}"
        bill.suggest(area, cleared * road.share(share), working, form.cell(share))
    if (total := sum(form.number(f"Land cover {number} share") or 0 for number in COVERS)) > 100:
        message = f"The two land covers add up to {figure(total)}% of the area. Lower one, to make 100% or less."
        context.error("out-of-range", form.cell(f"Land cover {COVERS[-1]} share"), message)
