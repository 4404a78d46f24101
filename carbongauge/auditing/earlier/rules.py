"""The rules that were corrected after a release, and what each can change. docs/upgrading.md lists the same."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from ...analysis.edits import with_edits
from ...analysis.ledger import LedgerLine
from ...analysis.scenarios import unmatched
from ...analysis.study import Study
from ...factors.blends import blends
from ...methods.details import ConceptComponent, Erratum, InMix, InScenario, PavementIngredient, Replaced
from ...methods.grid import PROJECTED
from ...methods.options import label_key
from ...methods.own_factors import SWAPS
from ...methods.replacement import level_of, replacement_scope_of
from ...model import Cell, Factor, col, sheets
from ...model.names import short_key
from ...model.sheets.pavement import AREA, MIX
from ...model.sheets.project import BASE_SCENARIO, DURATION, PAVEMENT_AREA
from ...reading import InputGrids
from ...reports.sheets import concept, road_use, summary
from .reread import has_placeholder, rows_read_anew

# Lines of today's ledger, and cells whose whole row is touched.
Touches = Callable[[Study, InputGrids], Iterable[LedgerLine | Cell]]


class Rule(NamedTuple):
    """A rule that is not about the total leaves the lines that count as they were.

    `unsettles` gives patterns of the "sheet/section/row/column" of figures that the ledger does not settle.
    `undone` is for a rule that acts only after the ledger: it gives the study without it.
    `through` are columns of the Ledger. A rule of the total is named only if one of them has changed, and any other
    rule can change only them.
    """

    words: str
    touches: Touches = lambda study, grids: ()
    unsettles: Callable[[Study], Iterable[str]] = lambda study: ()
    undone: Callable[[Study], Study] = lambda study: study
    of_total: bool = True
    through: tuple[str, ...] = ()


def _lines(test: Callable[[Study, LedgerLine], object]) -> Touches:
    return lambda study, grids: (line for line in study.ledger if test(study, line))


def _erratum(line: LedgerLine) -> str:
    return side.name if (side := line.flow.get(Erratum)) and side.corrected else ""


def _factors(line: LedgerLine) -> list[Factor]:
    """Its own, those that it is made from, and that of the mix which it is in."""
    factor, mix = line.flow.factor, line.flow.get(InMix)
    return [factor, *(part for part, _ in factor.rests_on), *(mix or ())]


def _mixing(study: Study, line: LedgerLine) -> bool:
    own = study.context.library.own.keys() & {"Bitumen", "Aggregate"}
    changed = own or line.total < 0 or any(each.own_cell for each in _factors(line))
    return _erratum(line) == "asphalt-mixing" and bool(changed)


def _concept(study: Study, grids: InputGrids) -> Iterator[Cell]:
    """Corrected densities and rates also change the haulage and plant of the same rows."""
    lines = study.ledger if _corrects_concept(study) else ()
    return (line.flow.origin.cell for line in lines if line.flow.get(ConceptComponent))


def _corrects_concept(study: Study) -> bool:
    return study.context.corrects_errata and study.factor_set.name != "roadeo-2011"


def _replacing(study: Study, grids: InputGrids) -> Iterator[Cell]:
    """Whole rows, since what is dropped may be split from the rest."""
    context = study.context
    mixes = {flow.origin.cell for flow in study.entered if flow.factor in context.mixes}
    bound = {
        flow.origin.cell for flow in study.entered if (cover := replacement_scope_of(context, flow)) and cover.kinds[1:]
    }
    for line in study.ledger:
        flow, by = line.flow, line.flow.get(Replaced)
        lower = (
            level_of(context, flow)
            or not flow.default
            or flow.get(PavementIngredient) == PavementIngredient("asphalt", 0.0)
        )
        if by and (lower or by.by in mixes or by.by in bound):
            yield line.flow.origin.cell


def _kinds(study: Study, grids: InputGrids) -> Iterator[Cell]:
    """With what a row of such a factor replaces."""
    names = study.context.library.names
    rows = (*study.inputs.rows(sheets.WORKS), *study.inputs.rows(sheets.MAINTENANCE))
    swapped = {names.get(row.text(column)) for row, column in product(rows, SWAPS.values()) if column in row}

    def has_new_kind(factor: Factor) -> bool:
        if factor in study.context.mixes:
            return factor.kind == "aggregate"
        return factor.item in swapped and factor.own_cell is not None and not factor.overrides

    cells = {line.flow.origin.cell for line in study.ledger if any(map(has_new_kind, _factors(line)))}
    for line in study.ledger:
        if line.flow.origin.cell in cells or ((by := line.flow.get(Replaced)) and by.by in cells):
            yield line.flow.origin.cell


def _options(study: Study, grids: InputGrids) -> Iterable[LedgerLine]:
    """Any line can change hands, or be copied for each option."""
    rows = (row for rows in study.inputs.tables.values() for row in rows if col.OPTION in row)
    alone = ([*map(label_key, study.context.options_of(row))] == [label_key(row.text(col.OPTION))] for row in rows)
    return () if all(alone) and not has_placeholder(study, grids) else study.ledger


def _names(study: Study, grids: InputGrids) -> Iterator[Cell]:
    """The rows that use such a name, or the item that it was taken for."""
    library = study.context.library
    made_up = [*(item for item, factor in library.own.items() if not factor.overrides)]
    made_up += (row.text(MIX) for row in study.inputs.rows(sheets.MIXES))
    plain = {short_key(name) for name in made_up if {*name} & {*"+(["} or short_key(name) == "emulsion"}
    plain |= {short_key(item) for name in plain if (item := library.released_names.get(name))}
    for line in study.ledger:
        if line.flow.origin.row.text(col.ITEM).casefold() == "emulsion" or any(
            short_key(factor.item.removesuffix(", transport")) in plain for factor in _factors(line)
        ):
            yield line.flow.origin.cell


def _scenarios_differ(study: Study) -> bool:
    """Whether the base, or the scenario that an option reports, may not be the one that came first."""
    if (traffic := study.traffic) is None:
        return False
    named = label_key(traffic.base).replace("-", "").startswith(("domin", "donothing"))
    plain = named or BASE_SCENARIO in study.project or len(traffic.scenarios) == 1
    return not plain or any(case.option for case in traffic.by_link) or len(study.options) > 0


def _road_use(study: Study) -> Iterator[str]:
    if not (traffic := study.traffic):
        return
    if _scenarios_differ(study) or any(unmatched(traffic, study.tally.option, name) for name in traffic.scenarios):
        yield f"{road_use.ROLE}/.*/(against the base|construction repaid in|.* less .*)"
    for each in study.scenarios[1:]:
        if len({each.yearly[year] > tonnes for year, tonnes in study.scenarios[0].yearly.items()}) > 1:
            yield f"{road_use.ROLE}/.*/construction repaid in"


def _area(study: Study) -> Iterator[str]:
    laid = any(AREA in row for row in study.inputs.rows(sheets.LAYERS))
    entered = any(flow.origin.extent.laid_m2 or flow.origin.extent.paved_m2 for flow in study.entered)
    if PAVEMENT_AREA not in study.project and (laid or (entered and "entered" not in study.size.area_basis)):
        yield f"{summary.ROLE}/.*/per m²/.*"


def _in_one_year(study: Study) -> Study:
    if any(len(line.flow.factor.shape) > 1 and not line.flow.origin.years[0] for line in study.ledger):
        return study  # a line is priced over several years of construction, so it is already not as stated
    inputs = with_edits(study.inputs, {study.project: {DURATION.name: None}})
    return replace(study, context=replace(study.context, inputs=inputs))


def _by_quality_alone(study: Study) -> Study:
    for tally in study.tallies:
        tally.reach = 0.0, 0.0
    return study


AFTER_1_0 = (
    Rule("Mixing energy is the remainder of the set's own factors", _lines(_mixing)),
    Rule("Rigid pavements get the cement of their layers", _lines(lambda _, line: _erratum(line) == "rigid-cement")),
    Rule(
        "Concept estimates correct ROADEO's asphalt, concrete, dowels and granular layers",
        _concept,
        lambda study: [f"{concept.ROLE}/(quantities|rates).*"] * _corrects_concept(study),
    ),
    Rule(
        "Asphalt, aggregate, concrete and steel are inert in a landfill",
        _lines(lambda study, line: line.flow.factor.item == "Inert Waste"),
    ),
    Rule(
        "A projected grid also covers construction",
        _lines(lambda _, line: PROJECTED in line.flow.factor.origins and not line.flow.origin.years[0]),
    ),
    Rule("Replaces default drops every lower level, and a bound material's binder", _replacing, through=("Status",)),
    Rule("A granular mix or a swapped own factor has one kind everywhere", _kinds, through=("Status",)),
    Rule("An Option cell can name several options, or all", _options, through=("Option", "Status")),
    Rule(
        "A blend follows the factor of its fuel",
        _lines(lambda _, line: any(each.item in blends() and each.rests_on for each in _factors(line))),
    ),
    Rule("Brackets or a plus sign make another product, and Emulsion is no explosive", _names),
    Rule("A cell is read as it shows", rows_read_anew),
    Rule(
        "Road use takes its base by name, and compares only like scenarios",
        _lines(lambda study, line: line.flow.get(InScenario) and _scenarios_differ(study)),
        _road_use,
        of_total=False,
        through=("Status", "Option", "Option no."),
    ),
    Rule(
        "A concept estimate's galvanised steel is an item of its own",
        _lines(
            lambda _, line: line.flow.get(ConceptComponent) and line.flow.factor.item == "Galvanised Structural Steel"
        ),
        of_total=False,
        through=("Item",),
    ),
    Rule("A figure per m² is for the whole road", unsettles=_area, of_total=False),
    Rule("Construction is spread over its duration", undone=_in_one_year, of_total=False),
    Rule("The range reaches any erratum that is not corrected", undone=_by_quality_alone, of_total=False),
)
