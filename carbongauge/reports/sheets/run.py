"""What the result sheets depend on besides the study: the circumstances of one calculation."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ...model import Finding
from ...model.finding import quoted_sheet
from ...model.version import RESULTS_FORMAT, VERSION


@dataclass(frozen=True)
class Run:
    """`findings` are those that the inputs' values alone do not give: the reader's, the profile's and the graft's."""

    date: str
    findings: tuple[Finding, ...] = ()
    names: Mapping[str, str] = field(default_factory=dict)  # each result sheet's name, by its role
    version: str = VERSION
    results_format: int = RESULTS_FORMAT

    @property
    def is_this_release(self) -> bool:
        return (self.version, self.results_format) == (VERSION, RESULTS_FORMAT)

    def sheet(self, role: str) -> str:
        """The start of a reference to a result sheet."""
        return f"{quoted_sheet(self.names.get(role, role))}!"
