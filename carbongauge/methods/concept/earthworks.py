"""The cross-section, the areas that follow from it, and the balance of cut and fill.

The abridged manual prints only the binder's equation. The rest are derived from its Table 6.
"""

from ...model.sheets.concept import REHABILITATION, WIDENING
from ...model.wording import figure
from .bill import Bill
from .road import require
from .tables import coefficient

_SPLIT_BY = ("Longitudinal profile", "Rock", "Cut reused")
_ROUNDING = 1.001  # an override may be a rounded copy of the suggested value


def add_areas(bill: Bill) -> None:
    road, cell = bill.road, bill.road.length_cell
    working = f"{figure(road.lanes)} x {figure(road.lane_width)} + 2 x {figure(road.shoulder)} + {figure(road.median)}"
    section = road.lanes * road.lane_width + 2 * road.shoulder + road.median
    if road.works_type == REHABILITATION:
        section, working = road.existing, "The existing width"
    section = bill.suggest("NCS", section, working, road.form.cell("Lane width"))
    if road.works_type == WIDENING and section <= road.existing:
        bill.context.error(
            "out-of-range",
            road.form.cell("Existing width"),
            f"The existing {figure(road.existing)} m is no less than the new cross-section of {figure(section)} m. "
            "Enter the lanes, shoulders and median of the finished road, or choose Rehabilitation.",
        )
    width, shown = road.new_width(section)
    allowance = coefficient("area allowance")
    for symbol, length in (("NPA", road.length), ("SGP", max(road.length - road.tunnel, 0.0))):
        bill.suggest(symbol, allowance * width * length, f"{figure(allowance)} x {shown} x {figure(length)} m", cell)
    bill.suggest("POA", road.existing * road.length, f"{figure(road.existing)} m x {figure(road.length)} m", cell)


def add_earthworks(bill: Bill) -> None:
    road = bill.road
    volume = bill.given("V")
    profile, shown = road.share("Longitudinal profile"), road.percent("Longitudinal profile")
    cut = bill.suggest("CUT", volume * (1 - profile) / 2, f"{figure(volume)} x (1 - {shown}) / 2", bill.cell("V"))
    fill = bill.suggest("FIL", volume * (1 + profile) / 2, f"{figure(volume)} x (1 + {shown}) / 2", bill.cell("V"))
    splits = volume and not (bill.quantity("CUT").overridden and bill.quantity("FIL").overridden)
    for name, needed in zip(_SPLIT_BY, (splits, cut, cut), strict=True):
        if needed:
            require(bill.context, road.form, name, "it is needed to split the earthworks")
    _balance(bill, cut, fill)
    _treat(bill)


def _balance(bill: Bill, cut: float, fill: float) -> None:
    """Reuse is capped at what exists and what is needed. The rest of the cut goes to disposal."""
    road, cell = bill.road, bill.cell("CUT")
    rock = cut * road.share("Rock")
    soil = cut - rock
    soil_shown = f"{figure(cut)} x (1 - {road.percent('Rock')})"
    rock_shown = f"{figure(cut)} x {road.percent('Rock')}"

    def reuse(symbol: str, wanted: float, working: str, most: float, what: str) -> float:
        most = max(most, 0.0)
        if wanted > most:
            working += f", capped at the {figure(most)} m³ of {what}"
        return bill.suggest(symbol, max(min(wanted, most), 0.0), working, cell)

    def rest(symbol: str, total: float, shown: str, *less: float) -> None:
        working = " - ".join((shown, *map(figure, less)))
        # Rounding keeps a balance that is exactly nil from leaving a speck of a flow.
        left = max(round(total - sum(less), 6), 0.0)
        bill.suggest(symbol, left, working, bill.cell("FIL") if symbol == "FBP" else cell)

    reused = reuse("CUR", soil * road.share("Cut reused"), f"{soil_shown} x {road.percent('Cut reused')}", fill, "fill")
    rest("CUE", soil, soil_shown, reused)
    depth = coefficient("rock in pavement")
    crushed = reuse("HRRP", depth * bill["NPA"], f"{figure(depth)} m x {figure(bill['NPA'])}", rock, "rock")
    rock_fill = reuse("HRRF", rock - crushed, f"{rock_shown} - {figure(crushed)}", fill - reused, "fill still needed")
    rest("HRE", rock, rock_shown, crushed, rock_fill)
    rest("FBP", fill, figure(fill), reused, rock_fill)
    _check_balance(bill, ("CUR", "CUE"), soil, "soil that is cut")
    _check_balance(bill, ("HRRP", "HRRF", "HRE"), rock, "rock that is cut")
    _check_balance(bill, ("CUR", "HRRF", "FBP"), fill, "fill")


def _check_balance(bill: Bill, parts: tuple[str, ...], whole: float, what: str) -> None:
    total = sum(bill[symbol] for symbol in parts)
    overridden = [symbol for symbol in parts if bill.quantity(symbol).overridden]
    if overridden and whole and not whole / _ROUNDING <= total <= whole * _ROUNDING:
        bill.context.warn(
            "concept-balance",
            bill.cell(overridden[0]),
            f"{' + '.join(parts)} is {figure(total)} m³, but there is {figure(whole)} m³ of {what}. "
            "Your numbers are used as they are. Check them, or override the others too.",
        )


def _treat(bill: Bill) -> None:
    """Chapter 4, section 1.1."""
    road = bill.road
    embankment = bill.suggest(
        "VET",
        bill["CUR"] * road.share("Embankment treated"),
        f"{figure(bill['CUR'])} x {road.percent('Embankment treated')}",
        road.form.cell("Embankment treated"),
    )
    depth = coefficient("treatment depth")
    subgrade = bill["SGP"] * road.share("Subgrade treated") * depth
    shown = f"{figure(bill['SGP'])} x {road.percent('Subgrade treated')} x {figure(depth)} m"
    bill.suggest("VST", subgrade, shown, road.form.cell("Subgrade treated"))
    in_subgrade, in_embankment = coefficient("subgrade binder"), coefficient("embankment binder")
    bill.suggest(
        "MHB",
        subgrade * in_subgrade + embankment * in_embankment,
        f"{shown} x {figure(in_subgrade)} + {figure(embankment)} x {figure(in_embankment)}",
        bill.cell("VET") if embankment else road.form.cell("Subgrade treated"),
    )
