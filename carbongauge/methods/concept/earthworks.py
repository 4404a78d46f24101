"""The cross-section, the areas that follow from it, and the balance of cut and fill."""

from ...model.sheets import concept
from ...model.sums import stable_sum
from ...model.wording import format_number
from .bill import ConceptQuantities
from .equations import binder_t, cross_section_m, cut_and_fill_m3, formation_m2
from .tables import coefficient

_SPLIT_BY = (concept.PROFILE, concept.ROCK, concept.CUT_REUSED)
_ROUNDING = 1.001  # an override may be a rounded copy of the suggested value


def add_areas(bill: ConceptQuantities) -> None:
    road, cell = bill.road, bill.road.length_cell
    lane, shoulder, median = road[concept.LANE_WIDTH], road[concept.SHOULDER_WIDTH], road[concept.MEDIAN_WIDTH]
    working = (
        f"{format_number(road.lanes)} x {format_number(lane)} + 2 x {format_number(shoulder)} + {format_number(median)}"
    )
    section = cross_section_m(lanes=road.lanes, lane_m=lane, shoulder_m=shoulder, median_m=median)
    if road.works_type == concept.REHABILITATION:
        section, working = road.existing, "The existing width"
    section = bill.suggest("NCS", section, working, road.form.cell(concept.LANE_WIDTH))
    if road.works_type == concept.WIDENING and section <= road.existing:
        bill.error(
            "out-of-range",
            road.form.cell(concept.EXISTING_WIDTH),
            f"The existing {format_number(road.existing)} m is no less than the new cross-section of "
            f"{format_number(section)} m. "
            "Enter the lanes, shoulders and median of the finished road, or choose Rehabilitation.",
        )
    width, shown = road.new_width(section)
    allowance = coefficient("area allowance")
    for symbol, length in (("NPA", road.length), ("SGP", max(road.length - road.tunnel, 0.0))):
        area = formation_m2(width_m=width, length_m=length, allowance=allowance)
        bill.suggest(symbol, area, f"{format_number(allowance)} x {shown} x {format_number(length)} m", cell)
    bill.suggest(
        "POA", road.existing * road.length, f"{format_number(road.existing)} m x {format_number(road.length)} m", cell
    )


def add_earthworks(bill: ConceptQuantities) -> None:
    road = bill.road
    volume = bill.given("V")
    (cut, fill), shown = (
        cut_and_fill_m3(earthworks_m3=volume, profile=road.share(concept.PROFILE)),
        road.percent(concept.PROFILE),
    )
    cut = bill.suggest("CUT", cut, f"{format_number(volume)} x (1 - {shown}) / 2", bill.cell("V"))
    fill = bill.suggest("FIL", fill, f"{format_number(volume)} x (1 + {shown}) / 2", bill.cell("V"))
    splits = volume and not (bill.quantity("CUT").overridden and bill.quantity("FIL").overridden)
    for field, needed in zip(_SPLIT_BY, (splits, cut, cut), strict=True):
        if needed:
            bill.require(field, "it is needed to split the earthworks")
    _balance(bill, cut, fill)
    _treat(bill)


def _balance(bill: ConceptQuantities, cut: float, fill: float) -> None:
    """Reuse is capped at what exists and what is needed. The rest of the cut goes to disposal."""
    road, cell = bill.road, bill.cell("CUT")
    rock = cut * road.share(concept.ROCK)
    soil = cut - rock
    soil_shown = f"{format_number(cut)} x (1 - {road.percent(concept.ROCK)})"
    rock_shown = f"{format_number(cut)} x {road.percent(concept.ROCK)}"

    def reuse(symbol: str, wanted: float, working: str, most: float, what: str) -> float:
        most = max(most, 0.0)
        if wanted > most:
            working += f", capped at the {format_number(most)} m³ of {what}"
        return bill.suggest(symbol, max(min(wanted, most), 0.0), working, cell)

    def rest(symbol: str, total: float, shown: str, *less: float) -> None:
        working = " - ".join((shown, *map(format_number, less)))
        # Rounding keeps a balance that is exactly nil from leaving a speck of a flow.
        left = max(round(total - stable_sum(less), 6), 0.0)
        bill.suggest(symbol, left, working, bill.cell("FIL") if symbol == "FBP" else cell)

    reused = reuse(
        "CUR", soil * road.share(concept.CUT_REUSED), f"{soil_shown} x {road.percent(concept.CUT_REUSED)}", fill, "fill"
    )
    rest("CUE", soil, soil_shown, reused)
    depth = coefficient("rock in pavement")
    crushed = reuse(
        "HRRP", depth * bill["NPA"], f"{format_number(depth)} m x {format_number(bill['NPA'])}", rock, "rock"
    )
    rock_fill = reuse(
        "HRRF", rock - crushed, f"{rock_shown} - {format_number(crushed)}", fill - reused, "fill still needed"
    )
    rest("HRE", rock, rock_shown, crushed, rock_fill)
    rest("FBP", fill, format_number(fill), reused, rock_fill)
    _check_balance(bill, ("CUR", "CUE"), soil, "soil that is cut")
    _check_balance(bill, ("HRRP", "HRRF", "HRE"), rock, "rock that is cut")
    _check_balance(bill, ("CUR", "HRRF", "FBP"), fill, "fill")


def _check_balance(bill: ConceptQuantities, parts: tuple[str, ...], whole: float, what: str) -> None:
    total = stable_sum(bill[symbol] for symbol in parts)
    overridden = [symbol for symbol in parts if bill.quantity(symbol).overridden]
    if overridden and whole and not whole / _ROUNDING <= total <= whole * _ROUNDING:
        bill.warn(
            "concept-balance",
            bill.cell(overridden[0]),
            f"{' + '.join(parts)} is {format_number(total)} m³, but there is {format_number(whole)} m³ of {what}. "
            "Your numbers are used as they are. Check them, or override the others too.",
        )


def _treat(bill: ConceptQuantities) -> None:
    """Chapter 4, section 1.1."""
    road = bill.road
    embankment = bill.suggest(
        "VET",
        bill["CUR"] * road.share(concept.EMBANKMENT_TREATED),
        f"{format_number(bill['CUR'])} x {road.percent(concept.EMBANKMENT_TREATED)}",
        road.form.cell(concept.EMBANKMENT_TREATED),
    )
    depth = coefficient("treatment depth")
    subgrade = bill["SGP"] * road.share(concept.SUBGRADE_TREATED) * depth
    shown = f"{format_number(bill['SGP'])} x {road.percent(concept.SUBGRADE_TREATED)} x {format_number(depth)} m"
    bill.suggest("VST", subgrade, shown, road.form.cell(concept.SUBGRADE_TREATED))
    in_subgrade, in_embankment = coefficient("subgrade binder"), coefficient("embankment binder")
    bill.suggest(
        "MHB",
        binder_t(subgrade_m3=subgrade, subgrade_t_per_m3=in_subgrade, fill_m3=embankment, fill_t_per_m3=in_embankment),
        f"{shown} x {format_number(in_subgrade)} + {format_number(embankment)} x {format_number(in_embankment)}",
        bill.cell("VET") if embankment else road.form.cell(concept.SUBGRADE_TREATED),
    )
