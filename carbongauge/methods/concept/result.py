"""What a concept estimate gives. The reports can import this without the method, which few workbooks need."""

from typing import NamedTuple

from ...model import Cell, Flow

GENERATORS = MATERIALS, EQUIPMENT, TRANSPORT, LAND_USE = ("Materials", "Equipment", "Transport", "Land-use change")
_GENERATOR_OF_KIND = {"diesel": EQUIPMENT, "transport": TRANSPORT, "vegetation": LAND_USE}


class ConceptQuantity(NamedTuple):
    """`suggested` is None for what only the user can give. `working` is that of the suggested value."""

    symbol: str
    name: str
    group: str
    unit: str
    value: float
    suggested: float | None
    overridden: bool
    working: str
    source: str
    cell: Cell  # where it was entered, or else the input that it most depends on
    data_source: str = ""
    is_rate: bool = False  # a material or machine for one unit of the works


class DesignClass(NamedTuple):
    name: str
    value: str
    working: str
    source: str


class ConceptEstimate(NamedTuple):
    flows: list[Flow]
    quantities: tuple[ConceptQuantity, ...]
    classes: tuple[DesignClass, ...]
    limits: tuple[str, ...]
    description: str  # the road in one line


def generator_of(flow: Flow) -> str:
    """Which of ROADEO's sources of emissions a flow of the concept estimate belongs to."""
    return _GENERATOR_OF_KIND.get(flow.factor.kind, MATERIALS)
