"""An emission factor, and emissions by scope."""

from dataclasses import dataclass
from typing import NamedTuple

from .finding import Cell
from .sums import stable_sum

PerScope = tuple[float | None, float | None, float | None]


class Scopes(NamedTuple):
    """Emissions in t CO2-e."""

    scope1: float = 0.0
    scope2: float = 0.0
    scope3: float = 0.0

    @property
    def total(self) -> float:
        return self.scope1 + self.scope2 + self.scope3

    def as_dict(self) -> dict[str, float]:
        return {"scope1": self.scope1, "scope2": self.scope2, "scope3": self.scope3, "total": self.total}


@dataclass(frozen=True, slots=True, eq=False)
class Factor:
    """t CO2-e for one `unit` of an item. A scope is None where the source gives none."""

    item: str
    unit: str
    scopes: PerScope
    kind: str  # a key of terms.CATEGORY_OF_KIND
    level: str  # in the data hierarchy
    source: str
    note: str = ""
    origins: tuple[str, str, str] = ("", "", "")  # the factor set that each scope comes from
    lacks_scope3: bool = False  # there is a scope 3, but nobody has published it
    own_cell: Cell | None = None
    overrides: "Factor | None" = None  # for an own factor: the published one that it stands in place of
    density: float | None = None  # t/m3, where the user gave one
    rests_on: "tuple[tuple[Factor, float], ...]" = ()  # for a derived factor: how much of each other is in one unit
    shape: tuple[float, ...] = ()  # for a factor averaged over years: each year's share of the emissions
    added: bool = False  # the item was not in its set when that was released
    recycled: float | None = None  # the share of its mass, where the user gave one
    stand_in: str = ""  # the item whose factor serves for this one

    @property
    def total(self) -> float:
        return stable_sum(filter(None, self.scopes))

    @property
    def origin(self) -> str:
        return next((name for name in self.origins if name), "")
