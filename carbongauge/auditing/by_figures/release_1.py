"""Gives ids to the figures of releases 1.0 and 1.1, which recorded none.

This reader is frozen. It describes files that will never change, by the words that those releases wrote. So it spells
out those words and the ids, and takes neither from code that may change.
"""

import re
from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache

from ...model import Grid
from ...reports.sheets.page import TablePlace
from ...results.table import FigureId
from .stored import StoredFigure, cell_at, is_number, typed_words

# The results format that each version wrote. It is also the newest workbook format that the version could read.
FORMAT_OF_VERSION = {"1.0.0": 1, "1.1.0": 2}
HEADLINE_CELL, TOTAL_CELL = (5, 1), (13, 5)  # on the Summary

# For each sheet: a pattern of the title or the first heading that starts a table, and that table's id.
_TABLES = {
    "Summary": {
        r"By stage and scope.*": "stages",
        r"For each unit of road.*": "per-unit",
        r"How much of the schedule is counted": "coverage",
        r"Beside the total": "beside",
    },
    "By scope": {
        r"All stages": "all-stages",
        r"(.+), by activity": r"stage-activities:\1",
        r"(.+), by source": r"stage-sources:\1",
        r"Construction: (.+)": r"activity-sources:Construction:\1",
    },
    "Modules": {r"Module": "modules", r"Beside the total": "separate-modules"},
    "Options": {r"Whole of life|By stage|By scope|By module": "options"},
    "Against base case": {
        r"By module": "base-case-modules",
        r"Against the target": "target",
        r"By source": "base-case-sources",
    },
    "Progress": {r"Against the estimate": "records", r"By financial year.*": "record-years"},
    "By year": {r"Year": "years"},
    "Sensitivity": {r"All drivers together": "ranges", r"One driver at a time": "drivers"},
    "Road use": {r"Scenario": "road-use", r"Year": "road-use-years"},
    "Concept estimate": {r"Works component": "components"},
    "Reductions": {r"All measures together": "measures-together", r"Measure": "measures"},
    "Materiality": {r"The checklist": "checklist"},
}
# A pattern of a row's label, and its id. Any other row's id is its label, without a remark in brackets.
_ROWS = {
    r"Total|The total now": "total",
    r"Of which upfront.*": "upfront",
    r"Scope (\d)": r"scope\1",
    r"([A-D][\w-]*)  .*": r"\1",  # a module
    r"Per m².*": "m2",
    r"Per \$m": "million",
    r"Per (km|lane-km)": r"\1",
    r"Counted": "counted",
    r"No emissions of their own": "none",
    r"Open, so not counted": "open",
    r"Left out by the checklist.*": "excluded",
    r"Records to date.*": "to_date",
    r".* \(module (B8|D)\)": r"\1",
    r"Target: .*": "target",
    r"The total less the target.*": "over",
    r"(Low|Central|High)": r"\1",
    r"Saved, with no overlap": "saved",
    r"The total would be": "left",
    r"Saved with renewable power too": "with_renewables",
    r"Warm mix asphalt": "warm_mix",
    r"Asphalt with .* RAP": "rap",
    r".* fly ash in place of cement": "fly_ash",
    r"Recycled aggregate": "recycled_aggregate",
    r".* less cut to spoil": "less_spoil",
    r"Rail for hauls .*": "rail_haulage",
    r"Hauls .* shorter": "shorter_haulage",
    r"B\d+ biodiesel": "biodiesel",
    r"LED lamps and signals": "led",
    r"Renewable power .*": "renewable_power",
}
# The id of the column under each heading. Any other column's id is its heading, as a design option's is.
_COLUMNS = {
    **{"Scope 1": "scope1", "Scope 2": "scope2", "Scope 3": "scope3", "Total": "total", "Running total": "running"},
    **dict.fromkeys(("Share", "Change (%)", "Share of estimate", "Share of stage"), "share"),
    **{"Size": "size", "Upfront": "upfront", "Whole of life": "total", "t CO2-e": "tonnes", "Saves": "saving"},
    **{"Lines": "lines", "Of lines": "of_lines", "Of value": "of_value", "Against the base": "change"},
    **{"Base case": "base", "Now": "now", "Change": "change", "By the project": "project"},
    **{"By the factor set": "factor_set", "Recorded": "recorded", "Estimate": "estimate", "Difference": "difference"},
    **{"Tonnes it moves": "tonnes", "Change if low": "less", "Change if high": "more"},
    **{"Total if low": "low", "Total if high": "high", "Construction repaid in": "repaid"},
}
# The ids of the columns of the tables that had no headings of their own, by their numbers. An id is blank where the
# table had a row for each of today's columns, so that `_id_of` takes the column's id from the row.
_UNHEADED = {
    "beside": {5: "amount"},
    "target": {2: ""},
    "ranges": {2: ""},
    "measures-together": {2: "tonnes", 3: "share"},
}
# Each list's id, the row of its headings, and the ids of the columns that tell its rows apart.
_LEDGER_HEADINGS = (
    *("Input cell", "Status", "Item", "Quantity", "Unit", "Scope 1 factor", "Scope 2 factor", "Scope 3 factor"),
    *("Total", "Scope 1", "Scope 2", "Scope 3", "Range (±)", "Stage", "Activity", "Entered", "Its unit"),
    *("Default quantity factor", "Multiplier", "Data quality", "Source", "Module", "Years", "Option", "Option no."),
)
_LISTS = {
    "Ledger": ("ledger", {heading: heading for heading in _LEDGER_HEADINGS}),
    "Factors used": ("factors", {"Item": "#label", "Unit": "unit", **{f"Scope {n}": f"scope{n}" for n in (1, 2, 3)}}),
    "Findings": ("findings", {"Level": "#label", "Cell": "cell", "Code": "code"}),
    "Open lines": ("open-lines", {"Cell": "#label", "Quantity": "quantity", "Of value": "of_value"}),
}
_LIST_HEADER_ROW = 3
_THIRD_LEDGER_HEADING = {1: "Stage", 2: "Entered as"}  # by results format
_TONNES = r"(-?[\d,]+(?:\.\d+)?) t CO2-e"


