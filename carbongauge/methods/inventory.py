"""Runs every method over a project's inputs."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..factors.sets import FactorShelf
from ..model.flow import Flow
from ..model.inputs import Inputs
from .biomass import delivery_flows, felled_flows
from .context import Context
from .grid import on_projected_grid
from .haulage import with_haulage
from .pavement.end_of_life import end_of_life_flows
from .pavement.energy import haulage_flows, plant_flows
from .pavement.layers import layer_flows
from .pavement.mixes import opened, read_mixes
from .replacement import replace_defaults
from .road_use import Traffic, road_use
from .setting import open_context
from .tagg.operation import operation_flows
from .tagg.quantities import known_flows
from .tagg.site import site_flows
from .tagg.vegetation import vegetation_flows
from .tagg.works import works_flows

if TYPE_CHECKING:
    from .concept import ConceptEstimate

# A method gives None in place of a flow whose mistake it has reported.
METHODS: tuple[Callable[[Context], Iterable[Flow | None]], ...] = (
    site_flows,
    works_flows,
    vegetation_flows,
    operation_flows,
    known_flows,
    layer_flows,
    haulage_flows,
    plant_flows,
    end_of_life_flows,
    felled_flows,
    delivery_flows,
)


@dataclass(frozen=True)
class Inventory:
    context: Context
    flows: list[Flow]
    traffic: Traffic | None
    concept: "ConceptEstimate | None"


def take_inventory(inputs: Inputs, shelf: FactorShelf) -> Inventory:
    context = open_context(inputs, shelf)
    mixes = read_mixes(context)
    concept = _concept(context)
    flows = [flow for method in METHODS for flow in method(context) if flow]
    flows = with_haulage(replace_defaults(context, flows + (concept.flows if concept else [])))
    if mixes:
        flows = [part for flow in flows for part in opened(flow, mixes)]
    traffic = road_use(context)
    return Inventory(context, on_projected_grid(context, flows) + (traffic.flows if traffic else []), traffic, concept)


def _concept(context: Context) -> "ConceptEstimate | None":
    if not context.has_group("concept"):
        return None
    # The largest method is loaded only for the workbooks that have its sheets.
    from .concept import concept_estimate

    return concept_estimate(context)
