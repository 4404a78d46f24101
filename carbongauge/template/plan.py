"""Decides what a template holds: its sheets, their fields, and the values that they start with."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from ..factors.sets import FactorSet
from ..factors.shelf import FactorShelf
from ..model import SHEETS, Sheet, UsageError
from ..model.sheets import GROUPS
from ..model.sheets.project import FACTOR_SET, PROJECT, REGION
from ..model.terms import REGIONS, country_of
from ..model.wording import join_words, quote
from ..profiles.profile import Profile
from .content import Entries, TemplateContent, entries_of


@dataclass(frozen=True)
class TemplatePlan:
    sheets: dict[str, Sheet]  # with only the fields to show, and the profile's changes to them
    forms: dict[str, Entries]
    tables: dict[str, list[Entries]]
    region: str  # "" until the user chooses
    country: str  # "" where it could be any
    factor_sets: tuple[FactorSet, ...]  # those on offer, starting with the one that is filled in
    profile: Profile


def make_plan(
    shelf: FactorShelf, region: str | None, groups: Collection[str], profile: Profile | None, content: TemplateContent
) -> TemplatePlan:
    profile = profile or Profile()
    if unknown := [name for name in (*content.forms, *content.tables) if name not in SHEETS]:
        raise UsageError(f"There is no input sheet called {quote(unknown[0])}. See docs/fields.md.")
    known = {**SHEETS, PROJECT.name: _project_sheet(profile)}
    given = {name: entries_of(known[name], values) for name, values in content.forms.items()}
    tables = {name: [entries_of(known[name], row) for row in rows] for name, rows in content.tables.items() if rows}

    project = given.setdefault(PROJECT.name, {})
    if region:
        project[REGION.name] = _allowed_region(region, profile)
    elif len(profile.regions) == 1 and not project.get(REGION.name):
        project[REGION.name] = profile.regions[0]
    project.update(profile.locked)
    project |= {each.name: each.starts for each in PROJECT.fields if each.starts and each.name not in project}
    region = REGION.choice_names.get(str(project.get(REGION.name, ""))) or ""
    countries = {country_of(one) for one in ([region] if region else profile.regions)}
    country = countries.pop() if len(countries) == 1 else ""
    factor_sets = _factor_sets(shelf, profile, country)
    project[FACTOR_SET.name] = project.get(FACTOR_SET.name) or factor_sets[0].name
    chosen = shelf.find(str(project[FACTOR_SET.name]))
    factor_sets.sort(key=lambda one: one.name != chosen)

    filled = {*tables, *(name for name, values in given.items() if values)}
    wanted = {"", *_groups(groups), *profile.groups, *(known[name].group for name in filled)}
    wanted |= {field.group for field in known[PROJECT.name].fields if field.required or project.get(field.name)}
    sheets = {
        name: replace(sheet, fields=tuple(field for field in sheet.fields if field.group in wanted))
        for name, sheet in known.items()
        if name in filled or (sheet.group in wanted and not profile.leaves_out(name))
    }
    forms = {
        name: {field.name: field.default for field in sheet.fields if field.default is not None} | given.get(name, {})
        for name, sheet in sheets.items()
        if sheet.form
    }
    return TemplatePlan(sheets, forms, tables, region, country, tuple(factor_sets), profile)


def _project_sheet(profile: Profile) -> Sheet:
    """The Project form with the agency's required fields and regions, and its own fields after the first section."""
    fields = [replace(field, required=True) if field.name in profile.required else field for field in PROJECT.fields]
    if profile.regions:
        position = PROJECT.fields.index(REGION)
        fields[position] = replace(REGION, choices={code: REGION.choices[code] for code in profile.regions})
    second_section = [position for position, field in enumerate(fields) if field.section][1]
    fields[second_section:second_section] = profile.extra
    intro = PROJECT.intro
    if profile.required or any(field.required for field in profile.extra):
        intro = "The fields in bold are required. Fill in the rest where you know it."
    return replace(PROJECT, fields=tuple(fields), intro=intro)


def _allowed_region(text: str, profile: Profile) -> str:
    region = REGION.choice_names.get(text)
    if region is None:
        raise UsageError(f"{quote(text)} is not a region. Use {join_words(REGIONS, 'or')}.")
    if region not in (allowed := profile.allowed_regions):
        raise UsageError(f"The profile does not allow the region {region}. Use {join_words(allowed, 'or')}.")
    return region


def _groups(names: Collection[str]) -> Collection[str]:
    if unknown := [name for name in names if name not in (*GROUPS, "all")]:
        raise UsageError(f"{quote(unknown[0])} is not a group of sheets. Use {join_words((*GROUPS, 'all'), 'or')}.")
    return GROUPS if "all" in names else names


def _factor_sets(shelf: FactorShelf, profile: Profile, country: str) -> list[FactorSet]:
    """The sets to offer, best first: the newest for the country, among those that the profile allows."""
    names = [str(profile.locked[FACTOR_SET.name])] if FACTOR_SET.name in profile.locked else profile.factor_sets
    home = country or "AU"
    first = None if names else shelf.newest(home)

    def rank(one: FactorSet) -> tuple[bool, bool, int, int]:
        return one.name != first, home not in one.countries, -max(m.year for m in one.lineage), -len(one.lineage)

    return sorted({shelf.load(name): None for name in names or shelf.names}, key=rank)
