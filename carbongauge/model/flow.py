"""A physical quantity on its way to the ledger."""

from typing import NamedTuple

from .factor import Factor
from .finding import Cell
from .terms import ESTIMATED

# First and last year, counted from opening: 0 is construction, and 1 the first year of operation.
Years = tuple[int, int]
AT_CONSTRUCTION: Years = (0, 0)


class Origin(NamedTuple):
    """The input row that a flow comes from, with its quantity as the user typed it."""

    cell: Cell
    item: str
    quantity: float
    unit: str
    stage: str
    activity: str
    option: str = ""  # blank belongs to every option
    quality: str = ESTIMATED
    data_source: str = ""
    question: str = ""  # the checklist item that can switch it off
    extent: float = 0.0  # its size in that question's measure (months, ha, m or a count)
    pavement: bool = False  # structural pavement, as NTRO 2025 bounds it
    paved_m2: float = 0.0
    earthworks_m3: float = 0.0
    replaces: bool = False
    any_activity: bool = False  # no activity was given, so it stands for the whole stage
    claimed: tuple[Cell, float] | None = None
    component: str = ""  # the works component of a concept estimate


class Haul(NamedTuple):
    """Trucking of a flow's material."""

    km: float  # one way
    payload_t: float
    tonnes_per_unit: float
    factor: Factor
    module: str
    loaded_t: float = 0.0  # tonnes of the same row that other lines already carry


class Flow(NamedTuple):
    """`base` x `rate` x `scale` units of the factor's item.

    `base` is what was entered, `rate` the default quantity factor, and `scale` every other multiplier, which
    `working` spells out.
    """

    origin: Origin
    factor: Factor
    base: float
    base_unit: str
    rate: float
    scale: float
    category: str
    module: str
    years: Years = AT_CONSTRUCTION
    table: str = ""  # where `rate` is published
    working: str = ""
    default: bool = False  # went through a default quantity factor
    replaceable: bool = False  # known usage of the same kind can stand in its place
    offsite: bool = False  # someone else burns the fuel or buys the power, so all of it is scope 3
    haul: Haul | None = None
    hauled: tuple[float, float] | None = None  # of a transport flow: its tonnes and its km one way
    carries: Factor | None = None  # of a default transport flow that is replaced along with its material
    question: str = ""  # a second checklist item that can switch it off
    pavement: str = ""  # "asphalt" or "rigid", for the ingredients of a default pavement
    in_asphalt: float = 0.0  # the share of this flow that is inside asphalt
    erratum: str = ""
    correction_t: float | None = None  # what correcting the erratum adds, or added
    replaced_by: Cell | None = None  # the known usage that stands in its place
    scenario: str = ""  # of road use, whose `base` is the fuel burnt in one modelled year

    @property
    def quantity(self) -> float:
        return self.base * self.rate * self.scale
