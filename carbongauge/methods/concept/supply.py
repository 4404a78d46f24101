"""From a works item to its materials (Tables 16 to 26), its plant's energy (27, 28) and its transport (30, 31)."""

from typing import NamedTuple

from ...factors.catalogues import CatalogueRow
from ...factors.files import shipped_table
from ...model import Factor, Flow, Origin
from ...model.sheets.concept import ASPHALT_POWER, BINDER, CONCEPT, CRUSHER_POWER, ROCK
from ...model.terms import MATERIAL_CATEGORIES
from ...model.units import display_unit
from ...model.wording import format_number
from ..details import ConceptComponent, PavementIngredient, TransportLoad
from ..errata import side_of
from ..flows import flow_of, join_working
from ..refusals import RowError, warn_if_filled
from ..tagg.defaults import site_diesel
from .bill import ConceptQuantities
from .equations import plant_kwh_per_m3
from .tables import (
    LAYERS,
    MEDIUM_TRUCK,
    SMALL_TRUCK,
    by_symbol,
    class_of,
    correction,
    material,
    rates_of,
    symbol_of,
    truck_for,
)

_LAYER_RATES = tuple(f"L{layer}" for layer in LAYERS)
_HAUL_TABLES = "ROADEO manual 2011, Tables 30 to 32"
_MIX_OF_PLANT = {"asphalt": "Asphalt", "rigid": "Concrete"}
_POWER = {"Crushing plant": CRUSHER_POWER, "Asphalt mixing plant": ASPHALT_POWER}
_PAVEMENT_STEEL = ("V_REINFORCEMENT", "OV_REINFORCEMENT")


class _MaterialRate(NamedTuple):
    """`rate` units of a material for each unit of the origin."""

    origin: Origin
    component: ConceptComponent
    name: str
    rate: float
    unit: str
    route: str
    table: str
    working: str = ""
    mix: str = ""  # the mix that it is an ingredient of
    erratum: str = ""
    grade: str = ""  # the item that prices it when corrected, if not its material's usual one


def item_flows(bill: ConceptQuantities, entry: CatalogueRow, origin: Origin) -> list[Flow]:
    """Everything that one works item takes."""
    flows, component = list[Flow](), ConceptComponent(entry.text("component"))
    if name := entry.text("material"):
        carried = ConceptComponent(entry.text("carried_for") or component.name)
        load = _MaterialRate(origin, carried, name, 1.0, entry.unit, entry.text("route"), entry.source)
        load = load._replace(erratum="concept-dowels" if symbol_of(entry) in _PAVEMENT_STEEL else "")
        for grade, share in ((bill.corrected and bill.grades.get(symbol_of(entry))) or {"": 1.0}).items():
            working = f"{format_number(share * 100)}% of it" if share < 1 else ""
            flows += _supply(bill, load._replace(rate=share, working=working, grade=grade))
    rates = [rate for rate in rates_of(entry.text("rates") or symbol_of(entry)) if _applies(bill, rate, entry)]
    amounts: dict[str, float] = {}
    for rate in rates:
        # A layer's materials are added up over the whole pavement, where they are works items of their own.
        if (name := rate.text("material")) and rate.text("of") not in _LAYER_RATES:
            amounts[name] = bill.published(rate)
            unit = rate.unit.partition("/")[0]
            shown = f"{format_number(amounts[name])} {display_unit(rate.unit)} of {name.lower()}"
            load = _MaterialRate(
                origin, component, name, amounts[name], unit, rate.text("route"), _table(bill, rate), shown
            )
            flows += _supply(bill, load._replace(grade=correction(symbol_of(rate)).get("item", "")))
    for rate in rates:
        if rate.text("machine"):
            flows += _machine(bill, origin, component, rate, amounts)
    return flows


def biomass_flows(bill: ConceptQuantities, entry: CatalogueRow, origin: Origin, symbol: str) -> list[Flow]:
    """The dry matter that is cleared from an area of land (Table 33)."""
    biomass = bill.quantity(symbol)
    working = f"{format_number(biomass.value)} t/ha of dry matter ({biomass.working})"
    source = _table(bill, by_symbol()[symbol])
    load = _MaterialRate(origin, ConceptComponent(entry.text("component")), "", biomass.value, "t", "", source, working)
    return _flows(bill, load, "Above-ground Biomass")


