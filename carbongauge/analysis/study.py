"""A whole assessment, from checked inputs to everything that is reported."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ..factors.sets import FactorSet
from ..methods.concept.result import ConceptEstimate
from ..methods.context import Context
from ..methods.details import Replaced
from ..methods.road_use import Traffic
from ..model import Cell, Factor, Finding, Flow, Form, Inputs, Scopes, Sheet, col
from ..model.sheets.project import ALLOWANCE, OFFSET_PRICE, PROJECT_NAME, PROJECT_STAGE
from ..model.sums import stable_sum
from ..model.terms import CONSTRUCTION, MODULE_NAMES, MODULES_BESIDE, STAGES
from ..model.wording import format_number, join_words
from .change import Against
from .ledger import RECORDED, LedgerLine
from .materiality import ChecklistItem
from .materials import Material, materials_of
from .progress import Progress
from .reductions import Reductions, reductions_of
from .reductions.lots import Project
from .scenarios import Scenario, compare_scenarios
from .schedule import ScheduleCoverage, coverage_of
from .sensitivity import Ranges, Sensitivity, sensitivity_of
from .size import RoadSize, size_of
from .tally import OptionTotals
from .timeline import YearTotals, by_year


class SeparateFigure(NamedTuple):
    """A figure that is shown beside the total, and is no part of it."""

    key: str
    label: str
    value: float
    unit: str = "t CO2-e"


@dataclass(eq=False, repr=False)
class Study:
    """`tally` is the selected option's. `options` is empty if no row names one, and else starts with the base.

    `make_study` fills in the last three fields, which rest on the others. Nothing changes a study after that.
    """

    context: Context
    entered: list[Flow]  # as the rows give them: without haulage, and with each mix whole
    ledger: list[LedgerLine]
    tally: OptionTotals
    options: dict[str, OptionTotals]
    ranges: Ranges
    traffic: Traffic | None
    concept: ConceptEstimate | None
    progress: Progress | None
    checklists: dict[str, list[ChecklistItem]] = field(default_factory=dict)  # by option, the selected one first
    against: Against | None = None  # the base case
    findings: tuple[Finding, ...] = ()  # of the calculation; the reader's are in `inputs`

    @property
    def inputs(self) -> Inputs:
        return self.context.inputs

    @property
    def project(self) -> Form:
        return self.context.project

    @property
    def name(self) -> str:
        return self.project.text(PROJECT_NAME) or "Unnamed project"

    @property
    def stage(self) -> str:
        """Of the project's life. Blank if it is not given."""
        return self.project.text(PROJECT_STAGE)

    @property
    def title(self) -> str:
        return ", ".join(filter(None, (self.name, self.stage)))

    @property
    def period(self) -> int:
        return self.context.period

    @property
    def factor_set(self) -> FactorSet:
        return self.context.library.factor_set

    @property
    def tallies(self) -> list[OptionTotals]:
        """The selected option's, then the others'."""
        return [self.tally, *(other for other in self.options.values() if other is not self.tally)]

    def lines_of(self, sheet: Sheet) -> list[LedgerLine]:
        rows = set(self.inputs.rows(sheet))
        return [line for line in self.ledger if line.flow.origin.row in rows] if rows else []

    @property
    def checklist(self) -> list[ChecklistItem]:
        return self.checklists[self.tally.option]

    @cached_property
    def size(self) -> RoadSize:
        return size_of(self.context, self.tally)

    @property
    def to_date(self) -> Scopes:
        return self.progress.totals if self.progress else Scopes()

    @cached_property
    def materials(self) -> list[Material]:
        return materials_of(self.context, self.entered, self.tally)

    @property
    def follows_its_life(self) -> bool:
        """Whether it uses any of what ties one assessment of a project to the next."""
        is_stated = any(factor.recycled is not None for factor in self.context.library.own.values())
        return bool(self.stage or self.against or self.progress or is_stated)

    @cached_property
    def schedule(self) -> ScheduleCoverage | None:
        return coverage_of(self.context, self.ledger, self.tally)

    @cached_property
    def years(self) -> list[YearTotals]:
        return self.years_of(self.tally)

    def years_of(self, tally: OptionTotals) -> list[YearTotals]:
        return by_year(self.context, tally)

    @cached_property
    def sensitivity(self) -> Sensitivity:
        return sensitivity_of(self.tally, self.ranges)

    @cached_property
    def reductions(self) -> Reductions:
        return reductions_of(Project(self.context, self.concept), self.tally)

    @cached_property
    def scenarios(self) -> list[Scenario]:
        traffic, built = self.traffic, self.tally.stages[CONSTRUCTION].total
        return compare_scenarios(traffic, self.tally.option, self.period, built) if traffic else []

    @cached_property
    def standing(self) -> list[Flow]:
        """What is entered for the stages that are assessed, and is not replaced."""
        stages = set(filter(self.context.assesses, STAGES))
        return [x for x in self.entered if x.quantity and x.origin.stage in stages and not x.get(Replaced)]

    @cached_property
    def first_uses(self) -> dict[Factor, Cell]:
        """Every factor that a line uses, in order."""
        uses: dict[Factor, Cell] = {}
        for line in self.ledger:
            uses.setdefault(line.flow.factor, line.flow.origin.cell)
        return uses

    @property
    def factors(self) -> list[Factor]:
        return list(self.first_uses)

    @cached_property
    def inherited(self) -> dict[str, float]:
        """The share of the total that rests on each older set's factors."""
        older = (member.name for member in self.factor_set.lineage[1:])
        return {name: self.tally.share(tonnes) for name in older if (tonnes := self.tally.by_factor_set.get(name))}

    @cached_property
    def modules_assessed(self) -> list[str]:
        used = {line.flow.module for line in (*self.tally.counted, *self.tally.beside)}
        return [module for module in MODULE_NAMES if module in used]

    @cached_property
    def boundary(self) -> str:
        """The system boundary, as far as the modules that have lines reach."""
        inside = [module for module in self.modules_assessed if module not in MODULES_BESIDE]
        reaches = (
            ("C1-C4", "Cradle to grave"),
            ("B6", "Cradle to end of use"),
            ("B2-B4", "Cradle to end of use"),
            ("A5", "Cradle to practical completion"),
            ("A4", "Cradle to site"),
            ("A1-A3", "Cradle to gate"),
        )
        reach = next(((module, name) for module, name in reaches if module in inside and "A1-A3" in inside), None)
        last, name = reach or ("A0", "Partial")
        gaps = [module for module in ("A4", "A5", "B2-B4") if module < last and module not in inside]
        return f"{name} ({join_words(inside) or 'no modules'}){f', without {join_words(gaps)}' if gaps else ''}"

    @cached_property
    def asides(self) -> list[SeparateFigure]:
        tally, project, total = self.tally, self.project, self.tally.totals.total
        asides = []
        if tally.left_out:
            asides.append(
                SeparateFigure("excluded", "Left out by the checklist or the choice of stages", tally.excluded.total)
            )
        if waiting := [line.total for line in tally.records if line.status == RECORDED]:
            asides.append(SeparateFigure("to_date", "Records to date (see Progress)", stable_sum(waiting)))
        for module in MODULES_BESIDE:
            if module in self.modules_assessed:
                label = f"Road use over {self.period} years" if module == "B8" else MODULE_NAMES[module]
                asides.append(SeparateFigure(module, f"{label} (module {module})", tally.modules[module].total))
        share, rows = project.number(col.RENEWABLE_SHARE), (line.flow.origin.row for line in tally.counted)
        by_row = any(col.RENEWABLE_SHARE in row for row in rows)
        if share or by_row:
            bought = (
                "the renewable shares of its electricity"
                if by_row
                else f"{format_number(share or 0)}% of purchased electricity renewable"
            )
            asides.append(
                SeparateFigure("with_renewables", f"The total with {bought}", total - tally.renewable(project))
            )
        allowance = project.number(ALLOWANCE) or 0.0
        if allowance:
            label = f"The total with your allowance of {format_number(allowance)}%"
            asides.append(SeparateFigure("with_allowance", label, total * (1 + allowance / 100)))
        if price_per_t := project.number(OFFSET_PRICE):
            label = (
                f"Offsetting the total{' and allowance' if allowance else ''} at ${format_number(price_per_t)} a tonne"
            )
            asides.append(SeparateFigure("offset_cost", label, total * (1 + allowance / 100) * price_per_t, "$"))
        return asides