def is_as_claimed(version: str, results_format: int, workbook_format: int, ledger: Grid | None) -> bool:
    """Whether one of these releases could have written results that name that version and format."""
    if FORMAT_OF_VERSION.get(version) != results_format or workbook_format > results_format:
        return False
    return ledger is None or typed_words(cell_at(ledger, _LIST_HEADER_ROW, 3)) == _THIRD_LEDGER_HEADING[results_format]


def sheets_written(results_format: int, input_sheets: Collection[str], grids: Mapping[str, Grid]) -> set[str]:
    """The result sheets that the release surely wrote, going by the input sheets and by the other results."""
    roles = {"Summary", "By scope", "Materiality", "Ledger", "Factors used", "Findings"}
    if results_format > 1:
        roles.add("By row")
    if "Layers" in input_sheets:
        roles |= {"Modules", "By year", "Sensitivity"}
    if "Summary" in grids and any("(all are on Open lines)" in words for _, words in _labels(grids["Summary"])):
        roles.add("Open lines")
    ledger = grids.get("Ledger")
    if ledger and (place := list_on("Ledger", ledger)) and "Option" in place.columns:
        rows = range(place.header_row + 1, place.last_row + 1)
        if len({typed_words(cell_at(ledger, row, place.columns["Option"])) for row in rows} - {""}) > 1:
            roles.add("Options")
        links = "".join(raw.formula or "" for row in rows if (raw := cell_at(ledger, row, 1)))
        roles |= {
            role for role, link in (("Road use", "#Traffic!"), ("Concept estimate", "#Concept!")) if link in links
        }
    return roles


def list_on(role: str, grid: Grid) -> TablePlace | None:
    """The sheet's list, if it has one. It runs down to the last row that `_is_list_row` accepts."""
    if role not in _LISTS:
        return None
    (list_id, ids), header = _LISTS[role], grid.rows.get(_LIST_HEADER_ROW, {})
    columns = {ids[words]: column for column, raw in header.items() if (words := typed_words(raw)) in ids}
    last = _LIST_HEADER_ROW
    while columns and _is_list_row(role, grid, last + 1, columns.values()):
        last += 1
    return TablePlace(list_id, _LIST_HEADER_ROW, {}, columns, last) if columns else None


def _is_list_row(role: str, grid: Grid, row: int, columns: Collection[int]) -> bool:
    if role == "Findings":
        return typed_words(cell_at(grid, row, 1)) in ("Warning", "Note")
    if role == "Open lines":
        return (raw := cell_at(grid, row, 1)) is not None and raw.formula is not None
    return sum(column in grid.rows.get(row, {}) for column in columns) * 2 > len(columns)


