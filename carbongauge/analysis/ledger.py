"""Flows times factors. Every total anywhere is a sum of these lines."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import NamedTuple, TypeVar

from ..factors.files import parameter
from ..methods.inventory import Inventory
from ..model.factor import PerScope, Scopes
from ..model.flow import Flow
from ..model.schema import NO
from ..model.sheets.project import stage_label
from ..model.terms import DEFAULT, MODULES_BESIDE, STAGES

K = TypeVar("K", bound=Hashable)

COUNTED = "Counted"
OTHER_OPTION = "Other option"
EXCLUDED = "Excluded"
NOT_ASSESSED = "Stage not assessed"
REPLACED = "Replaced"
BESIDE = "Beside the total"
OTHER_SCENARIO = "Other scenario"


class Line(NamedTuple):
    """`status` holds within the line's own option. `excluded_by` is the checklist item that was answered No."""

    flow: Flow
    scopes: Scopes
    total: float
    status: str
    excluded_by: str = ""

    @property
    def quality(self) -> str:
        return DEFAULT if self.flow.default else self.flow.origin.quality

    @property
    def band(self) -> float:
        """The uncertainty, as a share of the line."""
        return parameter(f"uncertainty {self.quality}")

    def belongs_to(self, option: str) -> bool:
        return self.flow.origin.option in ("", option)

    def status_in(self, option: str) -> str:
        """The status to show when `option` is the one reported."""
        if self.belongs_to(option):
            return self.status
        return OTHER_OPTION if self.status == COUNTED else f"{self.status}, other option"


def factors_of(flow: Flow) -> PerScope:
    """The factor's scopes as this project reports them."""
    return (None, None, flow.factor.total) if flow.offsite else flow.factor.scopes


def emissions(flow: Flow) -> Scopes:
    quantity = flow.quantity
    one, two, three = factors_of(flow)
    return Scopes(quantity * one if one else 0.0, quantity * two if two else 0.0, quantity * three if three else 0.0)


def price(inventory: Inventory, answers: Mapping[str, str]) -> list[Line]:
    project = inventory.context.project
    stages_off = {stage for stage in STAGES if project.text(stage_label(stage)) == NO}
    refused = {item for item, answer in answers.items() if answer == NO}
    scenario = inventory.traffic.project if inventory.traffic else ""
    lines = []
    for flow in inventory.flows:
        origin, status, why = flow.origin, COUNTED, ""
        if flow.replaced_by:
            status = REPLACED
        elif flow.module in MODULES_BESIDE:
            status = BESIDE if flow.scenario in ("", scenario) else OTHER_SCENARIO
        elif origin.stage in stages_off:
            status = NOT_ASSESSED
        elif origin.question in refused or flow.question in refused:
            status, why = EXCLUDED, origin.question if origin.question in refused else flow.question
        scopes = emissions(flow)
        lines.append(Line(flow, scopes, scopes.total, status, why))
    return lines


def add_up(scopes: Iterable[Scopes]) -> Scopes:
    return Scopes(*map(sum, zip(*scopes, strict=True)))


def sum_by(lines: Iterable[Line], key: Callable[[Line], K]) -> dict[K, Scopes]:
    groups: dict[K, list[Scopes]] = {}
    for line in lines:
        groups.setdefault(key(line), []).append(line.scopes)
    return {name: add_up(scopes) for name, scopes in groups.items()}
