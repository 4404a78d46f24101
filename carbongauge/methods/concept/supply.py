"""From a works item to its materials (Tables 16 to 26), its plant's diesel (Table 28) and its transport (30, 31)."""

from dataclasses import dataclass, replace
from typing import Any

from ...factors.catalogues import Entry
from ...factors.files import several
from ...model.flow import Flow, Origin
from ...model.terms import MATERIAL_CATEGORIES
from ...model.units import pretty
from ...model.wording import figure
from ..context import joined
from ..haulage import QUESTION
from ..tagg.defaults import site_diesel
from .bill import Bill
from .road import require
from .tables import LAYERS, by_symbol, class_of, coefficient, material, rates_of, symbol_of

GENERATORS = MATERIALS, EQUIPMENT, TRANSPORT, LAND_USE = ("Materials", "Equipment", "Transport", "Land-use change")
_GENERATOR_OF_KIND = {"diesel": EQUIPMENT, "transport": TRANSPORT, "vegetation": LAND_USE}
_SMALL_TRUCK, _MEDIUM_TRUCK, _LARGE_TRUCK = (f"Truck freight, {size} t" for size in ("6 to 11", "11 to 19", "21 to 33"))
_LAYER_RATES = tuple(f"L{layer}" for layer in LAYERS)
_PAVEMENT_OF_MIX = {"Asphalt": "asphalt", "Concrete": "rigid"}


def generator_of(flow: Flow) -> str:
    """Which of ROADEO's sources of emissions a flow of the concept estimate belongs to."""
    return _GENERATOR_OF_KIND.get(flow.factor.kind, MATERIALS)


@dataclass(frozen=True)
class _Load:
    """`rate` units of a material for each unit of the origin."""

    origin: Origin
    name: str
    rate: float
    unit: str
    route: str
    table: str
    working: str = ""
    mix: str = ""  # the mix that it is an ingredient of


def item_flows(bill: Bill, entry: Entry, origin: Origin) -> list[Flow]:
    """Everything that one works item takes."""
    flows: list[Flow] = []
    if name := entry.text("material"):
        carried = origin._replace(component=entry.text("carried_for") or origin.component)
        flows += _supply(bill, _Load(carried, name, 1.0, entry.unit, entry.text("route"), entry.source))
    rates = [rate for rate in rates_of(entry.text("rates") or symbol_of(entry)) if _applies(bill, rate, entry)]
    amounts: dict[str, float] = {}
    for rate in rates:
        # A layer's materials are added up over the whole pavement, where they are works items of their own.
        if (name := rate.text("material")) and rate.text("of") not in _LAYER_RATES:
            amounts[name] = bill.published(rate)
            unit = rate.unit.partition("/")[0]
            shown = f"{figure(amounts[name])} {pretty(rate.unit)} of {name.lower()}"
            flows += _supply(
                bill, _Load(origin, name, amounts[name], unit, rate.text("route"), _table(bill, rate), shown)
            )
    for rate in rates:
        if rate.text("machine"):
            flows += _diesel(bill, origin, rate, amounts)
    return flows


def flow_of(bill: Bill, origin: Origin, item: str, unit: str, rate: float, **more: Any) -> list[Flow]:
    """One default flow, or none if it is nil or has no factor."""
    factor = bill.context.factor(item, origin.cell) if rate else None
    flow = factor and bill.context.flow(origin, factor, unit, rate=rate, default=True, **more)
    return [flow] if flow else []


def _marks(pavement: str) -> dict[str, Any]:
    """Lets known usage replace a flow; known asphalt or concrete replaces all that goes into that mix."""
    return {"replaceable": True, "pavement": pavement, "in_asphalt": float(pavement == "asphalt")}


def _applies(bill: Bill, rate: Entry, works: Entry) -> bool:
    """Whether a rate is for this road's type of wall, bridge or barrier, or its share of rock."""
    field, _, wanted = rate.text("when").partition("=")
    form = bill.road.form
    if field == "Rock":
        found = class_of("rock", form.number("Rock") or 0.0)
        return found is not None and found["class"] == wanted
    if field and not require(bill.context, form, field, f"{works.item} has a quantity"):
        return False
    return not field or form.text(field) == wanted