def figures_on(role: str, grid: Grid) -> list[StoredFigure]:
    figures = [*_in_tables(grid, _TABLES.get(role, {})), *_in_sentences(grid)] if role in _TABLES else []
    if role == "Summary":
        ends = {"total": HEADLINE_CELL[1], "low": 4, "high": 5}
        figures += [StoredFigure(FigureId("headline", "total", end), HEADLINE_CELL[0], at) for end, at in ends.items()]
    return figures


def _labels(grid: Grid) -> Iterator[tuple[int, str]]:
    return ((row, typed_words(cells.get(1))) for row, cells in grid.rows.items())


def _looked_up(words: str, patterns: Mapping[str, str]) -> str:
    """What the first pattern that fits the words stands for. Blank if none fits."""
    return next(
        (found.expand(name) for pattern, name in patterns.items() if (found := re.fullmatch(pattern, words))), ""
    )


def _in_tables(grid: Grid, tables: Mapping[str, str]) -> Iterator[StoredFigure]:
    """Goes down the sheet. A row of words starts or ends a table, and any other row belongs to the table in hand."""
    table, headings = "", dict[int, str]()
    for row, label in _labels(grid):
        cells = grid.rows[row]
        if label and not any(map(is_number, cells.values())):
            # A row such as "Per km | Enter the road length" has only words, but it is not a header.
            is_header = len(cells) > 1 and not label.startswith("Per ")
            table = _looked_up(label, tables) or (table if len(cells) > 1 else "")
            if is_header:
                headings = {column: typed_words(raw) for column, raw in cells.items()}
        elif table and (first := cells.get(1)):
            name = f"{first.value:.0f}" if isinstance(first.value, float) else label  # a year, or words
            for column in (column for column, raw in cells.items() if column > 1 and is_number(raw)):
                yield StoredFigure(_id_of(table, name, column, headings.get(column, "")), row, column)


@lru_cache(maxsize=4096)  # most workbooks have the same labels
def _id_of(table: str, label: str, column: int, heading: str) -> FigureId:
    row_id = _looked_up(label, _ROWS) if table != "road-use" else ""
    row_id = row_id or re.sub(r" \((not assessed|the base|module B8)\)$", "", label)
    if table in _UNHEADED:
        column_id = _UNHEADED[table].get(column, "unknown")
    elif table in ("options", "road-use-years"):  # their headings are the user's names
        column_id = heading
    else:
        column_id = (
            "construction" if (table, heading) == ("per-unit", "Construction") else _COLUMNS.get(heading, heading)
        )
    if table == "target" and not column_id:
        return FigureId(table, "total", row_id)
    if table == "ranges" and not column_id:
        return FigureId(table, "drivers", row_id.lower())
    return FigureId(table, row_id.lower() if row_id in ("Low", "High") else row_id, column_id)


def _in_sentences(grid: Grid) -> Iterator[StoredFigure]:
    """Release 1.1 gave the target's verdict only in words, and on the Summary the base case too."""
    for row, words in _labels(grid):
        values: dict[str, float | str] = {}
        if words.startswith("The total less the target"):
            values["verdict"] = "Not met" if words.endswith("not met") else "Met"
        elif words.startswith("The total is "):
            values = _verdict_sentence(words)
        for column_id, value in values.items():
            # A sentence rounds to whole tonnes from 100, to tenths from 1, and otherwise to hundredths.
            size = abs(value) if isinstance(value, float) else 0.0
            rounding = 0.5 if size >= 100 else 0.05 if size >= 1 else 0.005
            yield StoredFigure(FigureId("target", "total", column_id), row, 1, value, rounding)


def _verdict_sentence(words: str) -> dict[str, float | str]:
    def number(text: str) -> float:
        return float(text.replace(",", ""))

    values: dict[str, float | str] = {"change": 0.0}
    if change := re.search(rf"is {_TONNES}.* (above|below) the base case", words):
        values["change"] = number(change[1]) * (1 if change[2] == "above" else -1)
    if base := re.search(rf"base case's {_TONNES}", words):
        values["base"] = number(base[1])
    if target := re.search(rf"below it, {_TONNES}", words):
        values["target"] = number(target[1])
    if "target" in words:
        values["verdict"] = "Met" if re.search(r"\bis met\b", words) or "is missed" not in words else "Not met"
    return values
