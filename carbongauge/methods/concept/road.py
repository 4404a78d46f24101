"""The road that the Concept form describes, checked for what the method cannot do without."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...model import Cell, Field, Finding, Form, error, note
from ...model.sheets import concept
from ...model.sheets.project import LANES, ROAD_LENGTH
from ...model.wording import format_number, join_words
from ..context import Context
from ..refusals import WithFindings, warn_if_filled

METRES_PER_KM = 1000
SIDES = {
    "shoulder": (concept.SHOULDER_WIDTH, concept.SHOULDER_TYPE),
    "median": (concept.MEDIAN_WIDTH, concept.MEDIAN_TYPE),
}


@dataclass(frozen=True)
class Road:
    """Lengths and widths are in metres."""

    form: Form
    length: float
    length_cell: Cell
    lanes: float

    def __getitem__(self, field: Field) -> float:
        """A number of the form. Blank is none."""
        return self.form.number(field) or 0.0

    @property
    def works_type(self) -> str:
        return self.form.text(concept.WORKS_TYPE)

    @property
    def road_type(self) -> str:
        return self.form.text(concept.ROAD_TYPE)

    @property
    def tunnel(self) -> float:
        return self[concept.LENGTH_IN_TUNNEL] * METRES_PER_KM

    @property
    def existing(self) -> float:
        return 0.0 if self.works_type == concept.NEW_ALIGNMENT else self[concept.EXISTING_WIDTH]

    def paved(self, width: Field, surface: Field) -> float:
        return self[width] if self.form.text(surface) == concept.PAVED else 0.0

    def share(self, field: Field) -> float:
        """A (%) field as a fraction."""
        return self[field] / 100

    def percent(self, field: Field) -> str:
        """A (%) field as a working shows it."""
        return f"{format_number(self[field])}%"

    def new_width(self, width: float) -> tuple[float, str]:
        """How much of a finished width has to be built, and the working."""
        if self.works_type == concept.REHABILITATION:
            return 0.0, "0 m (rehabilitation)"
        if self.works_type == concept.WIDENING:
            return max(width - self.existing, 0.0), f"({format_number(width)} - {format_number(self.existing)}) m"
        return width, f"{format_number(width)} m"


def blank(context: Context, form: Form, field: Field, because: str) -> Iterator[Finding]:
    """An error if a field is not filled in, unless the reader has refused its entry."""
    cell, refused = form.cell(field), (finding.cell for finding in context.inputs.findings)
    if field not in form and (field.name not in form.cells or str(cell) not in refused):
        what = join_words(field.choices, "or") if field.choices else f"it in {field.unit}" if field.unit else "it"
        yield error("missing-value", cell, f"{field.name} is blank, and {because}. Enter {what}.")


def read_road(context: Context, form: Form) -> WithFindings[Road | None]:
    """None, with errors, if the form lacks something essential."""
    works_type = form.text(concept.WORKS_TYPE)
    needed = dict.fromkeys((concept.WORKS_TYPE, concept.ROAD_TYPE), "a concept estimate needs it")
    length_form, lanes_form = (form if field in form else context.project for field in (ROAD_LENGTH, LANES))
    shared = [ROAD_LENGTH]
    if works_type != concept.REHABILITATION:
        shared.append(LANES)
        needed[concept.LANE_WIDTH] = "the cross-section needs it"
        needed |= {surface: f"there is a {part}" for part, (width, surface) in SIDES.items() if form.number(width)}
    needed |= {field: "so is the Project sheet's" for field in shared if field not in context.project}
    if works_type in (concept.WIDENING, concept.REHABILITATION):
        needed |= dict.fromkeys((concept.EXISTING_WIDTH, concept.OVERLAY_TYPE), f"the works type is {works_type}")
    for field, because in needed.items():
        yield from blank(context, form, field, because)
    if any(field not in form for field in needed):
        return None
    metres = (length_form.number(ROAD_LENGTH) or 0.0) * METRES_PER_KM
    road = Road(form, metres, length_form.cell(ROAD_LENGTH), lanes_form.number(LANES) or 0.0)
    yield from _check(context, road)
    return road


def _check(context: Context, road: Road) -> Iterator[Finding]:
    form = road.form
    if road.tunnel > road.length:
        yield error(
            "out-of-range",
            form.cell(concept.LENGTH_IN_TUNNEL),
            f"{format_number(road.tunnel / METRES_PER_KM)} km of tunnel is more than the road's "
            f"{format_number(road.length / METRES_PER_KM)} km. Enter both in km.",
        )
    if road.works_type != concept.NEW_ALIGNMENT and not road.existing:
        yield error(
            "out-of-range",
            form.cell(concept.EXISTING_WIDTH),
            f"Existing width is 0, and the works type is {road.works_type}. Enter the old road's width in m, "
            f"or choose {concept.NEW_ALIGNMENT}.",
        )
    if road.works_type == concept.NEW_ALIGNMENT and form.number(concept.EXISTING_WIDTH):
        yield from warn_if_filled(form, concept.EXISTING_WIDTH, f"the works type is {concept.NEW_ALIGNMENT}")
    for field in (ROAD_LENGTH, LANES):
        here, there = form.number(field), context.project.number(field)
        if here and there and here != there:
            yield note(
                "concept-differs",
                form.cell(field),
                f"{field.name} is {format_number(here)} here and {format_number(there)} on the Project sheet. "
                "The concept estimate "
                "uses this one; results per km and per lane-km use the other.",
            )
