"""Concept estimates built from plain values, without a workbook."""

from carbongauge.factors.shelf import FactorShelf
from carbongauge.methods.concept.estimate import concept_estimate
from carbongauge.methods.concept.result import generator_of
from carbongauge.methods.details import TransportLoad, is_used
from carbongauge.methods.inventory import make_context
from carbongauge.methods.refusals import collect_findings
from carbongauge.model.finding import Cell
from carbongauge.model.inputs import Form, Inputs, Row
from carbongauge.model.sheets import SHEETS

# 1 km long and 2 x 3.5 + 2 x 1 = 9 m wide.
ROAD = {
    "Works type": "New alignment",
    "Road type": "National road",
    "Road length": 1,
    "Lanes": 2,
    "Lane width": 3.5,
    "Shoulder width": 1,
    "Shoulder type": "Paved",
}
SPLIT = {"Longitudinal profile": 0, "Rock": 0, "Cut reused": 100}


def _plain(values):
    return {name: float(v) if isinstance(v, int) else v for name, v in values.items() if v is not None}


def form(sheet, values):
    cells = {field.name: Cell(sheet, line, 2) for line, field in enumerate(SHEETS[sheet].fields, 1)}
    return Form(sheet, 0, {}, _plain(values), cells)


def rows(sheet, given):
    """From {item: quantity}, or a list of whole rows. Item is column A and Quantity column B."""
    if isinstance(given, dict):
        given = [{"Item": item, "Quantity": quantity} for item, quantity in given.items()]
    columns = {"Item": 1, "Quantity": 2, "Unit": 3}
    return tuple(Row(sheet, line, columns, _plain(values)) for line, values in enumerate(given, 1))


def inputs_of(road=(), works=(), overrides=(), rates=(), project=(), tables=()):
    project = {"Region": "Other", "Factor set": "roadeo-2011", **dict(project)}
    given = {"Concept works": works, "Concept overrides": overrides, "Concept rates": rates, **dict(tables)}
    return Inputs(
        {"Project": form("Project", project), "Concept": form("Concept", {**ROAD, **dict(road)})},
        {sheet: rows(sheet, entries) for sheet, entries in given.items()},
    )


def label(name):
    """The address of a field of the Concept form."""
    return str(form("Concept", {}).cells[name])


class Run:
    def __init__(self, inputs):
        setting, _ = collect_findings(make_context(inputs, FactorShelf()))
        self.estimate, self.findings = collect_findings(concept_estimate(setting))
        self.errors = {finding.cell: finding.message for finding in self.findings if finding.level == "error"}
        self.flows = list(filter(is_used, self.estimate.flows)) if self.estimate else []
        self.quantities = {each.symbol: each for each in (self.estimate.quantities if self.estimate else ())}

    def __getitem__(self, symbol):
        return self.quantities[symbol].value

    def warnings(self, code):
        return [finding.cell for finding in self.findings if finding.code == code and finding.level == "warning"]

    def _of(self, works, generator, starting=""):
        return [
            flow
            for flow in self.flows
            if works in (None, flow.origin.item)
            and generator_of(flow) == generator
            and flow.working.startswith(starting)
        ]

    def tonnes(self, item, works=None):
        return sum(flow.quantity for flow in self._of(works, "Materials") if flow.factor.item == item)

    def emissions(self, item, works=None):
        flows = [flow for flow in self.flows if flow.factor.item == item and works in (None, flow.origin.item)]
        return sum(flow.quantity * flow.factor.total for flow in flows)

    def litres(self, works=None, machine=""):
        return sum(flow.quantity for flow in self._of(works, "Equipment", machine)) * 1000

    def haul(self, works, load):
        """The tonnes and km of one material's haul."""
        flows = self._of(works, "Transport", f"{load},")
        (km,) = {flow.get(TransportLoad).km for flow in flows}
        return sum(flow.quantity for flow in flows) / km, km


def run(*args, **more):
    return Run(inputs_of(*args, **more))