def _table(bill: Bill, rate: Entry) -> str:
    used = bill.quantity(symbol_of(rate))
    return f"Your own rate, {used.cell}" if used.overridden else rate.source


def _supply(bill: Bill, load: _Load) -> list[Flow]:
    """A material's making and its haul; for a mix, those of its ingredients too."""
    record = material(load.name)
    if not load.rate:
        return []
    weighed = load
    if load.unit != "t":
        density = bill.published(record["density"])
        weighed = replace(load, rate=load.rate * density, working=joined(load.working, f"{figure(density)} t/m³"))
    mix = load.mix or (load.name if record["mix"] else "")
    marks = _marks(_PAVEMENT_OF_MIX.get(mix, ""))
    flows: list[Flow] = []
    if item := _item(bill, load.name):
        flows += flow_of(bill, load.origin, item, "t", weighed.rate, table=load.table, working=weighed.working, **marks)
    for rate in rates_of(record["mix"]) if record["mix"] else ():
        share, name = bill.published(rate), rate.text("material")
        table = load.table if load.working else _table(bill, rate)
        working = joined(load.working, f"{figure(share * 100)}% {name.lower()} by volume")
        flows += _supply(
            bill, _Load(load.origin, name, load.rate * share, "m3", rate.text("route"), table, working, mix)
        )
    return flows + _haul(bill, weighed, load.route or record["route"], mix)


def _item(bill: Bill, name: str) -> str:
    """The item of the factor library that prices a material; blank for a mix, and for earth."""
    if name == "Binder" and (chosen := bill.road.form.text("Binder")):
        return chosen
    items = several(material(name)["factor"])
    return next((item for item in items if bill.context.library.get(item)), items[0] if items else "")


def _fleet(bill: Bill, km: float) -> dict[str, float]:
    """Each truck's share of a haul (Table 31)."""
    if km >= coefficient("short haul"):
        return {_LARGE_TRUCK if km > coefficient("long haul") else _MEDIUM_TRUCK: 1.0}
    small = bill.published("SMALL_TRUCKS") / 100
    return {_SMALL_TRUCK: small, _MEDIUM_TRUCK: 1 - small}


def _haul(bill: Bill, load: _Load, route: str, mix: str) -> list[Flow]:
    """`load` is in tonnes."""
    km = bill.published(route)
    carried = bill.context.library.get(_item(bill, load.name))
    flows: list[Flow] = []
    for truck, share in _fleet(bill, km).items() if km else ():
        leg = f"{load.name}, {by_symbol()[route].item.lower()}, {figure(km)} km"
        flows += flow_of(
            bill,
            load.origin,
            truck,
            "t.km",
            load.rate * share * km,
            table="ROADEO manual 2011, Tables 30 to 32",
            working=joined(leg, load.working, f"{figure(share * 100)}% in this truck" if share < 1 else ""),
            hauled=(load.origin.quantity * load.rate * share, km),
            carries=carried,
            question=QUESTION,
            offsite=True,
            **_marks(_PAVEMENT_OF_MIX.get(mix, "")),
        )
    return flows


def _diesel(bill: Bill, origin: Origin, rate: Entry, amounts: dict[str, float]) -> list[Flow]:
    """A mixing or batching plant is taken to be a supplier's, so its diesel is scope 3 and part of the product."""
    litres = bill.published(rate)
    working = f"{rate.text('machine')}, {figure(litres)} {pretty(rate.unit)}"
    if per := rate.text("per"):
        litres *= amounts[per]
        working += f" x {figure(amounts[per])} m³ of {per.lower()}"
    item = site_diesel(bill.context)
    plant = rate.text("plant")
    marks = _marks(plant)
    if plant:
        item = "Diesel"
        marks |= {"offsite": True, "module": "A1-A3"}
        marks["category"] = MATERIAL_CATEGORIES["mixing" if plant == "asphalt" else "concrete"]
    return flow_of(bill, origin, item, "L", litres, table=_table(bill, rate), working=working, **marks)
