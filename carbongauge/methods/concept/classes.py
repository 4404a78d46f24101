"""Traffic and subgrade classes (Tables 11 to 14), with which the user looks up layers in a pavement catalogue."""

from collections.abc import Iterator

from ...model import Field
from ...model.sheets.concept import CATALOGUE, DESIGN_TRAFFIC, RIGID, SUBGRADE_CBR, SUBGRADE_SOIL, WATER_TABLE
from ...model.wording import format_number
from ..refusals import warn_if_filled
from .bill import ConceptQuantities
from .equations import traffic_index
from .result import DesignClass
from .tables import class_of, coefficient, pavement_catalogue, subgrade_of


def design_classes(bill: ConceptQuantities) -> tuple[DesignClass, ...]:
    form = bill.road.form
    rigid = form.text(CATALOGUE) == RIGID
    wanted: list[tuple[str, Field, str, float, str]] = []
    if traffic := form.number(DESIGN_TRAFFIC):
        roads = {"Traffic class": traffic}
        if bill["OPR"]:
            roads["Traffic class of other roads"] = traffic * coefficient("other roads traffic")
        for name, loading in roads.items():
            shown = f"{format_number(loading)} million ESA"
            if rigid:
                times, power = coefficient("traffic index scale"), coefficient("traffic index power")
                index = traffic_index(million_esa=loading, scale=times, power=power)
                wanted.append((name, DESIGN_TRAFFIC, "traffic index", index, f"{shown}: traffic index {index:.1f}"))
            else:
                wanted.append((name, DESIGN_TRAFFIC, "traffic", loading, shown))
    if cbr := form.number(SUBGRADE_CBR):
        scale = "rigid subgrade" if rigid else "subgrade"
        wanted.append(("Subgrade class", SUBGRADE_CBR, scale, cbr, f"CBR {format_number(cbr)}%"))

    classes = []
    for name, field, scale, value, shown in wanted:
        if found := class_of(scale, value):
            classes.append(DesignClass(name, found["class"], shown, found["source"]))
        else:
            bill.warn(
                "concept-class",
                form.cell(field),
                f"{shown} is outside ROADEO's classes for this type of pavement, so its catalogue does not apply. "
                "Take the layer thicknesses from a pavement design.",
            )
    if SUBGRADE_SOIL in form or WATER_TABLE in form:
        classes += _from_soil(bill, "the CBR gives the class" if cbr else "concrete needs a CBR" if rigid else "")
    if pavement := form.text(CATALOGUE):
        catalogue = pavement_catalogue(pavement)
        classes.append(
            DesignClass("Pavement type", pavement, f"Layers are in {catalogue}", "ROADEO manual 2011, Table 9")
        )
    return tuple(classes)


def _from_soil(bill: ConceptQuantities, why_not: str) -> Iterator[DesignClass]:
    form, fields = bill.road.form, (SUBGRADE_SOIL, WATER_TABLE)
    if why_not:
        bill.findings += (finding for field in fields for finding in warn_if_filled(form, field, why_not))
    elif all(bill.require(field, "the subgrade class needs it") for field in fields):
        soil, depth = form.text(SUBGRADE_SOIL), bill.road[WATER_TABLE]
        name, source = subgrade_of(soil, depth)
        yield DesignClass("Subgrade class", name, f"{soil}, water table at {format_number(depth)} m", source)
