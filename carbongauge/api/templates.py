"""Writing a template: blank, from an example, or with the entries of an older workbook."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path

from ..analysis.assumed_units import units_to_write
from ..factors.shelf import FactorShelf, sets_beside
from ..model import Cell, FileError, Finding, Inputs, UsageError, by_level
from ..model.sheets.schedule import AMOUNT, SCHEDULE
from ..profiles.embedded import embedded_profile
from ..profiles.files import load_profile
from ..profiles.profile import Profile
from ..template import TemplateContent, write_template
from ..template.examples import example_names, load_example
from ..xlsx.archive import Package
from ..xlsx.save import ANOTHER_NAME, replacing
from .base_cases import with_base_case, with_example_base
from .paths import PathLike, as_paths, shelf_for, with_suffix


def examples() -> dict[str, str]:
    """The title of each example, by its name."""
    return {name: load_example(name).title for name in example_names()}


def new(
    path: PathLike,
    *,
    region: str | None = None,
    groups: str | Iterable[str] = (),
    example: str | None = None,
    profile: PathLike | None = None,
    carry_from: PathLike | None = None,
    factors: PathLike | Iterable[PathLike] = (),
    force: bool = False,
    schedule: PathLike | None = None,
    quantities: str | Iterable[str] = (),
    prices: bool = True,
    base: PathLike | None = None,
) -> tuple[Finding, ...]:
    """Write an input workbook, and give whatever had no place in it from `carry_from`, and how `schedule` was read.

    `groups` adds optional sheets, by group or "all". `profile` is an agency's TOML file or a shipped profile's name.
    `factors` are folders of further factor sets. An existing file is replaced only with `force`.
    `schedule` is a schedule of quantities to import. `quantities` names its sheets or columns, where it has several
    that could be meant. Without `prices`, its amounts are left out of the workbook.
    `base` is a workbook whose results are frozen as the base case, in place of any that `carry_from` has.
    """
    out = with_suffix(path, (".xlsx",), "a template")
    if example and carry_from:
        raise UsageError("A template can start from an example or from an older workbook, but not from both.")
    for source, what in (
        (carry_from, "the workbook to carry from, and would lose its other sheets"),
        (schedule, "the schedule itself, which is never changed"),
        (base, "the base case itself, which is never changed"),
    ):
        if source and out.exists() and Path(source).exists() and out.samefile(source):
            raise UsageError(f"{out} is {what}. Give another name.")
    chosen_quantities = [quantities] if isinstance(quantities, str) else list(quantities)
    if chosen_quantities and not schedule:
        raise UsageError(
            "--quantities chooses among a schedule's sheets or columns. Give the schedule with --schedule."
        )
    if (out.exists() or out.is_symlink()) and not force:
        raise FileError(f"{out} already exists. Give another name, or add --force to replace it.")
    folders = as_paths(factors)
    rules = load_profile(profile, folders) if profile else None
    wanted = [part.strip() for each in ([groups] if isinstance(groups, str) else groups) for part in each.split(",")]
    content, findings = None, tuple[Finding, ...]()
    if example:
        chosen = load_example(example)
        content, wanted = chosen.content, [*wanted, *chosen.groups]
        schedule = schedule or chosen.schedule
        content = with_example_base(content, chosen.base) if chosen.base else content
    elif carry_from:
        from ..template.carry import carry_over

        with Package(Path(carry_from)) as old:
            rules = rules or embedded_profile(old)
            given = [*folders, *(rules.factor_folders if rules else ())]
            content, had, findings = carry_over(old, rules, partial(_usual_units, old.path, given))
        wanted += had
        folders = folders or ([] if rules and rules.factor_folders else sets_beside(Path(carry_from)))
    if schedule:
        content, read = _with_schedule(content or TemplateContent(), Path(schedule), chosen_quantities, rules)
        findings += () if example else read
    if content and not prices:
        rows = [{k: v for k, v in row.items() if k != AMOUNT.name} for row in content.tables.get(SCHEDULE.name, ())]
        content = replace(content, tables={**content.tables, SCHEDULE.name: rows})
    if base:
        content = with_base_case(
            content or TemplateContent(), Path(base), [*folders, *(rules.factor_folders if rules else ())]
        )
    shelf = FactorShelf([*folders, *(rules.factor_folders if rules else ())])
    with replacing(out, ANOTHER_NAME) as file:
        write_template(file, shelf=shelf, region=region, groups=[*filter(None, wanted)], profile=rules, content=content)
    return by_level(findings)


def _usual_units(workbook: Path, folders: list[Path], inputs: Inputs) -> tuple[dict[Cell, str], list[Finding]]:
    return units_to_write(inputs, shelf_for(workbook, inputs, folders))


def _with_schedule(
    content: TemplateContent, path: Path, quantities: list[str], rules: Profile | None
) -> tuple[TemplateContent, tuple[Finding, ...]]:
    from ..schedule import import_schedule

    if rules and rules.leaves_out(SCHEDULE.name):
        raise UsageError("The profile leaves out the Schedule sheet, so a schedule cannot be imported with it.")
    rows, findings = import_schedule(path, quantities, rules, content.tables.get(SCHEDULE.name, ()))
    return replace(content, tables={**content.tables, SCHEDULE.name: rows}), tuple(findings)
