"""Which result sheets the user's own formulas, charts and names point at."""

import re
from collections.abc import Collection, Mapping

from .archive import Package, Tab, defined_names
from .parts import MB, part_key


def referred_to(package: Package, sheets: Mapping[Tab, int], without: Collection[Tab]) -> set[Tab]:
    """Those of `sheets` that a defined name or a part refers to, other than the sheets `without` and their parts.

    Each has a number of top rows, and a reference that lies within those does not count.
    """
    ours = {str(package.sheets.index(sheet)) for sheet in (*sheets, *without)}
    formulas = [
        name.text or ""
        for name in defined_names(package.workbook)
        if not name.get("name", "").lower().startswith("carbongauge_")
        and not (name.get("name", "").startswith("_xlnm.") and name.get("localSheetId") in ours)
    ]
    patterns = {sheet: _reference(sheet.name, rows) for sheet, rows in sheets.items()}
    text = "\n".join(formulas).encode().lower()
    found = {sheet for sheet, pattern in patterns.items() if pattern.search(text)}

    strings = package.linked(package.workbook_part, "sharedStrings") or ""
    parts = package.reachable([package.workbook_part], [sheet.part for sheet in without])
    for part in sorted(parts - {part_key(package.workbook_part), part_key(strings)}):
        text = b""
        for chunk in package.chunks(part, MB) if part.endswith((".xml", ".vml")) else ():
            # Dropping zero bytes lets the same search find plain names in UTF-16.
            text = text[-512:] + chunk.replace(b"\0", b"").lower()
            found |= {sheet for sheet, pattern in patterns.items() if pattern.search(text)}
    return found


def _reference(name: str, top_rows: int) -> re.Pattern[bytes]:
    """A sheet's name in lower case, as a formula or a pivot table's source spells it."""
    spelt = re.escape(name.encode().lower()).replace(rb"\&", b"&(?:amp;)?").replace(b"'", b"(?:'|&apos;){1,2}")
    if name.isalnum():
        spelt += rb"(?<!\w%b)" % spelt
    cell = rb"\$?[a-z]+\$?(?:%b)\b" % b"|".join(b"%d" % row for row in range(1, top_rows + 1))
    below = rb"(?!%b(?::%b)?(?!:))" % (cell, cell) if top_rows else b""
    ends = rb"""(?:'|&apos;)?!%b|:[\w ]{1,31}(?:'|&apos;)?!|(?<=sheet=".{%d})\"""" % (below, len(name))
    return re.compile(b"%b(?:%b)" % (spelt, ends))
