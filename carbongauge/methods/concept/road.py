"""The road that the Concept form describes, checked for what the method cannot do without."""

from dataclasses import dataclass

from ...model.finding import Cell
from ...model.inputs import Form
from ...model.sheets.concept import CONCEPT, NEW_ALIGNMENT, PAVED, REHABILITATION, WIDENING
from ...model.wording import figure, listing
from ..context import Context

METRES_PER_KM = 1000


@dataclass(frozen=True)
class Road:
    """Lengths and widths are in metres."""

    form: Form
    works_type: str
    road_type: str
    length: float
    length_cell: Cell
    tunnel: float
    lanes: float
    lane_width: float
    shoulder: float
    median: float
    existing: float  # 0 for a new alignment

    @property
    def paved_shoulder(self) -> float:
        return self.shoulder if self.form.text("Shoulder type") == PAVED else 0.0

    @property
    def paved_median(self) -> float:
        return self.median if self.form.text("Median type") == PAVED else 0.0

    def share(self, name: str) -> float:
        """A (%) field as a fraction. Blank is none."""
        return (self.form.number(name) or 0.0) / 100

    def percent(self, name: str) -> str:
        """A (%) field as a working shows it."""
        return f"{figure(self.form.number(name) or 0.0)}%"

    def new_width(self, width: float) -> tuple[float, str]:
        """How much of a finished width has to be built, and the working."""
        if self.works_type == REHABILITATION:
            return 0.0, "0 m (rehabilitation)"
        if self.works_type == WIDENING:
            return max(width - self.existing, 0.0), f"({figure(width)} - {figure(self.existing)}) m"
        return width, f"{figure(width)} m"


def require(context: Context, form: Form, name: str, because: str) -> bool:
    """Whether a field is filled in. If it is not, that is an error, unless the reader has refused its entry."""
    if name in form.values:
        return True
    cell = form.cell(name)
    if name not in form.cells or not any(finding.cell == str(cell) for finding in context.inputs.findings):
        field = CONCEPT.by_name[name]
        what = listing(field.choices, "or") if field.choices else f"it in {field.unit}" if field.unit else "it"
        context.error("missing-value", cell, f"{name} is blank, and {because}. Enter {what}.")
    return False


def read_road(context: Context, form: Form) -> Road | None:
    """None, with errors, if the form lacks something essential."""
    works_type = form.text("Works type")
    needed = dict.fromkeys(("Works type", "Road type"), "a concept estimate needs it")
    length_form, lanes_form = (form if name in form.values else context.project for name in ("Road length", "Lanes"))
    shared = ["Road length"]
    if works_type != REHABILITATION:
        shared.append("Lanes")
        needed["Lane width"] = "the cross-section needs it"
        needed |= {f"{part} type": f"there is a {part.lower()}" for part in _parts_with_width(form)}
    needed |= {name: "so is the Project sheet's" for name in shared if name not in context.project.values}
    if works_type in (WIDENING, REHABILITATION):
        needed |= dict.fromkeys(("Existing width", "Overlay type"), f"the works type is {works_type}")
    blank = [name for name, because in needed.items() if not require(context, form, name, because)]
    if blank:
        return None
    road = Road(
        form,
        works_type,
        form.text("Road type"),
        (length_form.number("Road length") or 0.0) * METRES_PER_KM,
        length_form.cell("Road length"),
        (form.number("Length in tunnel") or 0.0) * METRES_PER_KM,
        lanes_form.number("Lanes") or 0.0,
        form.number("Lane width") or 0.0,
        form.number("Shoulder width") or 0.0,
        form.number("Median width") or 0.0,
        0.0 if works_type == NEW_ALIGNMENT else form.number("Existing width") or 0.0,
    )
    _check(context, road)
    return road


def _parts_with_width(form: Form) -> list[str]:
    return [part for part in ("Shoulder", "Median") if form.number(f"{part} width")]


def _check(context: Context, road: Road) -> None:
    form = road.form
    if road.tunnel > road.length:
        context.error(
            "out-of-range",
            form.cell("Length in tunnel"),
            f"{figure(road.tunnel / METRES_PER_KM)} km of tunnel is more than the road's "
            f"{figure(road.length / METRES_PER_KM)} km. Enter both in km.",
        )
    if road.works_type != NEW_ALIGNMENT and not road.existing:
        context.error(
            "out-of-range",
            form.cell("Existing width"),
            f"Existing width is 0, and the works type is {road.works_type}. Enter the old road's width in m, "
            f"or choose {NEW_ALIGNMENT}.",
        )
    if road.works_type == NEW_ALIGNMENT and form.number("Existing width"):
        context.ignored(form, "Existing width", f"the works type is {NEW_ALIGNMENT}")
    for name in ("Road length", "Lanes"):
        here, there = form.number(name), context.project.number(name)
        if here and there and here != there:
            context.note(
                "concept-differs",
                form.cell(name),
                f"{name} is {figure(here)} here and {figure(there)} on the Project sheet. The concept estimate "
                "uses this one; results per km and per lane-km use the other.",
            )