def _flows(bill: ConceptQuantities, load: _MaterialRate, item: str, *details: object) -> list[Flow]:
    """One default flow, or none if it is nil or has no factor."""
    if not load.rate:
        return []
    try:
        factor = bill.context.factor(item, load.origin.cell)
        flow = flow_of(load.origin, factor, load.unit, working=load.working, rate=load.rate, table=load.table)
    except RowError as refused:
        bill.findings += refused.args
        return []
    return [flow._replace(default=True).having(load.component, bill.side(load.erratum), *details)]


def _erratum(bill: ConceptQuantities, name: str) -> str:
    """The fault that touches a material. A mix of the user's own recipe has none."""
    record = material(name)
    own = record["mix"] and any(symbol_of(rate) in bill.entered for rate in rates_of(record["mix"]))
    return "" if own else record["erratum"]


def _applies(bill: ConceptQuantities, rate: CatalogueRow, works: CatalogueRow) -> bool:
    """Whether a rate is for this road's type of wall, bridge or barrier, or its share of rock."""
    label, _, wanted = rate.text("when").partition("=")
    form, field = bill.road.form, CONCEPT.by_name.get(label)
    if field is ROCK:
        found = class_of("rock", form.number(ROCK) or 0.0)
        return found is not None and found["class"] == wanted
    if field and not bill.require(field, f"{works.item} has a quantity"):
        return False
    return not field or form.text(field) == wanted


def _table(bill: ConceptQuantities, rate: CatalogueRow) -> str:
    used = bill.quantity(symbol_of(rate))
    return f"Your own rate, {used.cell}" if used.overridden else rate.source


def _supply(bill: ConceptQuantities, load: _MaterialRate) -> list[Flow]:
    """Gives a material's making and its haul. A mix is its ingredients, unless it is corrected to the set's factor."""
    if not load.rate:
        return []
    record = material(load.name)
    load = load._replace(erratum=load.erratum or _erratum(bill, load.name))
    weighed = _in_tonnes(bill, load)
    mix = load.mix or (load.name if record["mix"] else "")
    bound = PavementIngredient(mix.lower()) if mix else None
    corrected_item = (load.grade or record["corrected"]) if bill.corrected and load.erratum else ""
    item = corrected_item or _item(bill, load.name)
    flows = []
    if item:
        # ROADEO's concrete is lighter than that of the factor sets, so it is priced by its volume.
        flows += _flows(bill, load if load.name == "Concrete" else weighed, item, bound)
    if record["mix"] and not corrected_item:
        for rate in rates_of(record["mix"]):
            flows += _supply(bill, _ingredient(bill, load, rate, mix))
    return flows + _haul(bill, weighed, load.route or record["route"], bill.context.library.get(item), bound)


def _in_tonnes(bill: ConceptQuantities, load: _MaterialRate) -> _MaterialRate:
    if load.unit == "t":
        return load
    density = bill.published(material(load.name)["density"])
    working = join_working(load.working, f"{format_number(density)} t/m³")
    return load._replace(rate=load.rate * density, unit="t", working=working)


def _ingredient(bill: ConceptQuantities, load: _MaterialRate, rate: CatalogueRow, mix: str) -> _MaterialRate:
    """Gives one ingredient's share of a load of a mix, by volume."""
    share, name = bill.published(rate), rate.text("material")
    source = load.table if load.working else _table(bill, rate)
    working = join_working(load.working, f"{format_number(share * 100)}% {name.lower()} by volume")
    return _MaterialRate(
        *load[:2], name, load.rate * share, "m3", rate.text("route"), source, working, mix, load.erratum
    )


def _item(bill: ConceptQuantities, name: str) -> str:
    """The item of the factor library that prices a material; blank for a mix, and for earth."""
    if name == "Binder" and (chosen := bill.road.form.text(BINDER)):
        return chosen
    return material(name)["factor"]


