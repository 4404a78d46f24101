"""Freezing a workbook's results, for the Base case sheet of another."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

from ..analysis.base_case import base_case_rows
from ..auditing.by_figures.superseded import SUPERSEDED
from ..auditing.replaced import replaced_results
from ..factors.shelf import FactorShelf
from ..model import UsageError, sheets
from ..template import TemplateContent, write_template
from ..template.examples import load_example
from .workbooks import one_of_several, read


def with_base_case(content: TemplateContent, base: Path, folders: Sequence[Path]) -> TemplateContent:
    """`base` is calculated from its inputs, and is not changed."""
    with one_of_several(base) as package:
        grids, study, _, shelf = read(package, folders)
        stored = replaced_results(package, grids, study, shelf).findings
    if not study.tally.totals.total:
        raise UsageError(f"Nothing is counted in {base}, so it cannot be a base case. Enter its quantities first.")
    gap = next((each.tonnes or 0.0 for each in stored if each.code == SUPERSEDED), 0.0)
    rows = base_case_rows(study.context, study.tally, base.name, date.today().isoformat(), gap)
    return replace(content, tables={**content.tables, sheets.BASE_CASE.name: rows})


def with_example_base(content: TemplateContent, name: str) -> TemplateContent:
    """With another example as its base case."""
    example = load_example(name)
    with TemporaryDirectory() as folder:
        path = Path(folder, f"{name}.xlsx")
        with path.open("wb") as file:
            write_template(file, shelf=FactorShelf(), groups=example.groups, content=example.content)
        return with_base_case(content, path, ())
