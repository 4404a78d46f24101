"""Auditing returned workbooks, and comparing two."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..analysis.study import Study
from ..auditing import difference, files
from ..auditing.counting import with_counting
from ..auditing.examine import FLAG_OR_PROFILE, Auditor
from ..auditing.originals import with_originals_checked
from ..auditing.outcome import AuditOutcome
from ..auditing.outliers import with_batch_outliers
from ..auditing.portfolio import audit_document, portfolio_frame
from ..auditing.portfolio_pages import portfolio_pages
from ..auditing.workers import examine_all
from ..auditing.zips import zip_of
from ..factors.shelf import FactorShelf
from ..model import UsageError
from ..model.wording import count_of, join_words
from ..profiles.files import load_profile
from ..reports.document import json_text
from ..reports.ledger_table import csv_text
from ..reports.screen import ScreenTable, difference_screen
from ..reports.sheets.page import SheetPage
from ..reports.sheets.record import read_record
from ..xlsx.save import check_writable, replacing
from .paths import PathLike, advice_for, as_paths, with_suffix, write_text
from .workbooks import one_of_several, read

if TYPE_CHECKING:
    from pandas import DataFrame

Paths = PathLike | Iterable[PathLike]


class _Report(ABC):
    """What an audit and a difference both offer. None of it ever writes over a file that was read."""

    _sources: Sequence[Path]

    @abstractmethod
    def to_dict(self) -> dict[str, Any]: ...

    @abstractmethod
    def table(self) -> "DataFrame": ...

    @abstractmethod
    def _pages(self) -> list[SheetPage]: ...

    def write_json(self, path: PathLike) -> None:
        files.check_not_among(Path(path), self._sources)
        write_text(path, json_text(self.to_dict()), "JSON")

    def write_csv(self, path: PathLike) -> None:
        """The table. Text that a spreadsheet would take for a formula starts with an apostrophe."""
        files.check_not_among(Path(path), self._sources)
        write_text(path, csv_text(self.table()), "CSV")

    def write_workbook(self, path: PathLike) -> None:
        """A report for Excel. It replaces an earlier report of that name, but no other workbook."""
        from ..reports.sheets.render import write_pages

        files.check_not_among(Path(path), self._sources)
        out, pages = report_path(path), self._pages()
        with replacing(out) as file:
            write_pages(pages, file)


class Audit(_Report):
    """Made by `audit`. Emissions are in t CO2-e, recalculated from each workbook's inputs."""

    def __init__(self, outcomes: Sequence[AuditOutcome], rules: str) -> None:
        self._outcomes, self._rules = outcomes, rules
        self._sources = [zip_of(each.path) or each.path for each in outcomes]

    def __repr__(self) -> str:
        passed = sum(each.verdict == "pass" for each in self._outcomes)
        return f"<Audit of {count_of(len(self._outcomes), 'workbook')}: {passed:,} pass>"

    @property
    def passed(self) -> bool:
        """Whether every workbook could be read and has no errors."""
        return all(each.verdict == "pass" for each in self._outcomes)

    def to_dict(self) -> dict[str, Any]:
        """Everything, as `carbongauge audit --json` gives it."""
        return audit_document(self._outcomes)

    def table(self) -> "DataFrame":
        """A row for each workbook."""
        return portfolio_frame(self._outcomes)

    def _pages(self) -> list[SheetPage]:
        return portfolio_pages(self._outcomes, self._rules)


class Difference(_Report):
    """Made by `diff`. Emissions are in t CO2-e, for each workbook's selected option."""

    def __init__(self, compared: difference.TwoWorkbooks) -> None:
        self._compared, self._sources = compared, compared.paths

    def __repr__(self) -> str:
        return f"<Difference of {self._compared.comparison.whole.change:+,.1f} t CO2-e>"

    def to_dict(self) -> dict[str, Any]:
        """Everything, as `carbongauge diff --json` gives it."""
        return difference.difference_document(self._compared)

    def table(self) -> "DataFrame":
        """A row for each line, largest change first. `quantity_effect` and `factor_effect` add up to `change`."""
        return difference.difference_frame(self._compared)

    def _pages(self) -> list[SheetPage]:
        return difference.difference_pages(self._compared)

    def _screen(self) -> list[ScreenTable]:
        """The tables that the terminal and the page show. It is not public, and may change."""
        return difference_screen(self._compared.comparison, self._compared.causes)


def audit(
    paths: Paths,
    *,
    profile: PathLike | None = None,
    factors: Paths = (),
    jobs: int | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> Audit:
    """Recalculate and check workbooks, and those in folders and their subfolders. None is changed.

    `profile` is an agency's TOML file or a shipped profile's name, and `factors` are folders of further factor sets.
    `jobs` is the number of processes, by default one for each core. `progress` is called with the number of files
    done and the number in all. A file that cannot be read gets that verdict; only wrong usage is raised.
    """
    if jobs is not None and jobs < 1:
        raise UsageError(f"The number of jobs is {jobs}, but it must be 1 or more.")
    folders = as_paths(factors)
    rules = load_profile(profile, folders) if profile else None
    auditor = Auditor(rules, (*folders, *(rules.factor_folders if rules else ())), advice_for(factors, FLAG_OR_PROFILE))
    for folder in auditor.folders:
        for name in auditor.shelf.names_in(folder):
            auditor.shelf.load(name)
    given = as_paths(paths)
    found = files.find_workbooks(given)
    done: dict[int, AuditOutcome | None] = {}
    with closing(examine_all(auditor, found, jobs)) as examined:
        for place, outcome in examined:
            done[place] = outcome
            if progress:
                progress(len(done), len(found))
    outcomes = [outcome for place in sorted(done) if (outcome := done[place])]
    if not outcomes:
        where = join_words(map(str, given), "or") or "the list"
        raise UsageError(f"There is no workbook to audit in {where}. Name .xlsx files, or a folder that holds some.")
    about = f"Profile: {rules.agency or Path(profile).stem}" if rules and profile else "No profile"
    outcomes = with_originals_checked(with_batch_outliers(with_counting(outcomes)))
    return Audit([each.failing_on(rules.fail_on) for each in outcomes] if rules else outcomes, about)


def diff(a: PathLike, b: PathLike, *, profile: PathLike | None = None, factors: Paths = ()) -> Difference:
    """Explain the change from workbook `a` to workbook `b`. Both are recalculated, and neither is changed.

    `profile` only lends its folders of factor sets: its rules are not checked.
    Raises `InputError` with the mistakes in the inputs of either, or `FileError` if one cannot be read.
    """
    folders = [*as_paths(factors), *(load_profile(profile).factor_folders if profile else ())]
    (one, shelf, edition), (two, other_shelf, other_edition) = _study(a, folders), _study(b, folders)
    paths, shelves = (Path(a), Path(b)), (shelf, other_shelf)
    return Difference(difference.TwoWorkbooks(paths, (one, two), shelves, (edition, other_edition)))


def report_path(path: PathLike) -> Path:
    """Where a report may be written."""
    out = with_suffix(path, (".xlsx",), "a report")
    files.check_replaceable(out)
    check_writable(out)
    return out


def _study(path: PathLike, factors: Paths) -> tuple[Study, FactorShelf, str]:
    with one_of_several(Path(path)) as package:
        found, kept = read(package, factors), read_record(package, copies=False)
    is_of_its_set = kept and kept.factor_set == found.study.factor_set.name
    return found.study, found.shelf, kept.factor_hash if kept and is_of_its_set else ""
