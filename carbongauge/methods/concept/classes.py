"""Traffic and subgrade classes (Tables 11 to 14), with which the user looks up layers in a pavement catalogue."""

from dataclasses import dataclass

from ...model.sheets.concept import RIGID
from ...model.wording import figure
from .bill import Bill
from .tables import class_of, coefficient, pavement_catalogue


@dataclass(frozen=True, slots=True)
class DesignClass:
    name: str
    value: str
    working: str
    source: str


def design_classes(bill: Bill) -> tuple[DesignClass, ...]:
    form = bill.road.form
    rigid = form.text("Pavement type") == RIGID
    wanted: list[tuple[str, str, str, float, str]] = []
    if traffic := form.number("Design traffic"):
        roads = {"Traffic class": traffic}
        if bill["OPR"]:
            roads["Traffic class of other roads"] = traffic * coefficient("other roads traffic")
        for name, loading in roads.items():
            shown = f"{figure(loading)} million ESA"
            if rigid:
                index = coefficient("traffic index scale") * loading ** coefficient("traffic index power")
                wanted.append((name, "Design traffic", "traffic index", index, f"{shown}: traffic index {index:.1f}"))
            else:
                wanted.append((name, "Design traffic", "traffic", loading, shown))
    if cbr := form.number("Subgrade CBR"):
        scale = "rigid subgrade" if rigid else "subgrade"
        wanted.append(("Subgrade class", "Subgrade CBR", scale, cbr, f"CBR {figure(cbr)}%"))

    classes = []
    for name, field, scale, value, shown in wanted:
        if found := class_of(scale, value):
            classes.append(DesignClass(name, found["class"], shown, found["source"]))
        else:
            bill.context.warn(
                "concept-class",
                form.cell(field),
                f"{shown} is outside ROADEO's classes for this type of pavement, so its catalogue does not apply. "
                "Take the layer thicknesses from a pavement design.",
            )
    if pavement := form.text("Pavement type"):
        catalogue = pavement_catalogue(pavement)
        classes.append(
            DesignClass("Pavement type", pavement, f"Layers are in {catalogue}", "ROADEO manual 2011, Table 9")
        )
    return tuple(classes)
