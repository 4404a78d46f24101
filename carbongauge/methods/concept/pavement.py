"""Layer volumes (Table 15), the materials in them (Table 16), and overlays (chapter 4, section 1.2.2)."""

from collections import defaultdict

from ...model.sheets.concept import CONCEPT_WORKS, LANE_WIDTH, OVERLAY_TYPE, REHABILITATION
from ...model.sums import stable_sum
from ...model.wording import format_number
from .bill import ConceptQuantities
from .equations import surface_width_m
from .road import SIDES
from .tables import LAYERS, by_symbol, coefficient, correction, rates_of, symbol_of

_THINNEST_MM, _THICKEST_MM = 2, 2000


def add_pavements(bill: ConceptQuantities) -> None:
    _main_layers(bill)
    _other_layers(bill)
    rock = bill["HRRP"]
    for prefix in ("V", "OV"):
        rock = _materials(bill, prefix, rock)
    _overlay(bill)


def _thickness_m(bill: ConceptQuantities, symbol: str) -> float:
    millimetres = bill.given(symbol)
    if millimetres and not _THINNEST_MM <= millimetres <= _THICKEST_MM:
        bill.error(
            "out-of-range",
            bill.cell(symbol),
            f"{format_number(millimetres)} mm is not the thickness of a pavement layer. "
            f"Enter {_THINNEST_MM} to {_THICKEST_MM:,} mm, or check the unit beside it.",
        )
    return millimetres / 1000


def _layer(bill: ConceptQuantities, symbol: str, thickness: str, area: float, shown: str) -> None:
    depth = _thickness_m(bill, thickness) if area else 0.0
    if depth or symbol in bill.entered:
        bill.suggest(symbol, area * depth, f"{shown} x {format_number(depth)} m", bill.cell(thickness))


def _main_layers(bill: ConceptQuantities) -> None:
    road = bill.road
    lanes, (shoulder, median) = road.lanes * road[LANE_WIDTH], (road.paved(*side) for side in SIDES.values())
    share, margin = coefficient("surfaced shoulder"), coefficient("surface margin")
    surface = surface_width_m(lanes_m=lanes, shoulder_m=shoulder, surfaced=share, median_m=median, margin_m=margin)
    widths = {"lanes": lanes, "surface": surface, "base": bill["NCS"] + coefficient("base margin")}
    amenities = bill.given("WPA")
    for layer in LAYERS:
        finished = widths[by_symbol()[f"V{layer}"].text("width")]
        width, shown = road.new_width(finished)
        shown += f" x {format_number(road.length)} m"
        if amenities:
            shown = f"({shown} + {format_number(amenities)} m²)"
        _layer(bill, f"V{layer}", f"T{layer}", width * road.length + amenities, shown)
    if not any(bill[f"V{layer}"] for layer in LAYERS) and (amenities or road.works_type != REHABILITATION):
        _warn_of_no_layers(bill, "WPA" if road.works_type == REHABILITATION else "NPA", "Main road layers")


def _other_layers(bill: ConceptQuantities) -> None:
    area = bill.given("OPR")
    for layer in LAYERS:
        _layer(bill, f"OV{layer}", f"OT{layer}", area, f"{format_number(area)} m²")
    if area and not any(bill[f"OV{layer}"] for layer in LAYERS):
        _warn_of_no_layers(bill, "OPR", "Other roads")


def _warn_of_no_layers(bill: ConceptQuantities, area: str, group: str) -> None:
    bill.warn(
        "concept-gap",
        bill.cell(area),
        f"{format_number(bill[area])} m² of new pavement has no layers, so it is not counted. "
        f"Enter their thicknesses on {CONCEPT_WORKS.name}, under {group}.",
    )


def _materials(bill: ConceptQuantities, prefix: str, rock: float) -> float:
    """Adds up each material over the layers. Crushed `rock` stands in for quarried aggregate; returns what is left."""
    found: dict[str, list[tuple[str, float]]] = {}
    grades: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for layer in LAYERS:
        if bill[f"{prefix}{layer}"]:
            for rate in rates_of(f"L{layer}"):
                if name := rate.text("material"):
                    found.setdefault(name, []).append((f"{prefix}{layer}", bill.published(rate)))
                    grade = correction(symbol_of(rate)).get("item", "")
                    grades[name][grade] += bill[f"{prefix}{layer}"] * bill.published(rate)
    for entry in by_symbol().values():
        symbol, name = symbol_of(entry), entry.text("material")
        if not symbol.startswith(f"{prefix}_") or not (name in found or symbol in bill.entered):
            continue
        parts = found.get(name, [])
        volume = stable_sum(bill[layer] * share for layer, share in parts)
        working = " + ".join(f"{format_number(bill[layer])} x {format_number(share * 100)}%" for layer, share in parts)
        if volume:
            bill.grades[symbol] = {grade: part / volume for grade, part in grades[name].items()}
        if name == "Aggregate" and (reused := min(rock, volume)):
            volume, rock, working = (
                volume - reused,
                rock - reused,
                f"{working} - {format_number(reused)} of hard rock reused",
            )
        bill.suggest(symbol, volume, working, bill.cell(parts[0][0] if parts else "NPA"))
    return rock


def _overlay(bill: ConceptQuantities) -> None:
    area, form = bill["POA"], bill.road.form
    if area:
        bill.require(OVERLAY_TYPE, "there is an area to overlay")
    kind, cell = form.text(OVERLAY_TYPE) if area else "", form.cell(OVERLAY_TYPE)
    for symbol, wanted, depth in (("VBO", "Bituminous", "asphalt overlay"), ("VGO", "Gravel", "gravel overlay")):
        if kind == wanted:
            bill.suggest(
                symbol,
                area * coefficient(depth),
                f"{format_number(area)} m² x {format_number(coefficient(depth))} m",
                cell,
            )
        elif symbol in bill.entered:
            bill.suggest(symbol, 0.0, "Not the overlay type", cell)
    if kind == "Surface dressing" or "ASO" in bill.entered or "VSO" in bill.entered:
        dressed = area if kind == "Surface dressing" else 0.0
        dressed = bill.suggest("ASO", dressed, "POA" if dressed else "Not the overlay type", cell)
        _layer(bill, "VSO", "TSO", dressed, f"{format_number(dressed)} m²")
        if dressed and not (bill["TSO"] or "VSO" in bill.entered):
            bill.error(
                "missing-value",
                bill.cell("ASO"),
                f"The ROADEO manual gives no thickness for a surface dressing. On {CONCEPT_WORKS.name}, enter "
                f"{by_symbol()['TSO'].item} in mm.",
            )
