"""The ways a run can fail. Each message says what was found and what to do."""

from collections.abc import Iterable, Sequence

from .finding import Finding, by_level, in_sheet_order
from .wording import join_words


class CarbonGaugeError(Exception):
    """The base of every error that carbongauge raises on purpose."""


class UsageError(CarbonGaugeError):
    """An argument, a profile or a factor set is wrong."""


class UnclearScheduleError(UsageError):
    """The user has to say which of `choices`, a schedule's sheets or columns, hold the quantities."""

    def __init__(self, found: str = "", choices: Sequence[str] = ()) -> None:
        super().__init__(found, choices)
        self.found, self.choices = found, choices

    def __str__(self) -> str:
        flags = join_words((f'--quantities "{choice}"' for choice in self.choices), "or")
        return f"{self.found} Choose with {flags}. Give it more than once to add them together."


class FileError(CarbonGaugeError):
    """A file cannot be read or written. That file was not changed."""


class InputError(CarbonGaugeError):
    """The workbook's inputs hold mistakes. `findings` names every one; the file is as it was."""

    def __init__(self, findings: Iterable[Finding]) -> None:
        from .sheets import SHEETS

        self.findings = by_level(in_sheet_order(findings, SHEETS))
        super().__init__(self.findings)

    def __str__(self) -> str:
        return "\n".join(str(finding) for finding in self.findings if finding.level == "error")
