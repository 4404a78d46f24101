"""The change from the base case, split into what the project did and what its factor set did.

As in `diff`, the project's part is priced at the earlier factors, and the set's part is on the later quantities.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

from ..factors.conversions import convert
from ..factors.shelf import FactorShelf
from ..methods.context import Context
from ..model import Inputs
from ..model.names import EntryError
from ..model.sheets import project as labels
from ..model.terms import MODULES, UPFRONT
from .base_case import ERRATA, FACTOR_SET, PUBLISHED, SET_HASH, BaseCase, ItemAmount, amounts_of, facts_of
from .edits import units_kept, with_edits
from .ledger import sum_by_key
from .tally import OptionTotals

_ROUNDING = 1e-9  # of the base case's total

# Calculates other inputs. None if they have errors.
Recalculate = Callable[[Inputs], OptionTotals | None]


class Change(NamedTuple):
    """In t CO2-e. `restated` is the project as it is now, at the base case's factors."""

    base: float
    restated: float
    now: float

    @property
    def change(self) -> float:
        return self.now - self.base

    @property
    def by_project(self) -> float:
        return self.restated - self.base

    @property
    def by_factor_set(self) -> float:
        return self.now - self.restated

    @property
    def share(self) -> float | None:
        return self.change / abs(self.base) if self.base else None


class Against(NamedTuple):
    base: BaseCase
    facts: dict[str, str]  # of this assessment
    restated: list[ItemAmount]
    now: list[ItemAmount]
    exact: bool  # or else `restated` has only those of the earlier factors that the base case used
    percent: float | None  # the reduction target

    def by(self, name: Callable[[ItemAmount], str]) -> dict[str, Change]:
        sides = [
            sum_by_key((name(each), each.total) for each in side)
            for side in (self.base.amounts, self.restated, self.now)
        ]
        return {key: Change(*(side.get(key, 0.0) for side in sides)) for side in sides for key in side}

    @property
    def whole(self) -> Change:
        return self.by(lambda _: "")[""]

    @property
    def upfront(self) -> Change:
        return self.by(lambda each: "upfront" if each.module in UPFRONT else "").get("upfront", Change(0.0, 0.0, 0.0))

    @property
    def modules(self) -> dict[str, Change]:
        found = self.by(lambda each: each.module)
        return {module: found[module] for module in MODULES if module in found} | found

    @property
    def sources(self) -> dict[str, Change]:
        """The largest saving first."""
        return dict(sorted(self.by(lambda each: each.source).items(), key=lambda each: each[1].change))

    @property
    def target(self) -> float | None:
        return None if self.percent is None else self.base.total - abs(self.base.total) * self.percent / 100

    def meets(self, total: float) -> bool | None:
        return None if self.target is None else total <= self.target + abs(self.base.total) * _ROUNDING

    @property
    def met(self) -> bool | None:
        return self.meets(self.whole.now)

    @property
    def same_factors(self) -> bool:
        return _same_factors(self.base, self.facts)


def against(
    base: BaseCase, context: Context, tally: OptionTotals, shelf: FactorShelf, recalculate: Recalculate
) -> Against:
    facts, now = facts_of(context, tally), amounts_of(tally)
    restated: list[ItemAmount] | None = now
    if not _same_factors(base, facts):
        earlier = recalculate(_as_before(base, context)) if _has_its_set(base, context, shelf) else None
        restated = amounts_of(earlier) if earlier else None
    amounts = list(_at_frozen_factors(base, context, now)) if restated is None else restated
    return Against(base, facts, amounts, now, restated is not None, context.project.number(labels.TARGET))


def _same_factors(base: BaseCase, facts: dict[str, str]) -> bool:
    return all(base.facts.get(label) == facts[label] for label in (FACTOR_SET, SET_HASH, ERRATA))


def _has_its_set(base: BaseCase, context: Context, shelf: FactorShelf) -> bool:
    """Only a set that everyone who can calculate this workbook has, so that an audit gets the same split."""
    name = base.facts.get(FACTOR_SET, "")
    own = (each.name for each in context.library.factor_set.lineage)
    return (name in own or shelf.ships(name)) and shelf.load(name).hash == base.facts.get(SET_HASH)


def _as_before(base: BaseCase, context: Context) -> Inputs:
    """These inputs under the base case's set and errata. A blank Unit keeps the meaning that it has now."""
    earlier = {labels.FACTOR_SET.name: base.facts[FACTOR_SET], labels.SOURCE_ERRATA.name: base.facts.get(ERRATA, "")}
    return with_edits(context.inputs, {context.project: earlier, **units_kept(context)})


def _at_frozen_factors(base: BaseCase, context: Context, now: list[ItemAmount]) -> Iterator[ItemAmount]:
    """An item that the base case lacks, and one with an own factor on either side, keeps the factor that it has."""
    published = [each for each in base.amounts if each.factor_from == PUBLISHED]
    by_item, by_stage = {each.item: each for each in published}, {(each.item, each.stage): each for each in published}
    for amount in now:
        total = amount.total
        if amount.factor_from == PUBLISHED and (
            old := by_stage.get((amount.item, amount.stage)) or by_item.get(amount.item)
        ):
            with suppress(EntryError):
                scale = convert(amount.unit, old.unit, amount.item, context.library.get(amount.item)).scale
                total = amount.quantity * scale * old.factor
        yield amount._replace(total=total)
