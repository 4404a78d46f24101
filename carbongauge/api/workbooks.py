"""Calculating a completed workbook."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ..analysis.study import Study, make_study
from ..factors.sets import FactorShelf, sets_beside
from ..model.errors import FileError
from ..model.finding import Finding
from ..workbook.package.archive import Package
from ..workbook.profile import embedded_profile
from ..workbook.profile_checks import check_profile
from ..workbook.reading import InputGrids, input_grids, parse_inputs
from .assessment import Assessment
from .paths import PathLike, as_paths, with_suffix


class Reading(NamedTuple):
    grids: InputGrids
    study: Study
    findings: list[Finding]  # those that are not the study's own


def read(package: Package, factors: PathLike | Iterable[PathLike]) -> Reading:
    grids = input_grids(package)
    inputs = parse_inputs(grids)
    folders = as_paths(factors)
    shelf = FactorShelf(folders)
    if shelf.find(inputs.project.text("Factor set")) is None:
        shelf = FactorShelf([*folders, *sets_beside(package.path)])
    study = make_study(inputs, shelf)
    profile = embedded_profile(package)
    return Reading(grids, study, [*inputs.findings, *(check_profile(inputs, profile, "warning") if profile else ())])


def assess(path: PathLike, *, factors: PathLike | Iterable[PathLike] = ()) -> Assessment:
    """Calculate a workbook without changing it. `factors` are folders of further factor sets.

    Raises `InputError` with every mistake in its inputs, or `FileError` if it cannot be read.
    """
    with Package(Path(path)) as package:
        _, study, findings = read(package, factors)
    return Assessment(Path(path), study, findings)


def calculate(
    path: PathLike, *, output: PathLike | None = None, factors: PathLike | Iterable[PathLike] = ()
) -> Assessment:
    """As `assess`, and write the result sheets into the workbook, or into a copy of it at `output`."""
    source = destination = Path(path)
    with Package(source) as package:
        if output:
            destination = with_suffix(output, (source.suffix.lower(),), f"a copy of {source.name}")
        grids, study, findings = read(package, factors)
        from ..workbook.results.write import write_results

        findings += write_results(package, grids, study, findings, destination)
    return Assessment(destination, study, findings)


def demo(folder: PathLike = ".") -> list[Assessment]:
    """Write every example into `folder`, and calculate it. One that is already there is calculated as it stands."""
    from .templates import examples, new

    paths = {name: Path(folder, f"{name}.xlsx") for name in examples()}
    for name, path in paths.items():
        if not path.exists():
            new(path, example=name)
    try:
        return [calculate(path) for path in paths.values()]
    except FileError as fault:
        raise FileError(f"{fault} Or run the demo in an empty folder.") from None
