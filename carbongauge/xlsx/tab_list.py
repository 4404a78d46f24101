"""The changes to workbook.xml: the order of the tabs, the defined names and the active tab."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import replace
from xml.etree.ElementTree import SubElement

from ..model.finding import quoted_sheet
from .archive import Package, Tab, defined_names, tabs
from .marks import MARK_NAME, OUT_OF_DATE, Mark
from .parts import MAIN, RELATIONSHIPS, Element, section
from .plan import GraftPlan

_ORDER = (
    *("bookViews", "sheets", "functionGroups", "externalReferences", "definedNames", "calcPr", "oleSize"),
    *("customWorkbookViews", "pivotCaches", "smartTagPr", "smartTagTypes", "webPublishing", "fileRecoveryPr"),
    *("webPublishObjects", "extLst"),
)
_OURS, _BUILT_IN = "carbongauge_", "_xlnm."


def new_workbook(
    package: Package,
    plan: GraftPlan,
    rendered: Package,
    link_ids: Mapping[str, str],
    marks: Mapping[str, Mark],
    active: str,
) -> Element:
    """workbook.xml with the result sheets in it. `link_ids` and `marks` are by role; `active` is a sheet's name."""
    workbook = deepcopy(package.workbook)
    order = _arrange(workbook, package, plan, rendered, link_ids)
    positions = {name: str(position) for position, name in enumerate(order)}
    names = _surviving_names(workbook, package, plan, positions) + _rendered_names(rendered, positions)
    for mark in (*marks.values(), *(replace(mark, state=OUT_OF_DATE) for mark in plan.out_of_date.values())):
        names.append(Element(MAIN + "definedName", name=MARK_NAME, localSheetId=positions[mark.name]))
        names[-1].text = mark.formula()
    # Of two with the same name and scope, the later is ours.
    unique = {(name.get("name", "").casefold(), name.get("localSheetId")): name for name in names}
    section(workbook, "definedNames", _ORDER)[:] = list(unique.values())
    _activate(workbook, order.index(active))
    section(workbook, "calcPr", _ORDER).set("fullCalcOnLoad", "1")
    return workbook


def name_after(plan: GraftPlan, sheet: Tab) -> str:
    return plan.kept_as.get(sheet, sheet.name)


def _whole_number(attribute: str | None) -> int:
    """0 for anything that Excel could not have written."""
    return int(attribute) if attribute and attribute.isdecimal() and len(attribute) <= 10 else 0


def _arrange(
    workbook: Element, package: Package, plan: GraftPlan, rendered: Package, link_ids: Mapping[str, str]
) -> list[str]:
    """Rewrite the list of tabs. Returns the sheets' names in their new order."""
    listing = section(workbook, "sheets", _ORDER)
    by_name = {sheet.name: tab for sheet, tab in zip(package.sheets, tabs(workbook), strict=True)}
    last_id = max((_whole_number(tab.get("sheetId")) for tab in by_name.values()), default=0)
    order = [sheet.name for sheet in package.sheets if sheet not in plan.removed]
    results = list(plan.names.values())
    for position, name in enumerate(results):
        if name not in order:
            first = min((order.index(fellow) for fellow in results if fellow in order), default=len(order))
            order.insert(order.index(results[position - 1]) + 1 if position else first, name)
    end = max(map(order.index, results)) + 1
    order[end:end] = plan.kept_as.values()
    # A kept sheet keeps its id too, because slicers find their pivot tables by it.
    for sheet, name in plan.kept_as.items():
        by_name[name] = by_name.pop(sheet.name)
        by_name[name].set("name", name)
    for (role, name), sheet in zip(plan.names.items(), rendered.sheets, strict=True):
        if name not in by_name:
            last_id += 1
            by_name[name] = SubElement(listing, MAIN + "sheet", name=name, sheetId=str(last_id))
        by_name[name].set(f"{{{RELATIONSHIPS}}}id", link_ids[role])
        by_name[name].attrib.pop("state", None)
        if sheet.hidden:
            by_name[name].set("state", "hidden")
    listing[:] = [by_name[name] for name in order]
    return order


def _surviving_names(
    workbook: Element, package: Package, plan: GraftPlan, positions: Mapping[str, str]
) -> list[Element]:
    """The names already in the file that stay, with their sheets' new positions."""
    scopes = {str(position): sheet for position, sheet in enumerate(package.sheets)}
    removed = tuple(prefix for sheet in plan.removed for prefix in _prefixes(sheet.name))
    names = []
    for name in defined_names(workbook):
        title, sheet = name.get("name", "").lower(), scopes.get(name.get("localSheetId", ""))
        if sheet is None:
            if not (title.startswith(_OURS) and (name.text or "").startswith(removed)):
                names.append(name)
            continue
        if sheet in plan.kept_as and not title.startswith(_OURS):
            names.append(_for_kept_sheet(name, sheet.name, plan.kept_as[sheet], positions))
        renewed = sheet in plan.previous.values() and title.startswith((_OURS, _BUILT_IN))
        if sheet not in plan.removed and not renewed:
            name.set("localSheetId", positions[sheet.name])
            names.append(name)
    return names


def _prefixes(sheet: str) -> tuple[str, str]:
    return "'" + sheet.replace("'", "''") + "'!", sheet + "!"


def _for_kept_sheet(name: Element, old: str, new: str, positions: Mapping[str, str]) -> Element:
    """A copy of a sheet's own name, such as its print area, that follows the sheet to its new name."""
    copy = deepcopy(name)
    copy.set("localSheetId", positions[new])
    areas = (name.text or "").split(",")
    for prefix in _prefixes(old):
        areas = [f"{quoted_sheet(new)}!{area[len(prefix) :]}" if area.startswith(prefix) else area for area in areas]
    copy.text = ",".join(areas)
    return copy


def _rendered_names(rendered: Package, positions: Mapping[str, str]) -> list[Element]:
    names = []
    for name in map(deepcopy, defined_names(rendered.workbook)):
        if scope := name.get("localSheetId"):
            name.set("localSheetId", positions[rendered.sheets[int(scope)].name])
        if scope or name.get("name", "").lower().startswith(_OURS):
            names.append(name)
    return names


def _activate(workbook: Element, position: int) -> None:
    views = section(workbook, "bookViews", _ORDER)
    if views.find(MAIN + "workbookView") is None:
        SubElement(views, MAIN + "workbookView")
    sheet_ids = [tab.get("sheetId", "") for tab in tabs(workbook)]
    for view in views.iterfind(MAIN + "workbookView"):
        view.set("activeTab", str(position))
        if _whole_number(view.get("firstSheet")) > position:
            view.set("firstSheet", str(position))
    for view in workbook.iter(MAIN + "customWorkbookView"):
        if view.get("activeSheetId") not in sheet_ids:
            view.set("activeSheetId", sheet_ids[position])
