"""A whole assessment, from checked inputs to everything that is reported."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from ..factors.sets import FactorSet, FactorShelf
from ..methods.context import Context
from ..methods.inventory import Inventory, take_inventory
from ..model.errors import InputError
from ..model.factor import Factor
from ..model.finding import Finding, by_level
from ..model.inputs import Form, Inputs
from ..model.terms import CONSTRUCTION, MODULE_NAMES, MODULES_BESIDE
from ..model.wording import figure, listing
from .cautions import report_cautions
from .claims import report_claims
from .ledger import Line, price
from .materiality import Question, checklist_rows, report_checklist, review
from .options import selected_option
from .reductions import Reductions, reductions_of
from .scenarios import Scenario, compare_scenarios
from .sensitivity import Ranges, Sensitivity, read_ranges, sensitivity_of
from .size import Size, size_of
from .slips import unit_slips
from .tally import Tally
from .timeline import Year, by_year

if TYPE_CHECKING:
    from ..methods.concept import ConceptEstimate


class Aside(NamedTuple):
    """A figure that is shown beside the total, and is no part of it."""

    key: str
    label: str
    value: float
    unit: str = "t CO2-e"


@dataclass(frozen=True)
class Study:
    """`tally` is the selected option's. `options` is empty if no row names one, and else starts with the base."""

    inventory: Inventory
    ledger: list[Line]
    tally: Tally
    options: dict[str, Tally]
    checklist: list[Question]
    ranges: Ranges
    findings: tuple[Finding, ...]  # of the calculation; the reader's are in `inputs`

    @property
    def context(self) -> Context:
        return self.inventory.context

    @property
    def inputs(self) -> Inputs:
        return self.context.inputs

    @property
    def project(self) -> Form:
        return self.context.project

    @property
    def name(self) -> str:
        return self.project.text("Project name") or "Unnamed project"

    @property
    def period(self) -> int:
        return self.context.period

    @property
    def factor_set(self) -> FactorSet:
        return self.context.library.factor_set

    @property
    def concept(self) -> "ConceptEstimate | None":
        return self.inventory.concept

    def has_group(self, group: str) -> bool:
        return self.context.has_group(group)

    @cached_property
    def size(self) -> Size:
        return size_of(self.context, self.tally)

    @cached_property
    def years(self) -> list[Year]:
        return self.years_of(self.tally)

    def years_of(self, tally: Tally) -> list[Year]:
        opening = self.project.number("Opening year")
        return by_year(tally, self.period, int(opening) if opening else None)

    @cached_property
    def sensitivity(self) -> Sensitivity:
        return sensitivity_of(self.tally, self.ranges)

    @cached_property
    def reductions(self) -> Reductions:
        return reductions_of(self.inventory, self.tally)

    @cached_property
    def scenarios(self) -> list[Scenario]:
        traffic, built = self.inventory.traffic, self.tally.stages[CONSTRUCTION].total
        return compare_scenarios(traffic, self.tally.option, self.period, built) if traffic else []

    @cached_property
    def factors(self) -> list[Factor]:
        """Every factor that a line uses, in order of first use."""
        return list(dict.fromkeys(line.flow.factor for line in self.ledger))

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
        return f"{name} ({listing(inside) or 'no modules'}){f', without {listing(gaps)}' if gaps else ''}"

    @cached_property
    def asides(self) -> list[Aside]:
        tally, project, total = self.tally, self.project, self.tally.totals.total
        asides = []
        if tally.left_out:
            asides.append(Aside("excluded", "Left out by the checklist or the choice of stages", tally.excluded.total))
        for module in MODULES_BESIDE:
            if module in self.modules_assessed:
                label = f"Road use over {self.period} years" if module == "B8" else MODULE_NAMES[module]
                asides.append(Aside(module, f"{label} (module {module})", tally.modules[module].total))
        if renewable := project.number("Renewable share"):
            label = f"The total with {figure(renewable)}% of purchased electricity renewable"
            asides.append(Aside("with_renewables", label, total - tally.purchased_power * renewable / 100))
        allowance = project.number("Uncertainty allowance") or 0.0
        if allowance:
            label = f"The total with your allowance of {figure(allowance)}%"
            asides.append(Aside("with_allowance", label, total * (1 + allowance / 100)))
        if price_per_t := project.number("Offset price"):
            label = f"Offsetting the total{' and allowance' if allowance else ''} at ${figure(price_per_t)} a tonne"
            asides.append(Aside("offset_cost", label, total * (1 + allowance / 100) * price_per_t, "$"))
        return asides


def make_study(inputs: Inputs, shelf: FactorShelf) -> Study:
    """Raises `InputError` with every mistake in the inputs."""
    inventory = take_inventory(inputs, shelf)
    context = inventory.context
    answers, ranges, selected = checklist_rows(context), read_ranges(context), selected_option(context)
    _stop_at_errors(inputs, context)
    ledger = price(inventory, {item: row.text("Answer") for item, row in answers.items()})
    options = {name: Tally(ledger, name) for name in context.options.values()}
    tally = options.get(selected) or Tally(ledger, "")
    tallies = [tally, *(other for other in options.values() if other is not tally)]
    checklists = {each.option: review(context, answers, each) for each in tallies}
    report_checklist(context, checklists)
    report_cautions(context, ledger, tallies)
    report_claims(context, ledger)
    study = Study(inventory, ledger, tally, options, checklists[selected], ranges, ())
    return replace(study, findings=by_level((*unit_slips(study), *context.findings)))


def _stop_at_errors(inputs: Inputs, context: Context) -> None:
    """A cell that the reader has refused is not refused again, and nothing is said that rests on a stand-in value."""
    refused = {finding.cell for finding in inputs.findings if finding.level == "error"}
    errors = [finding for finding in context.findings if finding.level == "error" and finding.cell not in refused]
    if refused or errors:
        raise InputError([*inputs.findings, *errors])