def _fleet(bill: ConceptQuantities, km: float) -> dict[str, float]:
    """Each truck's share of a haul (Table 31)."""
    if truck := truck_for(km):
        return {truck: 1.0}
    small = bill.published("SMALL_TRUCKS") / 100
    return {SMALL_TRUCK: small, MEDIUM_TRUCK: 1 - small}


def _haul(
    bill: ConceptQuantities, load: _MaterialRate, route: str, carried: Factor | None, bound: PavementIngredient | None
) -> list[Flow]:
    """`load` is in tonnes."""
    km = bill.published(route)
    flows: list[Flow] = []
    for truck, share in _fleet(bill, km).items() if km else ():
        leg = f"{load.name}, {by_symbol()[route].item.lower()}, {format_number(km)} km"
        working = join_working(leg, load.working, f"{format_number(share * 100)}% in this truck" if share < 1 else "")
        task = load._replace(rate=load.rate * share * km, unit="t.km", table=_HAUL_TABLES, working=working)
        cargo = TransportLoad(load.origin.quantity * load.rate * share, km, carried, route)
        flows += _flows(bill, task, truck, cargo, bound)
    return [flow._replace(offsite=True) for flow in flows]


def _machine(
    bill: ConceptQuantities, origin: Origin, component: ConceptComponent, rate: CatalogueRow, amounts: dict[str, float]
) -> list[Flow]:
    """Gives the flows of one machine's diesel or electricity."""
    mix = _MIX_OF_PLANT.get(rate.text("plant"), "")
    load = _MaterialRate(origin, component, "", 0.0, "L", "", "", erratum=_erratum(bill, mix) if mix else "")
    power = _POWER.get(rate.text("machine"))
    is_electric = power is not None and bill.road.form.text(power) == "Electricity"
    if bill.corrected and load.erratum:
        if power and is_electric:
            bill.findings += warn_if_filled(
                bill.road.form, power, "with Source errata corrected, the mix's factor covers its plant"
            )
        return []
    if is_electric:
        return _electric_plant(bill, load, rate.text("machine"), mix)
    litres = bill.published(rate)
    working = f"{rate.text('machine')}, {format_number(litres)} {display_unit(rate.unit)}"
    if per := rate.text("per"):
        amount = amounts.get(per, 0.0)  # none, while the type of structure is blank
        litres *= amount
        working += f" x {format_number(amount)} m³ of {per.lower()}"
    load = load._replace(rate=litres, table=_table(bill, rate), working=working)
    return _energy_flows(bill, load, "Diesel" if mix else site_diesel(bill.context), mix)


def _electric_plant(bill: ConceptQuantities, load: _MaterialRate, machine: str, mix: str) -> list[Flow]:
    """Gives a plant's electricity. Where its published figure has an erratum, both figures are given."""
    plant = next(each for each in shipped_table("methods/roadeo/electric-plant") if each["machine"] == machine)
    kwh = plant_kwh_per_m3(power_kw=float(plant["kW"]), output_m3_per_hour=float(plant["m3_per_hour"]))
    working = f"{machine}, {plant['kW']} kW for {plant['m3_per_hour']} m³ an hour"
    printed = load._replace(rate=kwh, unit="kWh", table=plant["source"], working=working)
    if not plant["erratum"]:
        return _energy_flows(bill, printed, "Electricity", mix)
    corrected = printed._replace(rate=float(plant["instead_kWh_per_m3"]))
    flows = []
    for side, is_corrected in ((printed, False), (corrected, True)):
        mark = side_of(bill.context, plant["erratum"], corrected=is_corrected)
        flows += [flow.having(mark) for flow in _flows(bill, side, "Electricity")]
    return flows


def _energy_flows(bill: ConceptQuantities, load: _MaterialRate, item: str, mix: str) -> list[Flow]:
    """A mixing or batching plant is taken to be a supplier's, so its energy is scope 3 and part of the product."""
    if not mix:
        return _flows(bill, load, item)
    category = MATERIAL_CATEGORIES["mixing" if mix == "Asphalt" else "concrete"]
    flows = _flows(bill, load, item, PavementIngredient(mix.lower()))
    return [flow._replace(offsite=True, module="A1-A3", category=category) for flow in flows]
