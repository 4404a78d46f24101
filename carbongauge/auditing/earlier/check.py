"""The audit of an earlier release's results."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from ...analysis.study import Study
from ...model import Cell, Finding, Grid, error
from ...model.wording import join_words, quote
from ...reading import InputGrids
from ...reports.sheets import factors, findings, ledger, modules, record, reductions, road_use
from ...reports.sheets.page import SheetPage
from ...reports.sheets.pages import RESULT_SHEETS
from ...reports.sheets.run import Run
from ...xlsx.archive import Package, Tab
from ...xlsx.cells import read_grid
from ...xlsx.marks import marked_sheets
from ..edits import AGAIN, EDITED, Compared, compared_findings, missing_finding, unwanted_finding
from ..stored import slack_for
from .figures import Record, headings_digest, rows_of, table_of
from .marked import against_mark
from .releases import Release
from .restated import Restated, restate
from .rules import Rule
from .sheets import Book, Checked, by_labels
from .tables import checked_factors, checked_findings, checked_ledger


@dataclass
class Earlier:
    """The result sheets of a file, by role, and the study that today's rules give for their inputs."""

    package: Package
    sheets: Mapping[str, Tab]
    grids: InputGrids
    release: Release
    study: Study

    def __post_init__(self) -> None:
        self._read: dict[str, Grid] = {}
        page = ledger.ledger_page(self.study, Run(""))
        self._lines, self._today = table_of(self._grid(ledger.ROLE).rows, page), rows_of(page)

    def _grid(self, role: str) -> Grid:
        if role not in self._read:
            self._read[role] = read_grid(self.package, self.sheets[role]) if role in self.sheets else Grid(role)
        return self._read[role]

    def unlike_release(self) -> str:
        """Why that release cannot have written these results. Blank if it can."""
        count, digest = self.release.ledger_headings
        if self.grids.format > self.release.workbook_format:
            return "it cannot read this workbook's template"
        if later := [role for role in self.sheets if role not in self.release.sheets]:
            return f"it wrote no sheet called {quote(later[0])}"
        if ledger.ROLE in self.sheets and digest not in headings_digest(self._grid(ledger.ROLE), count):
            return "its Ledger has other headings"
        return ""

    def _restated(self, rules: Sequence[Rule]) -> Restated:
        return restate(self.study, self.grids, self._today, self._lines.records, rules)

    def as_calculated(self) -> Restated:
        """The other sheets are read only if a rule seems to have changed the Ledger."""
        restated = self._restated(self.release.rules)
        return self.check()[0] if restated.changed or restated.moved_by else restated

    def check(self) -> tuple[Restated, list[Finding]]:
        """What the release should have given, and where the sheets differ from that."""
        if ledger.ROLE not in self.sheets:
            return Restated(self.study, []), [missing_finding([ledger.ROLE])]
        restated = self._restated(self.release.rules)
        found = list(self._findings(restated))
        if (restated.changed or restated.moved_by) and _errors(found):
            # A line that a rule could have changed may have been edited instead, which the other sheets then show.
            plain = self._restated([rule._replace(touches=Rule("").touches) for rule in self.release.rules])
            if _errors(edits := list(self._findings(plain))) <= _errors(found):
                return plain, edits
        return restated, found

    def _findings(self, restated: Restated) -> Iterator[Finding]:
        study, marks = restated.study, marked_sheets(self.package)
        # Of these, only the formulas can be checked. Whether there is such a sheet can change with the lines.
        unsettled = [reductions.ROLE, *([road_use.ROLE] if self.study.traffic and not study.traffic else [])]
        pages = {
            sheet.role: sheet.build(source, Run(""))
            for sheet in RESULT_SHEETS
            if sheet.role in self.release.sheets
            and sheet.wanted(source := self.study if sheet.role in unsettled else study)
        }
        optional = unsettled if restated.changed else []
        if gone := [role for role in pages if role not in (*self.sheets, *optional)]:
            yield missing_finding(gone)
        is_todays = not restated.changed and study.ledger == self.study.ledger
        lines, name = self._today if is_todays else rows_of(pages[ledger.ROLE]), self._grid(ledger.ROLE).name
        book, compared, checked = Book(name, self._lines.columns, lines, slack_for(study)), list[Compared](), []
        for role, sheet in self.sheets.items():
            if page := pages.get(role):
                checked.append((self._checked(restated, page, lines, unsettled), marks[sheet]))
                compared.append((sheet.name, page, list(book.mismatches(checked[-1][0]))))
            elif role not in (record.ROLE, *unsettled):
                yield unwanted_finding(sheet.name)
        lost = [line for line, stated in zip(study.ledger, restated.pairs, strict=True) if stated is None]
        if lost:
            cells = join_words(dict.fromkeys(str(line.flow.origin.cell) for line in lost), most=5)
            yield error(EDITED, Cell(name, self._lines.head, 1), f"Lines for {cells} were deleted. {AGAIN}")
        yield from compared_findings(compared)
        for (each, mark), (_, _, found) in zip(checked, compared, strict=True):
            yield from () if found or (lost and each.page.role == ledger.ROLE) else against_mark(each, mark)

    def _checked(self, restated: Restated, page: SheetPage, lines: list[Record], roles: list[str]) -> Checked:
        grid = self._grid(page.role)
        if page.role == ledger.ROLE:
            return checked_ledger(grid, page, self._lines, restated, lines)
        if page.role == factors.ROLE:
            return checked_factors(grid, page, restated)
        if page.role == findings.ROLE:
            return checked_findings(grid, page)
        unsettled = [f"{role}/.*" for role in roles]
        for rule in self.release.rules:
            unsettled += (*rule.unsettles(self.study), *rule.unsettles(restated.study))
        if restated.factors:  # a Ledger gives no data level
            unsettled.append(f"{modules.ROLE}/emission factors.*")
        dropped = self.release.dropped.get(page.role)
        return by_labels(grid, page, unsettled, dropped(restated.study) if dropped else {})


def _errors(found: Sequence[Finding]) -> int:
    return sum(finding.level == "error" for finding in found)
